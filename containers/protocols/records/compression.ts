import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import { unzip } from "../../receiver/serving/unzip.ts";
import { unzstd } from "../../receiver/serving/zstd.ts";

/** By the bytes with which the data begins. `zip` is gzip or zlib. No UTF-8 text begins as any of them does. */
export function compressionAt(bytes: Buffer, at = 0): "zip" | "zstd" | undefined {
  const [first, second = 0] = [bytes[at], bytes[at + 1]];
  if (first === 0x1f) return second === 0x8b ? "zip" : undefined;
  if (first === 0x78) return second === 0x01 || second === 0x9c || second === 0xda ? "zip" : undefined;
  return first === 0x28 && second === 0xb5 && bytes[at + 2] === 0x2f ? "zstd" : undefined;
}

/** Throws for data that is not valid, or that inflates past BODY_CAP_BYTES. */
export function inflate(data: Buffer): Buffer {
  return compressionAt(data) === "zstd" ? unzstd(data) : unzip(data, BODY_CAP_BYTES);
}
