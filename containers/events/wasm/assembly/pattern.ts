// A shipper wraps each event in the same bytes. Once one value has been read in full, the next is only compared with
// it. A pattern is that value where it lies, and the gaps in which another may differ.

import { same } from "./bytes";
import { formAt, setWord, word } from "./event";
import { isDigit, matchEscaped, matchString, number, readNumber } from "./json-text";
import {
  BY_PATTERN,
  FORM_FIELDS,
  GAP_DIGITS,
  GAP_ESCAPED_EVENT,
  GAP_EVENT,
  GAP_JSON_EVENT,
  GAP_JSON_NUMBER,
  GAP_JSON_TIME,
  GAP_STREAM,
  GAP_TIME,
  GAP_TWICE_ESCAPED_EVENT,
  LOW_TIME_BYTES,
  PATTERN_NONE,
  RECORD_BODY,
  RECORD_END,
  RECORD_FIELDS,
  RECORD_FORM,
  RECORD_MATCHED_BY,
  RECORD_START,
  RECORD_TIME,
  RECORD_TIME_SPAN,
  RECORD_WORDS,
  UNMATCHED,
  UNPROVEN,
} from "./layout";
import { matchEvent } from "./match";

/** An event, two watched values, and what else varies. */
const MOST_GAPS = 12;
/** The words of a gap. */
const START = 0;
const END = 1;
const KIND = 2;
const GAP_BYTES = 16;
/** In the order of their addresses. */
const gaps = memory.data(MOST_GAPS * GAP_BYTES);
let gapCount = 0;
let patternKind = PATTERN_NONE;
/** The record of the value that was read in full. */
const model = memory.data(RECORD_WORDS * 4);
/** The last time that was read in a gap. */
let timeAt: usize = 0;
let timeBytes: u32 = 0;
let time: f64 = 0;

export function forgetPattern(): void {
  timeBytes = 0;
  patternKind = PATTERN_NONE;
  gapCount = 0;
}

export function addGap(start: usize, end: usize, kind: i32): void {
  let gap = gaps + gapCount++ * GAP_BYTES;
  for (; gap > gaps && word(gap - GAP_BYTES, START) > u32(start); gap -= GAP_BYTES)
    v128.store(gap, v128.load(gap - GAP_BYTES));
  v128.store(gap, i32x4(u32(start), u32(end), kind, 0));
}

/** Adds a gap that the pattern can do without, unless it lies in another or there is no room. */
export function addSpareGap(start: usize, end: usize, kind: i32): void {
  for (let gap = gaps; gap < gaps + gapCount * GAP_BYTES; gap += GAP_BYTES) {
    if (u32(start) < word(gap, END) && u32(end) > word(gap, START)) return;
  }
  if (gapCount < MOST_GAPS) addGap(start, end, kind);
}

export function pastDigits(from: usize): usize {
  let at = from;
  while (isDigit(at)) at++;
  return at;
}

/** Whether "out" or "err" is here. */
export function isStreamName(at: usize): bool {
  const letters = load<u32>(at) & 0xffffff;
  return letters === 0x74756f || letters === 0x727265;
}

/** Makes a pattern of this record's value and the gaps that were added. */
export function learnPattern(kind: i32, record: usize): void {
  for (let at = 0; at < RECORD_WORDS * 4; at += 8) store<u64>(model + at, load<u64>(record + at));
  patternKind = kind;
}

/** Many events in a row have the same time. */
function readTime(at: usize, record: usize): usize {
  // The byte after it shows that the number ends there.
  if (timeBytes === 0 || !same(at, timeAt, timeBytes + 1)) {
    const end = readNumber(at);
    if (end === 0) return 0;
    timeAt = at;
    timeBytes = u32(end - at);
    time = number;
  }
  store<f64>(record + RECORD_TIME * 4, time);
  return at + timeBytes;
}

/** Returns the end of what fills a gap of this kind, or 0 if nothing does. */
function readGap(kind: i32, at: usize, record: usize): usize {
  if (kind === GAP_JSON_EVENT) return matchString(at, record);
  if (kind === GAP_EVENT) return matchEvent(at, record);
  if (kind === GAP_JSON_TIME) return readTime(at, record);
  if (kind === GAP_JSON_NUMBER) return readNumber(at);
  if (kind === GAP_ESCAPED_EVENT || kind === GAP_TWICE_ESCAPED_EVENT)
    return matchEscaped(at, record, kind === GAP_TWICE_ESCAPED_EVENT);
  if (kind === GAP_DIGITS) return isDigit(at) ? pastDigits(at) : 0;
  if (kind === GAP_STREAM) return isStreamName(at) ? at + 3 : 0;
  if (kind === GAP_TIME) store<f64>(record + RECORD_TIME * 4, f64(load<u64>(at) / 1_000_000));
  return at + LOW_TIME_BYTES;
}

/** If the value that starts here follows the pattern and holds an intact event, fills the record and returns its end; else 0. */
export function matchPattern(kind: i32, from: usize, record: usize): usize {
  if (kind !== patternKind) return 0;
  store<f64>(record + RECORD_TIME * 4, load<f64>(model + RECORD_TIME * 4));
  // The starts and ends of the two watched values. Each moves as the fixed part that it touches does.
  const modelSpans = v128.load(model + RECORD_TIME_SPAN * 4);
  let spans = modelSpans;
  let at = from;
  let part = word(model, RECORD_START);
  for (let index = 0; ; index++) {
    const gap = gaps + index * GAP_BYTES;
    const partEnd = index < gapCount ? word(gap, START) : word(model, RECORD_END);
    if (!same(at, part, partEnd - part)) return 0;
    const isInPart = i32x4.le_u(i32x4.sub(modelSpans, i32x4.splat(part)), i32x4.splat(partEnd - part));
    spans = v128.bitselect(i32x4.add(modelSpans, i32x4.splat(u32(at) - part)), spans, isInPart);
    at += partEnd - part;
    if (index === gapCount) break;
    at = readGap(word(gap, KIND), at, record);
    if (at === 0) return 0;
    part = word(gap, END);
  }
  const formId = word(record, RECORD_FORM);
  if (i32(word(model, RECORD_FORM)) < UNMATCHED) setWord(record, RECORD_FORM, UNPROVEN - formId);
  else if (formId === word(model, RECORD_FORM)) setWord(record, RECORD_FIELDS, word(model, RECORD_FIELDS));
  else if (word(formAt(formId), FORM_FIELDS) !== 0) return 0;
  v128.store(record + RECORD_TIME_SPAN * 4, spans);
  setWord(record, RECORD_BODY, word(model, RECORD_BODY));
  setWord(record, RECORD_START, u32(from));
  setWord(record, RECORD_END, u32(at));
  setWord(record, RECORD_MATCHED_BY, BY_PATTERN);
  return at;
}
