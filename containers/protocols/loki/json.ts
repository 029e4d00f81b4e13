import { RECORD_TEXT_BYTES } from "../../events/wasm/assembly/layout.ts";
import type { Entries } from "../../receiver/entries.ts";
import {
  addValue,
  endOfValue,
  OPEN_ARRAY,
  readArray,
  readBody,
  readObject,
  skipSpace,
} from "../../receiver/split-json.ts";
import { type Push, type PushStream, unparsable } from "./push.ts";
import { LIMITS } from "./traits.ts";

const [QUOTE, COMMA, ZERO, CLOSE_ARRAY] = [34, 44, 48, 93];
const [NANOS_DIGITS, MOST_DIGITS] = [6, 19];

/** Reads the object of strings at this address, and returns its end; 0 if there is none. */
function readPairs(entries: Entries, at: number, take: (pairs: [string, string][]) => void): number {
  const end = endOfValue(entries, at);
  const value = end === 0 ? undefined : JSON.parse(entries.codec.bytes.toString("utf8", at, end));
  const pairs = Object.entries<string>(value ?? {});
  if (typeof value !== "object" || Array.isArray(value) || pairs.some(([, each]) => typeof each !== "string")) return 0;
  take(pairs);
  return end;
}

/** Reads `["NANOS", "line"]`, with metadata or without, and returns its end; 0 if that is not there. */
function readEntry(entries: Entries, push: Push, from: number): number {
  const { bytes } = entries.codec;
  const index = entries.count;
  const quote = skipSpace(entries, from + 1);
  if (bytes[from] !== OPEN_ARRAY || bytes[quote] !== QUOTE) return 0;
  let at = quote + 1;
  while (((bytes[at] as number) - ZERO) >>> 0 < 10) at++;
  if (bytes[at] !== QUOTE || at === quote + 1 || at > quote + 1 + MOST_DIGITS) return 0;
  let [ms, nanos] = [0, 0];
  for (let digit = quote + 1; digit < at; digit++) {
    if (digit < at - NANOS_DIGITS) ms = ms * 10 + (bytes[digit] as number) - ZERO;
    else nanos = nanos * 10 + (bytes[digit] as number) - ZERO;
  }
  const comma = skipSpace(entries, at + 1);
  const line = skipSpace(entries, comma + 1);
  at = bytes[comma] === COMMA && bytes[line] === QUOTE ? addValue(entries, line) : 0;
  if (at === 0) return 0;
  entries.setTimeMs(index, ms);
  push.nanos[index] = nanos;
  // Escapes are counted, unless they may be what takes a line over the limit.
  const sentBytes = entries.isMatched(index) ? entries.field(index, RECORD_TEXT_BYTES) : at - line - 2;
  push.lineBytes[index] = sentBytes > LIMITS.eventBytes ? Buffer.byteLength(entries.value(index) as string) : sentBytes;
  at = skipSpace(entries, at);
  if (bytes[at] === COMMA) {
    const end = readPairs(entries, skipSpace(entries, at + 1), (pairs) => {
      push.metadata.set(index, {
        count: pairs.length,
        bytes: Buffer.byteLength(pairs.flat().join("")),
        text: pairs.join(),
      });
    });
    at = end && skipSpace(entries, end);
  }
  return at !== 0 && bytes[at] === CLOSE_ARRAY ? at + 1 : 0;
}

/** Makes an entry of each line of the loaded body. Throws a Refusal. */
export function splitJson(entries: Entries, push: Push): void {
  const list = (at: number, read: (at: number) => number) =>
    entries.codec.bytes[at] === OPEN_ARRAY ? readArray(entries, at, read) : 0;
  const readStream = (from: number) => {
    const stream: PushStream = { labels: [], from: entries.count, to: 0 };
    push.streams.push(stream);
    const end = readObject(entries, from, (name, at) => {
      if (name === "stream") return readPairs(entries, at, (labels) => Object.assign(stream, { labels }));
      return name === "values" ? list(at, (value) => readEntry(entries, push, value)) : endOfValue(entries, at);
    });
    stream.to = entries.count;
    return end;
  };
  const readMember = (name: string, at: number) =>
    name === "streams" ? list(at, readStream) : endOfValue(entries, at);
  if (!readBody(entries, (at) => readObject(entries, at, readMember)))
    throw unparsable('it is not JSON of the form {"streams":[{"stream":{...},"values":[["NANOSECONDS","line"]]}]}');
}
