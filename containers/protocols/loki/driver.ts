import { snappyCompressor } from "hysnappy";
import protobuf from "protobufjs/minimal.js";
import { type Driver, inEnvelope, within } from "../../calibration/driver.ts";
import type { Frame } from "../../events/wasm/codec.ts";
import { posting } from "../../generator/posting.ts";
import { sinks } from "./traits.ts";

const { path } = sinks.loki;

/** The tag and the length of a field that has one. */
const head = (field: number, bytes: number) =>
  Buffer.from(
    protobuf.Writer.create()
      .uint32(8 * field + 2)
      .uint32(bytes)
      .finish(),
  );
const whole = (field: number, content: Uint8Array) => Buffer.concat([head(field, content.length), content]);

export const driver: Driver = ({ target, shape }) => {
  if (shape?.dialect !== "protobuf") {
    const [before, after] = inEnvelope(shape?.envelope ?? '"@"');
    const wrap = within({ streams: [{ stream: { job: "weir" }, values: ["@"] }] });
    return {
      ...posting(target, path, { "content-type": "application/json" }, wrap),
      frame: () => [`["${Date.now()}123456",${before}`, `${after}],`],
    };
  }
  const seconds = Math.floor(Date.now() / 1000);
  const time = whole(1, protobuf.Writer.create().uint32(8).uint64(seconds).uint32(16).uint32(123_456_789).finish());
  const labels = whole(1, Buffer.from('{job="weir"}'));
  const frame: Frame = (bytes) => {
    const start = Buffer.concat([time, head(2, bytes)]);
    return [Buffer.concat([head(2, start.length + bytes), start]), ""];
  };
  const compress = snappyCompressor();
  const wrap = (events: Buffer) => [
    Buffer.from(compress(Buffer.concat([head(1, labels.length + events.length), labels, events])).buffer),
  ];
  return { ...posting(target, path, { "content-type": "application/x-protobuf" }, wrap), frame };
};
