import { createHash } from "node:crypto";
import { XMLParser } from "fast-xml-parser";
import type { Upload } from "./buckets.ts";
import { s3Error } from "./errors.ts";
import { LIMITS } from "./traits.ts";

const parser = new XMLParser({ processEntities: false, parseTagValue: false, isArray: (name) => name === "Part" });
/** An ETag's quotes may be there or not, and be escaped in several ways. */
const md5In = (etag: unknown) => /[0-9a-f]{32}/.exec(`${etag}`)?.[0] ?? "";

function listedParts(body: Buffer): { PartNumber?: string; ETag?: string }[] {
  try {
    const parts = parser.parse(body, true).CompleteMultipartUpload.Part;
    if (parts.length > 0) return parts;
  } catch {
    // It is refused below.
  }
  throw s3Error("MalformedXML");
}

/** The object that this request to complete an upload would make. Throws a Refusal. */
export function readCompletion(body: Buffer, { parts }: Upload): { numbers: number[]; etag: string; bytes: number } {
  const listed = listedParts(body);
  const numbers = listed.map(({ PartNumber }) => Number(PartNumber));
  if (numbers.some((number, at) => at > 0 && number <= (numbers[at - 1] as number))) throw s3Error("InvalidPartOrder");
  const sizes = numbers.map((number, at) => {
    const part = parts.get(number);
    if (!part || md5In(part.etag) !== md5In(listed[at]?.ETag)) throw s3Error("InvalidPart");
    return part.bytes;
  });
  if (sizes.slice(0, -1).some((bytes) => bytes < LIMITS.leastPartBytes)) throw s3Error("EntityTooSmall");
  const digest = listed.reduce((hash, { ETag }) => hash.update(md5In(ETag), "hex"), createHash("md5")).digest("hex");
  return { numbers, etag: `"${digest}-${numbers.length}"`, bytes: sizes.reduce((sum, bytes) => sum + bytes, 0) };
}
