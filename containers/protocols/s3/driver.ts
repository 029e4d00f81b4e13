import { gzipSync } from "node:zlib";
import { compressing } from "../../calibration/compressing.ts";
import { type Driver, inEnvelope, withFractions } from "../../calibration/driver.ts";
import { posting } from "../../generator/posting.ts";
import type { Wrap } from "../../generator/requests.ts";
import { signatureFor } from "../aws/stream-driver.ts";
import { destination } from "./traits.ts";

/** Fluent Bit signs no body. */
const HEADERS = { authorization: signatureFor("s3"), "x-amz-content-sha256": "UNSIGNED-PAYLOAD" };

export const driver: Driver = (drive) => {
  const { target, shape = {} } = drive;
  const [before, after] = inEnvelope(shape.envelope ?? "@");
  const zipped: Wrap = (events) => [gzipSync(withFractions(events), { level: 1 })];
  let objects = 0;
  const line = () => ({ method: "PUT" as const, path: `/${destination.variables.bucket}/${objects++}` });
  const source = shape.gzip
    ? compressing(posting(target, line, HEADERS), zipped, drive)
    : posting(target, line, HEADERS, (events) => [withFractions(events)]);
  return {
    ...source,
    chunk: { events: shape.batchEvents ?? 1000, bytes: 2 ** 20 },
    frame: () => [before, `${after}\n`],
  };
};
