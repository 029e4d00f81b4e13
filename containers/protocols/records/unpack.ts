import { createHash } from "node:crypto";
import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import { beyondReceiver } from "../../receiver/serving/refusal.ts";
import { DELIMITED, Wire } from "../otlp/wire.ts";
import { compressionAt, inflate } from "./compression.ts";

const KPL_MAGIC = 0xf3899ac2;
const [MAGIC_BYTES, MD5_BYTES] = [4, 16];
/** Field 3 of an aggregate is a record, and field 3 of that is its data. */
const KPL_TAG = 3 * 8 + DELIMITED;
/** An aggregate of compressed records, or a compressed aggregate. */
const MOST_LAYERS = 2;

export const isPacked = (bytes: Buffer, at: number) =>
  compressionAt(bytes, at) !== undefined || (bytes[at] === 0xf3 && bytes[at + 1] === 0x89);

function kplFields(message: Buffer): Buffer[] {
  const wire = new Wire(message, 0, message.length);
  const found: Buffer[] = [];
  while (wire.at < message.length) {
    const tag = wire.tag(message.length);
    if (tag === KPL_TAG) {
      const end = wire.enter(tag, message.length);
      found.push(message.subarray(wire.at, end));
      wire.at = end;
    } else wire.skip(tag, message.length);
  }
  return found;
}

/** The records of an aggregate of the Kinesis Producer Library. Throws unless its checksum is right. */
function deaggregate(data: Buffer): Buffer[] {
  const message = data.subarray(MAGIC_BYTES, -MD5_BYTES);
  const isWhole = createHash("md5").update(message).digest().equals(data.subarray(-MD5_BYTES));
  if (data.readUInt32BE() !== KPL_MAGIC || !isWhole) throw new Error("not an aggregate");
  return kplFields(message).flatMap(kplFields);
}

/** What a consumer gets out of a record. One that it cannot open stays as it is, and so holds no event. */
export function* unpack(data: Buffer, layers = MOST_LAYERS): Iterable<Buffer> {
  if (layers === 0 || !isPacked(data, 0)) return yield data;
  let parts: Buffer[];
  try {
    parts = compressionAt(data) ? [inflate(data)] : deaggregate(data);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_BUFFER_TOO_LARGE") return yield data;
    throw beyondReceiver(`a record inflates to more than ${BODY_CAP_BYTES} bytes.`);
  }
  for (const part of parts) yield* unpack(part, layers - 1);
}
