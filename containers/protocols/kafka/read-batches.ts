import { gunzipSync } from "node:zlib";
import lz4 from "lz4js";
import type { Entries } from "../../receiver/entries.ts";
import type { Exchange } from "../../receiver/observer.ts";
import { unzstd } from "../../receiver/serving/zstd.ts";
import { readRecords } from "../records/read-records.ts";
import { Records } from "../records/records.ts";
import { unsnappy } from "../records/snappy.ts";
import { batchesIn, eachValue } from "./batches.ts";

/** A batch of 1 MiB that inflates to more is not read. */
const MOST_BYTES = 32 * 2 ** 20;
/** Java's clients put snappy's blocks in a framing of their own. */
const XERIAL = { magic: Buffer.from("\x82SNAPPY\0", "latin1"), headerBytes: 16 };

function unsnap(data: Buffer): Buffer {
  if (!data.subarray(0, XERIAL.magic.length).equals(XERIAL.magic)) return unsnappy(data, MOST_BYTES);
  const blocks: Buffer[] = [];
  for (let at = XERIAL.headerBytes, left = MOST_BYTES; at < data.length; at += 4 + data.readUInt32BE(at)) {
    blocks.push(unsnappy(data.subarray(at + 4, at + 4 + data.readUInt32BE(at)), left));
    left -= blocks.at(-1)?.length ?? 0;
  }
  return Buffer.concat(blocks);
}

let lz4Room: Buffer | undefined;

function unlz4(data: Buffer): Buffer {
  lz4Room ??= Buffer.allocUnsafeSlow(MOST_BYTES);
  const bytes = lz4.decompressFrame(data, lz4Room);
  if (bytes > MOST_BYTES) throw new RangeError("a batch inflates too far");
  return lz4Room.subarray(0, bytes);
}

const INFLATE: ((data: Buffer) => Buffer)[] = [
  (data) => data,
  (data) => gunzipSync(data, { maxOutputLength: MOST_BYTES }),
  unsnap,
  unlz4,
  unzstd,
];

/** Gives `reading` the events of these batches. Returns the offset after the last, and whether all could be read. */
export function readBatches(entries: Entries, reading: Pick<Exchange, "read">, bytes: Buffer) {
  const outcome: { end: number | undefined; isRead: boolean } = { end: undefined, isRead: true };
  const fresh = () => {
    entries.load([]);
    return new Records(entries);
  };
  let records = fresh();
  const flush = () => {
    readRecords(entries, reading, records, () => undefined);
    records = fresh();
  };
  for (const { end, compression, records: packed } of batchesIn(bytes)) {
    outcome.end = end;
    try {
      const plain = packed && INFLATE[compression]?.(packed);
      if (plain)
        eachValue(plain, (start, valueEnd) =>
          records.add(plain.copy(entries.codec.bytes, records.end, start, valueEnd)),
        );
      if (records.end - entries.start > 2 ** 20) flush();
    } catch {
      outcome.isRead = false;
      records = fresh();
    }
  }
  try {
    if (records.count > 0) flush();
  } catch {
    outcome.isRead = false;
  }
  return outcome;
}
