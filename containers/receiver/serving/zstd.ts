import { ZSTDDecoder } from "zstddec";
import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import { Refusal } from "./refusal.ts";

const decoder = new ZSTDDecoder();
await decoder.init();

/** The decoder is given only so much room, and gives nothing for a body that needs more or is not valid. */
export function unzstd(body: Buffer): Buffer {
  const bytes = decoder.decode(body, BODY_CAP_BYTES);
  if (bytes.length > 0) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  throw new Refusal(400, "contentEncoding", `The body is not valid zstd of 1 to ${BODY_CAP_BYTES} bytes.`);
}
