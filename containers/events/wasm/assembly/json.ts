// Validates one JSON value as strictly as JSON.parse, and looks for an event in it. It reports a match only if the
// value has exactly one marker, in a string that is the intact event. Anything else is for the slow path.

import { same } from "./bytes";
import { formAt, setWord, word } from "./event";
import { forgetMembers, hasFields, memberCount, noteMember } from "./fields";
import {
  BACKSLASH,
  byte,
  escapeAt,
  escapeBytes,
  isDigit,
  matchEscaped,
  matchString,
  number,
  QUOTE,
  readNumber,
  specialBits,
} from "./json-text";
import {
  BODY_ABSENT,
  BODY_HOLDS_EVENT,
  BODY_IS_EVENT,
  BODY_OTHER,
  FIELDS_AS_MEMBERS,
  FORM_FIELDS,
  GAP_ESCAPED_EVENT,
  GAP_JSON_EVENT,
  GAP_JSON_NUMBER,
  GAP_JSON_TIME,
  GAP_TWICE_ESCAPED_EVENT,
  MAX_DEPTH,
  PATTERN_JSON,
  PATTERN_JSON_IN_LINE,
  RECORD_BODY,
  RECORD_BODY_SPAN,
  RECORD_END,
  RECORD_FIELDS,
  RECORD_FORM,
  RECORD_START,
  RECORD_TIME,
  RECORD_TIME_SPAN,
  UNMATCHED,
  UNPROVEN,
} from "./layout";
import { OPEN_OBJECT, twiceEscapedJsonHeadBytes } from "./match";
import { addGap, forgetPattern, learnPattern, matchPattern } from "./pattern";
import { addVaryingGaps } from "./varying";

/** For each depth, the address and length of the key that leads to the event. */
const path = memory.data((MAX_DEPTH + 1) * 8);

let timeKey: usize = 0;
let timeKeyBytes: usize = 0;
let bodyKey: usize = 0;
let bodyKeyBytes: usize = 0;

let record: usize = 0;
let newline = 10;
let needsProof = false;
let hasOtherMarker = false;
let escaped = false;
/** The event's text, without quotes. */
let eventAt: usize = 0;
let eventEnd: usize = 0;
let eventDepth = 0;
let isEscapedTwice = false;
let repeatsExactly = false;

/** With `true`, a repeat differs only in its event and its watched values, and so has the same size otherwise. */
export function setExactRepeats(isExact: bool): void {
  repeatsExactly = isExact;
}

/** Names the two top-level keys whose values a record describes. */
export function watchKeys(time: usize, timeBytes: usize, body: usize, bodyBytes: usize): void {
  timeKey = time;
  timeKeyBytes = timeBytes;
  bodyKey = body;
  bodyKeyBytes = bodyBytes;
  forgetPattern();
}

function skipSpace(from: usize): usize {
  let at = from;
  for (let c = byte(at); c <= 32 && (c === 32 || c === 9 || c === 13 || c === newline); c = byte(at)) at++;
  return at;
}

function equal(a: usize, aBytes: usize, b: usize, bBytes: usize): bool {
  return aBytes === bBytes && same(a, b, u32(aBytes));
}

function dashesAt(at: usize): v128 {
  return i8x16.eq(v128.load(at), i8x16.splat(45));
}

/** If this marker, in the string that starts at `string`, is of the value's first event, returns the event's end; else 0. */
function readEmbedded(marker: usize, string: usize): usize {
  if (eventAt !== 0) return 0;
  isEscapedTwice = byte(string) === OPEN_OBJECT;
  const head = marker - twiceEscapedJsonHeadBytes;
  let start = marker;
  let end = matchEscaped(start, record, isEscapedTwice);
  if (end === 0 && isEscapedTwice && head > string) {
    start = head;
    end = matchEscaped(start, record, true);
  }
  if (end === 0) return 0;
  eventAt = start;
  eventEnd = end;
  needsProof = true;
  return end;
}

function skipString(from: usize): usize {
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const plain = min(ctz(specialBits(at)), 16);
    const we = v128.and(i8x16.eq(bytes, i8x16.splat(119)), i8x16.eq(v128.load(at + 1), i8x16.splat(101)));
    // Where a marker has its dashes. Weir's folders and host names, which shippers add to events, start as one does.
    const dashes = v128.and(v128.and(dashesAt(at + 4), dashesAt(at + 13)), dashesAt(at + 22));
    const marker = ctz(i8x16.bitmask(v128.and(we, dashes)));
    const embeddedEnd: usize = marker < plain ? readEmbedded(at + marker, from) : 0;
    if (embeddedEnd !== 0) {
      at = embeddedEnd;
      continue;
    }
    if (marker < plain) hasOtherMarker = true;
    at += plain;
    if (plain === 16) continue;
    if (byte(at) === QUOTE) return at + 1;
    if (byte(at) !== BACKSLASH || escapeAt(at) < 0) return 0;
    escaped = true;
    // A Unicode escape or an escaped backslash could hide a marker, at this level of encoding or the next.
    if (byte(at + 1) === 117 || byte(at + 1) === BACKSLASH) needsProof = true;
    at += escapeBytes(at);
  }
}

/** JSON.parse keeps the last of two equal keys, so a key that repeats one above the event may hide it. */
function noteKey(key: usize, bytes: usize, depth: i32): void {
  if (eventAt === 0) {
    store<u32>(path + depth * 8, key);
    store<u32>(path + depth * 8, bytes, 4);
  }
  for (let d = 1; d <= eventDepth; d++) {
    if (equal(key, bytes, load<u32>(path + d * 8), load<u32>(path + d * 8, 4))) needsProof = true;
  }
}

/** Whether a key that has escapes stands for this ASCII name. */
function spells(key: usize, name: usize, nameBytes: usize): bool {
  let at = key;
  for (let i: usize = 0; i < nameBytes; i++) {
    const isEscape = byte(at) === BACKSLASH;
    if ((isEscape ? escapeAt(at) : byte(at)) !== byte(name + i)) return false;
    at += isEscape ? escapeBytes(at) : 1;
  }
  return byte(at) === QUOTE;
}

function setSpan(field: i32, start: usize, end: usize): void {
  setWord(record, field, u32(start));
  setWord(record, field + 1, u32(end));
}

function readMember(from: usize, depth: i32): usize {
  if (byte(from) !== QUOTE) return 0;
  const key = from + 1;
  escaped = false;
  const keyEnd = skipString(key);
  if (keyEnd === 0) return 0;
  const keyEscaped = escaped;
  if (keyEscaped) needsProof = true;
  const keyBytes = keyEnd - 1 - key;
  noteKey(key, keyBytes, depth);
  const colon = skipSpace(keyEnd);
  if (byte(colon) !== 58) return 0;
  const value = skipSpace(colon + 1);
  const end = readValue(value, depth);
  noteMember(key, keyBytes, value, end);
  if (depth > 1) return end;
  if (keyEscaped ? spells(key, timeKey, timeKeyBytes) : equal(key, keyBytes, timeKey, timeKeyBytes)) {
    const isNumber = isDigit(value) || (byte(value) === QUOTE && readNumber(value + 1) === end - 1);
    store<f64>(record + RECORD_TIME * 4, isNumber ? number : NaN);
    setSpan(RECORD_TIME_SPAN, value, end);
  } else if (keyEscaped ? spells(key, bodyKey, bodyKeyBytes) : equal(key, keyBytes, bodyKey, bodyKeyBytes)) {
    setSpan(RECORD_BODY_SPAN, value, end);
    const isEvent = eventAt === value + 1 && eventEnd === end - 1;
    setWord(record, RECORD_BODY, isEvent ? BODY_IS_EVENT : eventAt > value ? BODY_HOLDS_EVENT : BODY_OTHER);
  }
  return end;
}

function readContainer(from: usize, depth: i32): usize {
  if (depth > MAX_DEPTH) return 0;
  const isObject = byte(from) === OPEN_OBJECT;
  const closer = byte(from) + 2;
  if (!isObject && eventAt === 0) store<u32>(path + depth * 8, -1, 4);
  let at = skipSpace(from + 1);
  if (byte(at) === closer) return at + 1;
  const firstMember = memberCount;
  while (true) {
    at = isObject ? readMember(at, depth) : readValue(at, depth);
    if (at === 0) return 0;
    at = skipSpace(at);
    if (byte(at) !== 44) break;
    at = skipSpace(at + 1);
  }
  if (eventAt > from && hasFields(word(formAt(word(record, RECORD_FORM)), FORM_FIELDS), firstMember)) {
    setWord(record, RECORD_FIELDS, FIELDS_AS_MEMBERS);
  }
  forgetMembers(firstMember);
  return byte(at) === closer ? at + 1 : 0;
}

function readValue(at: usize, depth: i32): usize {
  const c = byte(at);
  if (c === QUOTE) {
    const end = eventAt === 0 ? matchString(at + 1, record) : 0;
    if (end === 0) return skipString(at + 1);
    eventAt = at + 1;
    eventEnd = end - 1;
    isEscapedTwice = false;
    eventDepth = depth;
    return end;
  }
  if (c === OPEN_OBJECT || c === 91) return readContainer(at, depth + 1);
  // "true", "null" and "fals", as little-endian words.
  const letters = load<u32>(at);
  if (letters === 0x65757274 || letters === 0x6c6c756e) return at + 4;
  if (letters === 0x736c6166) return byte(at + 4) === 101 ? at + 5 : 0;
  return readNumber(at);
}

/** Lets a watched key's value differ, if it is a number, quoted or not. */
function addNumberGap(span: i32, gap: i32): void {
  const quotes = word(record, span) !== 0 && byte(word(record, span)) === QUOTE ? 1 : 0;
  const start = word(record, span) + quotes;
  const end = word(record, span + 1) - quotes;
  if (start !== 0 && readNumber(start) === end) addGap(start, end, gap);
}

function learn(kind: i32, start: usize, end: usize): void {
  const hasFields = word(formAt(word(record, RECORD_FORM)), FORM_FIELDS) !== 0;
  if (needsProof) {
    addGap(eventAt, eventEnd, isEscapedTwice ? GAP_TWICE_ESCAPED_EVENT : GAP_ESCAPED_EVENT);
    setWord(record, RECORD_FORM, UNPROVEN - word(record, RECORD_FORM));
    setWord(record, RECORD_FIELDS, 0);
  } else addGap(eventAt, eventEnd + 1, GAP_JSON_EVENT);
  addNumberGap(RECORD_TIME_SPAN, GAP_JSON_TIME);
  addNumberGap(RECORD_BODY_SPAN, GAP_JSON_NUMBER);
  // A transform's fields have to be just as they were checked.
  if (!repeatsExactly && !hasFields) {
    addVaryingGaps(start, eventAt);
    addVaryingGaps(eventEnd, end);
  }
  learnPattern(kind, record);
}

/** Fills the record for the value that starts here and returns its end, or 0 if it is not valid JSON. */
export function walk(at: usize, into: usize, withinLine: bool): usize {
  const kind = withinLine ? PATTERN_JSON_IN_LINE : PATTERN_JSON;
  const repeatEnd = matchPattern(kind, at, into);
  if (repeatEnd !== 0) return repeatEnd;
  forgetPattern();
  record = into;
  newline = withinLine ? -1 : 10;
  needsProof = false;
  hasOtherMarker = false;
  eventAt = 0;
  eventDepth = 0;
  forgetMembers(0);
  setWord(record, RECORD_BODY, BODY_ABSENT);
  store<f64>(record + RECORD_TIME * 4, NaN);
  setSpan(RECORD_TIME_SPAN, 0, 0);
  setSpan(RECORD_BODY_SPAN, 0, 0);
  const end = readValue(at, 0);
  setWord(record, RECORD_START, u32(at));
  setWord(record, RECORD_END, u32(end));
  if (hasOtherMarker || eventAt === 0 || end === 0) setWord(record, RECORD_FORM, UNMATCHED);
  else if (needsProof || byte(at) === OPEN_OBJECT) learn(kind, at, end);
  return end;
}
