// Splits a loaded body of JSON into entries. Positions are addresses in the codec's memory, and an end of 0 means that
// the text is not JSON.

import { ENTRY_CAP, type Entries } from "./entries.ts";

const [TAB, LF, CR, SPACE, QUOTE, COMMA, COLON] = [9, 10, 13, 32, 34, 44, 58];
export const [OPEN_ARRAY, OPEN_OBJECT] = [91, 123];
const [CLOSE_ARRAY, CLOSE_OBJECT] = [93, 125];

/** Says, from its record, whether a value is an entry. The others are skipped. */
export type EntryFilter = (entries: Entries, index: number) => boolean;

export function skipSpace({ codec: { bytes } }: Entries, from: number, withinLine = false): number {
  let at = from;
  for (let c = bytes[at]; c === SPACE || c === TAB || c === CR || (c === LF && !withinLine); c = bytes[at]) at++;
  return at;
}

/** The end of the value at this address. Adds no entry. */
export function endOfValue(entries: Entries, at: number): number {
  const end = entries.codec.walk(at, entries.recordAt(ENTRY_CAP), 0);
  // An entry repeats only another entry.
  entries.codec.forgetPattern();
  return end;
}

/** Adds the value at this address, and returns its end. */
export function addValue(entries: Entries, at: number, withinLine = false, filter?: EntryFilter): number {
  const index = entries.count;
  const end = entries.codec.walk(at, entries.recordAt(index), withinLine ? 1 : 0);
  if (end === 0) return 0;
  if (!filter || filter(entries, index)) entries.total++;
  else entries.skip(at, end);
  return end;
}

/** Adds the value at this address, or each element if it is an array. Returns its end. */
export function addFlattened(entries: Entries, from: number, withinLine: boolean, filter?: EntryFilter): number {
  const { bytes } = entries.codec;
  if (bytes[from] !== OPEN_ARRAY) return addValue(entries, from, withinLine, filter);
  let at = skipSpace(entries, from + 1, withinLine);
  if (bytes[at] === CLOSE_ARRAY) return at + 1;
  for (;;) {
    at = addValue(entries, at, withinLine, filter);
    if (at === 0) return 0;
    at = skipSpace(entries, at, withinLine);
    if (bytes[at] !== COMMA) return bytes[at] === CLOSE_ARRAY ? at + 1 : 0;
    at = skipSpace(entries, at + 1, withinLine);
  }
}

/** Adds the body's values, which stand back to back, arrays flattened. Returns where that ends: at the body's end, if all is JSON. */
export function addConcatenated(entries: Entries, inFirst?: EntryFilter, inLater?: EntryFilter): number {
  let at = skipSpace(entries, entries.start);
  for (let filter = inFirst; at < entries.end; filter = inLater) {
    const end = addFlattened(entries, at, false, filter);
    if (end === 0) break;
    at = skipSpace(entries, end);
  }
  return at;
}

/** Has `read` read each element of the array at this address, and give its end. Returns the array's end. */
export function readArray(entries: Entries, from: number, read: (at: number) => number, closer = CLOSE_ARRAY): number {
  const { bytes } = entries.codec;
  let at = skipSpace(entries, from + 1);
  if (bytes[at] === closer) return at + 1;
  for (;;) {
    at = read(at);
    if (at === 0) return 0;
    at = skipSpace(entries, at);
    if (bytes[at] !== COMMA) return bytes[at] === closer ? at + 1 : 0;
    at = skipSpace(entries, at + 1);
  }
}

/** The same for the value of each member of an object. */
export function readObject(entries: Entries, from: number, read: (name: string, at: number) => number): number {
  const { bytes } = entries.codec;
  const readMember = (key: number) => {
    const keyEnd = bytes[key] === QUOTE ? endOfValue(entries, key) : 0;
    const colon = keyEnd === 0 ? 0 : skipSpace(entries, keyEnd);
    if (colon === 0 || bytes[colon] !== COLON) return 0;
    return read(JSON.parse(bytes.toString("utf8", key, keyEnd)), skipSpace(entries, colon + 1));
  };
  return bytes[from] === OPEN_OBJECT ? readArray(entries, from, readMember, CLOSE_OBJECT) : 0;
}

/** Whether `read`, given the body's first value, reads all of the body. */
export function readBody(entries: Entries, read: (at: number) => number): boolean {
  const end = read(skipSpace(entries, entries.start));
  return end !== 0 && skipSpace(entries, end) === entries.end;
}
