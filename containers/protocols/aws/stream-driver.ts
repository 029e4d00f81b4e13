import { randomUUID } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Drive } from "../../calibration/control.ts";
import { inEnvelope, withFractions } from "../../calibration/driver.ts";
import { posting } from "../../generator/posting.ts";
import type { Wrap } from "../../generator/requests.ts";
import type { Source } from "../../generator/source.ts";
import { FLUENT_BIT_LINE } from "../shapes.ts";
import { API_CONTENT_TYPE } from "./json-api.ts";

const RECORDS = 500;

/** A signature that is well-formed, which is all that a trial's sink asks. */
export const signatureFor = (service: string) =>
  `AWS4-HMAC-SHA256 Credential=weir/20260101/us-east-1/${service}/aws4_request, SignedHeaders=host, Signature=${"0".repeat(64)}`;

/** For `harness calibrate`. `start` is the body's first member. */
export function streamDriver(drive: Drive, service: string, target: string, start: string, hasKeys: boolean): Source {
  const { envelope = FLUENT_BIT_LINE, recordEvents = 1, gzip } = drive.shape ?? {};
  const [before, after] = inEnvelope(envelope);
  const keys = Array.from({ length: RECORDS }, () => (hasKeys ? `,"PartitionKey":"${randomUUID()}"` : ""));
  // Base64 of a multiple of 3 bytes can be cut between records, so spaces pad each JSON object to that.
  const frame = (bytes: number): [string, string] => [
    before,
    `${after.slice(0, -1)}${" ".repeat(2 - ((bytes + before.length + after.length) % 3))}}\n`,
  ];
  const wrap: Wrap = (events) => {
    const recordBytes = recordEvents * (events.indexOf(10) + 1);
    const text = gzip ? "" : withFractions(events).toString("base64");
    const records = Array.from({ length: Math.ceil(events.length / recordBytes) }, (_, index) => {
      const [from, to] = [index * recordBytes, (index + 1) * recordBytes];
      const data = gzip
        ? gzipSync(events.subarray(from, to), { level: 1 }).toString("base64")
        : text.slice((from / 3) * 4, (to / 3) * 4);
      return `{"Data":"${data}"${keys[index]}}`;
    });
    return [Buffer.from(`{${start},"Records":[${records.join(",")}]}`, "latin1")];
  };
  const headers = { "content-type": API_CONTENT_TYPE, "x-amz-target": target, authorization: signatureFor(service) };
  const source = posting(drive.target, "/", headers, wrap);
  return { ...source, chunk: { ...source.chunk, events: RECORDS * recordEvents }, frame };
}
