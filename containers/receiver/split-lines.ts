import { RECORD_END, RECORD_FORM, RECORD_START, UNMATCHED } from "../events/wasm/assembly/layout.ts";
import { ENTRY_CAP, type Entries } from "./entries.ts";
import { OPEN_OBJECT } from "./split-json.ts";

const LF = 10;

/** The address after the end of the line that starts here. */
export function pastLine({ body, start, end }: Entries, at: number): number {
  const newline = body.indexOf(LF, at - start);
  return newline < 0 ? end : start + newline + 1;
}

/**
 * Makes each line from this address on an entry, until there is room for no more. Lines that are intact events,
 * numbered in order, share one entry. Returns where it stopped. `until` is the start of a line.
 */
export function addLines(entries: Entries, from = entries.start, most = ENTRY_CAP, until = entries.end): number {
  const room = Math.min(entries.total + most, ENTRY_CAP);
  const { bytes, matchLines, walk } = entries.codec;
  entries.areLines = true;
  // The codec stops at a zero.
  const after = bytes[until] as number;
  bytes[until] = 0;
  let at = from;
  for (; at < until && entries.total < room; entries.total++) {
    const [index, start] = [entries.total, at];
    at = matchLines(start, entries.recordAt(index));
    if (at === 0) {
      const valueEnd = bytes[start] === OPEN_OBJECT ? walk(start, entries.recordAt(index), 1) : 0;
      const isJson = valueEnd !== 0 && bytes[valueEnd] === LF;
      if (!isJson) {
        entries.setField(index, RECORD_FORM, UNMATCHED);
        entries.codec.forgetPattern();
      }
      at = isJson ? valueEnd + 1 : pastLine(entries, start);
    } else entries.codec.forgetPattern();
    entries.setField(index, RECORD_START, start);
    entries.setField(index, RECORD_END, bytes[at - 1] === LF ? at - 1 : at);
  }
  bytes[until] = after;
  return at;
}

/** Makes one entry of this text, whatever line ends it holds. */
export function addText(entries: Entries, start: number, end: number): void {
  const { bytes, walk } = entries.codec;
  const index = entries.count;
  entries.areLines = true;
  entries.matchText(index, start, end - start);
  const valueEnd =
    !entries.isMatched(index) && bytes[start] === OPEN_OBJECT ? walk(start, entries.recordAt(index), 0) : 0;
  if (valueEnd !== end && !(valueEnd === end - 1 && bytes[valueEnd] === LF)) {
    if (valueEnd !== 0) entries.setField(index, RECORD_FORM, UNMATCHED);
    entries.codec.forgetPattern();
  }
  entries.setField(index, RECORD_START, start);
  entries.setField(index, RECORD_END, end);
  entries.total++;
}
