import { randomUUID } from "node:crypto";
import { gzipSync } from "node:zlib";
import { compressing } from "../../calibration/compressing.ts";
import type { Drive } from "../../calibration/control.ts";
import { inEnvelope } from "../../calibration/driver.ts";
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
  const head = `{${start},"Records":[`;
  const record = (data: string, index: number) => `{"Data":"${data}"${keys[index]}}`;
  const zipped: Wrap = (events) => {
    const recordBytes = recordEvents * (events.indexOf(10) + 1);
    const records = Array.from({ length: Math.ceil(events.length / recordBytes) }, (_, index) => {
      const data = gzipSync(events.subarray(index * recordBytes, (index + 1) * recordBytes), { level: 1 });
      return record(data.toString("base64"), index);
    });
    return [Buffer.from(`${head}${records.join(",")}]}`, "latin1")];
  };
  let laidOut: { eventsBytes: number; bodyBytes: number; bytes: Buffer } | undefined;
  // The body is laid out once, with room after it for the events in base64. Each is then moved to its record.
  const plain: Wrap = (events) => {
    const dataBytes = ((events.indexOf(10) + 1) / 3) * 4;
    const count = ((events.length / 3) * 4) / dataBytes;
    if (laidOut?.eventsBytes !== events.length) {
      const body = `${head}${keys.slice(0, count).map((_, index) => record(" ".repeat(dataBytes), index))}]}`;
      laidOut = {
        eventsBytes: events.length,
        bodyBytes: body.length,
        bytes: Buffer.from(body.padEnd(2 * body.length)),
      };
    }
    const { bytes, bodyBytes } = laidOut;
    bytes.write(events.toString("base64"), bodyBytes, "latin1");
    const [first, stride] = [head.length + '{"Data":"'.length, record("", 0).length + dataBytes + 1];
    for (let i = 0; i < count; i++)
      bytes.copyWithin(first + i * stride, bodyBytes + i * dataBytes, bodyBytes + (i + 1) * dataBytes);
    return [bytes.subarray(0, bodyBytes)];
  };
  const headers = { "content-type": API_CONTENT_TYPE, "x-amz-target": target, authorization: signatureFor(service) };
  const source = gzip
    ? compressing(posting(drive.target, "/", headers), zipped, drive)
    : posting(drive.target, "/", headers, plain);
  return { ...source, chunk: { ...source.chunk, events: RECORDS * recordEvents }, frame };
}
