// Finds the events in opaque records, which may hold lines, JSON or OTLP, and may be compressed or aggregated.

import { ENTRY_CAP, type Entries } from "../../receiver/entries.ts";
import { scavengeAfter } from "../../receiver/garbage.ts";
import type { Exchange } from "../../receiver/observer.ts";
import type { RecordRefusal } from "../../receiver/record-refusal.ts";
import { beyondReceiver } from "../../receiver/serving/refusal.ts";
import { OPEN_OBJECT } from "../../receiver/split-json.ts";
import { addLines } from "../../receiver/split-lines.ts";
import { JSON_TYPE, PROTOBUF_TYPE, splitLogs } from "../otlp/logs.ts";
import { MalformedOtlp } from "../otlp/request.ts";
import { Records } from "./records.ts";
import { isPacked, unpack } from "./unpack.ts";

type Reading = Pick<Exchange, "read">;
type RefusalOf = (record: number) => RecordRefusal | undefined;

const [LF, SPACE] = [10, 32];
const OTLP_JSON = Buffer.from('{"resourceLogs"');
/** Of all the packed records of one request. */
export const MOST_UNPACKED_BYTES = 256 * 2 ** 20;

/** The media type, if the data begins as a request of OTLP does. */
export function otlpTypeAt(bytes: Buffer, at: number): string | undefined {
  if (bytes[at] === LF) {
    // In protobuf that is the tag of field 1. Its length follows, and then the tag of a resource or a scope.
    let last = at + 1;
    while ((bytes[last] as number) > 127 && last < at + 5) last++;
    return bytes[last + 1] === 0x0a || bytes[last + 1] === 0x12 ? PROTOBUF_TYPE : undefined;
  }
  const isJson = bytes[at + 2] === OTLP_JSON[2] && OTLP_JSON.equals(bytes.subarray(at, at + OTLP_JSON.length));
  return isJson ? JSON_TYPE : undefined;
}

/** Splits the loaded body, if it is one request of OTLP, and says whether it was. */
export function splitIfOtlp(entries: Entries): boolean {
  const type = otlpTypeAt(entries.codec.bytes, entries.start);
  try {
    return type !== undefined && Boolean(splitLogs(entries, type));
  } catch (error) {
    if (!(error instanceof MalformedOtlp)) throw error;
    entries.clear();
    return false;
  }
}

function refuseFrom(entries: Entries, first: number, refusal: RecordRefusal | undefined): void {
  for (let i = first; refusal && i < entries.count; i++) entries.refuse(i, refusal);
}

/** Splits this stretch of the body into lines. If the entries fill up meanwhile, `reading` takes them. */
export function readLines(entries: Entries, reading: Reading, from: number, until: number, refusal?: RecordRefusal) {
  for (let at = from; ; ) {
    const first = entries.total;
    at = addLines(entries, at, ENTRY_CAP, until);
    refuseFrom(entries, first, refusal);
    if (at >= until) return;
    reading.read(entries);
    entries.clear();
  }
}

/** Reads the records that are text, and returns the numbers of the others. */
function readPlain(entries: Entries, reading: Reading, records: Records, refusalOf: RefusalOf, all = false): number[] {
  const { bytes } = entries.codec;
  const { starts, count } = records;
  const others: number[] = [];
  entries.moveTo(starts[0] as number, records.end);
  let [from, refusal] = [entries.start, count > 0 ? refusalOf(0) : undefined];
  for (let i = 0; i < count; i++) {
    const start = starts[i] as number;
    const next = refusalOf(i);
    const isOther = !all && (isPacked(bytes, start) || otlpTypeAt(bytes, start) !== undefined);
    if (isOther || next !== refusal) {
      readLines(entries, reading, from, start, refusal);
      from = isOther ? (starts[i + 1] as number) : start;
      refusal = next;
    }
    if (isOther) others.push(i);
    else if (bytes[start] === OPEN_OBJECT && bytes[start + 1] === LF) joinLines(bytes, start, starts[i + 1] as number);
  }
  readLines(entries, reading, from, entries.end, refusal);
  reading.read(entries);
  return others;
}

/** A record that is pretty-printed JSON is one value. */
function joinLines(bytes: Buffer, start: number, end: number): void {
  for (let at = start; at < end - 1; at++) if (bytes[at] === LF) bytes[at] = SPACE;
}

/** Gives `reading` the events of these records, and leaves `entries` empty. Throws a Refusal if they inflate too far. */
export function readRecords(entries: Entries, reading: Reading, records: Records, refusalOf: RefusalOf): void {
  const packed = readPlain(entries, reading, records, refusalOf).map((i) => [i, Buffer.from(records.data(i))] as const);
  let unpackedBytes = 0;
  try {
    for (const [record, data] of packed) {
      const refusal = refusalOf(record);
      for (const part of unpack(data)) {
        unpackedBytes += part.length;
        scavengeAfter(part.length);
        if (unpackedBytes > MOST_UNPACKED_BYTES)
          throw beyondReceiver(`its records inflate to more than ${MOST_UNPACKED_BYTES} bytes.`);
        readPart(entries, reading, part, refusal);
      }
    }
  } finally {
    entries.load([]);
  }
}

function readPart(entries: Entries, reading: Reading, part: Buffer, refusal: RecordRefusal | undefined): void {
  entries.load(otlpTypeAt(part, 0) ? [part] : []);
  if (splitIfOtlp(entries)) {
    refuseFrom(entries, 0, refusal);
    reading.read(entries);
    return;
  }
  const records = new Records(entries);
  records.copy(part);
  readPlain(entries, reading, records, () => refusal, true);
}
