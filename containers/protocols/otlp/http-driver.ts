import { gzipSync } from "node:zlib";
import { compressing } from "../../calibration/compressing.ts";
import type { Drive } from "../../calibration/control.ts";
import { type Driver, inEnvelope, within } from "../../calibration/driver.ts";
import type { Wrap } from "../../generator/requests.ts";
import type { Source } from "../../generator/source.ts";
import { type Framing, framingAfter } from "./encode.ts";
import { otlpHttpSource } from "./http-source.ts";

function jsonFraming(envelope: string): Framing {
  const [before, after] = inEnvelope(envelope);
  return {
    frame: () => [before, `${after},`],
    wrap: within({ resourceLogs: [{ scopeLogs: [{ logRecords: ["@"] }] }] }),
  };
}

export function otlpHttpDriver(drive: Drive, headers = {}): Source {
  const { target, payload, shape = {} } = drive;
  const { frame, wrap } = shape.envelope ? jsonFraming(shape.envelope) : framingAfter(payload, shape.isReversed);
  const zipped: Wrap = (events) => [gzipSync(Buffer.concat(wrap(events)), { level: 1, chunkSize: 2 ** 17 })];
  const source = otlpHttpSource(
    target,
    { frame, wrap: shape.gzip ? (body) => [body] : wrap },
    {
      ...headers,
      ...(shape.envelope && { "content-type": "application/json" }),
      ...(shape.gzip && { "content-encoding": "gzip" }),
    },
  );
  return shape.gzip ? compressing(source, zipped, drive) : source;
}

export const driver: Driver = (drive) => otlpHttpDriver(drive);
