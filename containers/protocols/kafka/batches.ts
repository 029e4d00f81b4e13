// Record batches, in the format of Kafka 0.11 and later.

import { createCRC32 } from "hash-wasm";
import { Decoder, writeVarint } from "./wire.ts";

/** Where a batch's header has each field. */
const AT = {
  length: 8,
  magic: 16,
  crc: 17,
  attributes: 21,
  lastDelta: 23,
  times: 27,
  producer: 43,
  count: 57,
  records: 61,
};
const [COMPRESSION_BITS, IS_CONTROL] = [7, 32];
/** A record's length, attributes, time, offset, key, value's length and headers. */
const MOST_FRAMING_BYTES = 20;

const crc32c = await createCRC32(0x82f63b78);

export interface Batch {
  /** One past its last offset. */
  end: number;
  /** 0 is none, and then come gzip, snappy, lz4 and zstd. */
  compression: number;
  /** Undefined for a marker of a transaction's end. */
  records: Buffer | undefined;
}

/** The whole batches in these bytes. A fetch may end in a part of one. */
export function* batchesIn(bytes: Buffer): Iterable<Batch> {
  for (let at = 0, end = 0; at + AT.records <= bytes.length; at = end) {
    end = at + AT.length + 4 + bytes.readUInt32BE(at + AT.length);
    if (end > bytes.length || end < at + AT.records) return;
    const attributes = bytes.readInt16BE(at + AT.attributes);
    yield {
      end: Number(bytes.readBigInt64BE(at)) + bytes.readInt32BE(at + AT.lastDelta) + 1,
      compression: attributes & COMPRESSION_BITS,
      records: attributes & IS_CONTROL ? undefined : bytes.subarray(at + AT.records, end),
    };
  }
}

/** Visits the value of each of a batch's records, by where it starts and ends. Null is empty. */
export function eachValue(records: Buffer, visit: (start: number, end: number) => void): void {
  const decoder = new Decoder(records);
  // Lengths are signed, in zigzag form.
  const length = () => {
    const zigzag = decoder.varint();
    return zigzag % 2 === 0 ? zigzag / 2 : 0;
  };
  while (decoder.at < records.length) {
    const end = length() + decoder.at++;
    decoder.varint();
    decoder.varint();
    decoder.at = length() + decoder.at;
    const valueEnd = length() + decoder.at;
    if (valueEnd > end || end > records.length) throw new RangeError("a record of Kafka's is cut short");
    visit(decoder.at, valueEnd);
    decoder.at = end;
  }
}

/** One batch, with a record for each line of this text. `count` is how many there are. */
export function batchOfLines(lines: Buffer): { batch: Buffer; count: number } {
  const ends: number[] = [];
  for (let end = lines.indexOf(10); end >= 0; end = lines.indexOf(10, end + 1)) ends.push(end);
  const bytes = Buffer.allocUnsafe(AT.records + lines.length + ends.length * MOST_FRAMING_BYTES).fill(0, 0, AT.records);
  const head = Buffer.alloc(MOST_FRAMING_BYTES);
  let [at, start] = [AT.records, 0];
  for (const [delta, end] of ends.entries()) {
    // No attributes, the batch's time, the offset, no key, and the value's length.
    const headBytes = writeVarint(head, writeVarint(head, writeVarint(head, 2, 2 * delta), 1), 2 * (end - start));
    at = writeVarint(bytes, at, 2 * (headBytes + end - start + 1));
    for (let i = 0; i < headBytes; i++) bytes[at++] = head[i] as number;
    at += lines.copy(bytes, at, start, end);
    bytes[at++] = 0;
    start = end + 1;
  }
  bytes.writeInt32BE(at - AT.length - 4, AT.length);
  bytes[AT.magic] = 2;
  bytes.writeInt32BE(ends.length - 1, AT.lastDelta);
  for (const time of [AT.times, AT.times + 8]) bytes.writeBigInt64BE(BigInt(Date.now()), time);
  bytes.fill(255, AT.producer, AT.count);
  bytes.writeInt32BE(ends.length, AT.count);
  bytes.set(crc32c.init().update(bytes.subarray(AT.attributes, at)).digest("binary"), AT.crc);
  return { batch: bytes.subarray(0, at), count: ends.length };
}
