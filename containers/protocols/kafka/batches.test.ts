import { gzipSync } from "node:zlib";
import lz4 from "lz4js";
import { compress } from "snappyjs";
import { expect, test } from "vitest";
import { range } from "../../common/testing/property.ts";
import { testEvents } from "../../events/testing/events.ts";
import { Reader } from "../../receiver/reader.ts";
import { eventsIn } from "../../receiver/testing/requests.ts";
import { zstdOf } from "../records/testing/zstd.ts";
import { batchOfLines } from "./batches.ts";
import { readBatches } from "./read-batches.ts";
import { framesOf } from "./wire.ts";

const HEADER_BYTES = 61;
const { spec, event } = testEvents();
const { batch } = batchOfLines(
  Buffer.from(
    range(0, 200)
      .map((number) => `${event(0, number)}\n`)
      .join(""),
  ),
);

function inJavasFraming(data) {
  const blocks = [data.subarray(0, 1000), data.subarray(1000)].map((block) => compress(block));
  const sized = blocks.flatMap((block) => [Buffer.from(Uint32Array.of(block.length).buffer).reverse(), block]);
  return Buffer.concat([Buffer.from("\x82SNAPPY\0", "latin1"), Buffer.alloc(8), ...sized]);
}

function withRecords(attributes, change) {
  const changed = Buffer.concat([batch.subarray(0, HEADER_BYTES), change(batch.subarray(HEADER_BYTES))]);
  changed.writeInt32BE(changed.length - 12, 8);
  changed.writeInt16BE(attributes, 21);
  return changed;
}

function read(bytes) {
  const reader = new Reader(spec);
  const outcome = readBatches(reader.entries, { read: () => reader.take({}) }, bytes);
  return { ...outcome, intact: eventsIn(reader.takeReport()).filter(([, , isIntact]) => isIntact).length };
}

test.each([
  ["no compression", 0, (data) => data],
  ["gzip", 1, gzipSync],
  ["snappy", 2, compress],
  ["snappy as Java frames it", 2, inJavasFraming],
  ["lz4", 3, (data) => Buffer.from(lz4.compress(data))],
  ["zstd", 4, zstdOf],
])("a batch with %s is read, and the part of one after it is left", (_, attributes, change) => {
  const bytes = Buffer.concat([withRecords(attributes, change), batch.subarray(0, 100)]);
  expect(read(bytes)).toEqual({ end: 200, isRead: true, intact: 200 });
});

test("a transaction's marker holds no event, and a batch that cannot be read says so", () => {
  expect(read(withRecords(32, (data) => data))).toEqual({ end: 200, isRead: true, intact: 0 });
  expect(read(withRecords(1, (data) => data))).toEqual({ end: 200, isRead: false, intact: 0 });
});

test("messages are put together from any pieces, and one that is too large ends the connection", async () => {
  const bytes = Buffer.from("000000010100000000000000020203", "hex");
  const all = async (pieces) => {
    const frames = [];
    for await (const frame of framesOf(pieces)) frames.push(frame.toString("hex"));
    return frames;
  };
  for (const pieces of [[bytes], [...bytes].map((byte) => Buffer.of(byte))])
    expect(await all(pieces)).toEqual(["0000000101", "00000000", "000000020203"]);
  await expect(all([Buffer.from("GET / HTTP/1.1")])).rejects.toThrow("too large");
});
