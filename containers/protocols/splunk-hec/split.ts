import { RECORD_BODY_SPAN, RECORD_START } from "../../events/wasm/assembly/layout.ts";
import type { Entries } from "../../receiver/entries.ts";
import { addConcatenated } from "../../receiver/split-json.ts";
import { addText } from "../../receiver/split-lines.ts";
import type { AnswerName } from "./answers.ts";
import { eventTimeMs, watchEvents } from "./format.ts";
import { INDEXES, LIMITS, RAW_LINE_BYTES } from "./traits.ts";

const [LF, CR] = [10, 13];

/** The first event that the collector cannot take. It stores those before it, and none after. */
export interface Invalid {
  number: number;
  answer: AnswerName;
}

const isFlat = (value: unknown) => [value].flat().every((each) => typeof each !== "object" || each === null);

function problemOf(entries: Entries, index: number, hasAnyIndex: boolean): AnswerName | undefined {
  if (entries.typeAt(index, RECORD_START) !== "object") return "badFormat";
  const { event, index: name = "", fields } = JSON.parse(entries.text(index));
  if (event === undefined) return "noEvent";
  if (event === null || event === "") return "blankEvent";
  if (name !== "" && !hasAnyIndex && !INDEXES.includes(name)) return "badIndex";
  const hasBadFields =
    fields !== undefined && (typeof fields !== "object" || !Object.values(fields ?? {}).every(isFlat));
  return hasBadFields ? "badFields" : undefined;
}

function isTooLarge(entries: Entries, index: number): boolean {
  if (entries.byteLength(index) <= LIMITS.eventBytes) return false;
  const event = entries.member(index, RECORD_BODY_SPAN);
  return Buffer.byteLength(typeof event === "string" ? event : (JSON.stringify(event) ?? "")) > LIMITS.eventBytes;
}

/** Makes an entry of each object of the loaded body. */
export function splitEvents(entries: Entries, hasAnyIndex = false): Invalid | undefined {
  watchEvents(entries);
  const end = addConcatenated(entries);
  if (end < entries.end) entries.skip(end, entries.end);
  const serverTimeMs = Date.now();
  let invalid: Invalid | undefined;
  for (let i = 0; i < entries.count; i++) {
    const given = eventTimeMs(entries, i);
    entries.setTimeMs(i, Number.isFinite(given) ? Math.floor(given) : serverTimeMs);
    if (invalid) continue;
    // A repeat has the members of the one before.
    const answer = isTooLarge(entries, i)
      ? "badFormat"
      : entries.isRepeat(i)
        ? undefined
        : problemOf(entries, i, hasAnyIndex);
    if (answer) invalid = { number: i, answer };
  }
  entries.keepOnlyBodies();
  return invalid ?? (end < entries.end ? { number: entries.count, answer: "badFormat" } : undefined);
}

/** Makes an entry of each line of the loaded body that is not empty. */
export function splitRaw(entries: Entries): undefined {
  const { body, start } = entries;
  const serverTimeMs = Date.now();
  const next = (byte: number, from: number) => (body.indexOf(byte, from) + 1 || body.length + 1) - 1;
  for (let at = 0, cr = next(CR, 0), lf = -1; at < body.length; ) {
    if (cr < at) cr = next(CR, at);
    if (lf < at) lf = next(LF, at);
    const end = Math.min(cr, lf);
    entries.setTimeMs(entries.count, serverTimeMs);
    if (end > at) addText(entries, start + at, start + Math.min(end, at + RAW_LINE_BYTES));
    at = end + 1;
  }
}
