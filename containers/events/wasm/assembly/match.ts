// Tells whether a text is an intact event, by deriving the event that its marker names.

import { same } from "./bytes";
import {
  body,
  bodyLength,
  derive,
  formAt,
  formCount,
  formMask,
  laneOf,
  markerEnd,
  markerStart,
  pack,
  setWord,
  TAG_KEY,
  tag,
  word,
} from "./event";
import {
  BY_LINES,
  BY_READING,
  FORM_HEAD,
  FORM_IS_COUNTED,
  FORM_IS_MATCHABLE,
  FORM_LEAD,
  FORM_TAIL,
  MARKER_BYTES,
  RECORD_COUNT,
  RECORD_FIELDS,
  RECORD_FORM,
  RECORD_LANE,
  RECORD_LAST_TICK,
  RECORD_MATCHED_BY,
  RECORD_NUMBER,
  RECORD_TEXT_BYTES,
  RECORD_TICK,
  TAG_BYTES,
} from "./layout";

/** "weir", as a little-endian word. */
const MAGIC: u32 = 0x72696577;
export const OPEN_OBJECT = 123;

/** Where the marker is in an event that is a line of JSON: as it is sent, escaped once, and escaped twice. */
let jsonHeadBytes: usize = 0;
export let escapedJsonHeadBytes: usize = 0;
export let twiceEscapedJsonHeadBytes: usize = 0;

export function setJsonHead(bytes: usize, escapedBytes: usize, twiceEscapedBytes: usize): void {
  jsonHeadBytes = bytes;
  escapedJsonHeadBytes = escapedBytes;
  twiceEscapedJsonHeadBytes = twiceEscapedBytes;
}

/** Parses eight hex digits. Other bytes give an arbitrary number, which the later comparison rejects. */
function readHex(at: usize): u32 {
  const digits = load<u64>(at);
  const ones = (u64(0x01010101) << 32) | 0x01010101;
  let x = (digits & (ones * 15)) + ((digits >> 6) & ones) * 9;
  x = ((x << 4) | (x >> 8)) & ((u64(0x00ff00ff) << 32) | 0x00ff00ff);
  x = ((x << 8) | (x >> 16)) & ((u64(0xffff) << 32) | 0xffff);
  return u32((x << 16) | (x >> 32));
}

/** If a marker may start here, fills the record, derives its event and returns the address of its form; else 0. */
export function readMarker(at: usize, record: usize): usize {
  if (load<u32>(at) !== MAGIC) return 0;
  const laneAndForm = readHex(at + 5) >> 16;
  const formId = laneAndForm & formMask;
  const form = formAt(formId);
  if (formId >= formCount || !word(form, FORM_IS_MATCHABLE)) return 0;
  const number = readHex(at + 14);
  const tick = readHex(at + 23);
  derive(laneAndForm, number, tick);
  setWord(record, RECORD_FORM, formId);
  setWord(record, RECORD_LANE, laneOf(laneAndForm));
  setWord(record, RECORD_NUMBER, number);
  setWord(record, RECORD_TICK, tick);
  setWord(record, RECORD_COUNT, 1);
  setWord(record, RECORD_FIELDS, 0);
  setWord(record, RECORD_MATCHED_BY, BY_READING);
  setWord(record, RECORD_LAST_TICK, tick);
  const fixedBytes = word(form, FORM_HEAD + 1) + word(form, FORM_LEAD + 1) + word(form, FORM_TAIL + 1);
  setWord(record, RECORD_TEXT_BYTES, MARKER_BYTES + fixedBytes + bodyLength(form) + TAG_BYTES);
  return form;
}

/** If one of the form's fixed texts starts here, returns its end; else 0. */
function pastText(at: usize, form: usize, field: i32): usize {
  const length = word(form, field + 1);
  return length === 0 || same(at, word(form, field), length) ? at + length : 0;
}

/** If the text here matches the derived event byte for byte, returns its end; else 0. */
export function matchBytes(from: usize, form: usize): usize {
  const at = pastText(from, form, FORM_HEAD);
  if (at === 0) return 0;
  if (v128.any_true(v128.or(v128.xor(v128.load(at), markerStart), v128.xor(v128.load(at, 16), markerEnd)))) return 0;
  const start = pastText(at + MARKER_BYTES, form, FORM_LEAD);
  const bodyBytes = bodyLength(form);
  if (start === 0 || !same(start, body, bodyBytes)) return 0;
  const end = start + bodyBytes;
  return load<u32>(end) === TAG_KEY && load<u64>(end, 4) === tag ? pastText(end + TAG_BYTES, form, FORM_TAIL) : 0;
}

/** If an intact event starts here, whatever follows it, fills the record and returns its end; else 0. */
export function matchEvent(at: usize, record: usize): usize {
  const form = readMarker(load<u8>(at) === OPEN_OBJECT ? at + jsonHeadBytes : at, record);
  return form === 0 ? 0 : matchBytes(at, form);
}

function pastLineEnd(at: usize): usize {
  if (load<u8>(at) === 10) return at + 1;
  return load<u16>(at) === 0x0a0d ? at + 2 : 0;
}

/**
 * If the line that starts here is one intact event, fills the record for it and for the intact lines that continue its
 * numbers, and returns the start of the line after them; else 0.
 */
export function matchLines(from: usize, record: usize): usize {
  const firstEnd = matchEvent(from, record);
  let at: usize = firstEnd === 0 ? 0 : pastLineEnd(firstEnd);
  if (at === 0) return 0;
  setWord(record, RECORD_MATCHED_BY, BY_LINES);
  const form = formAt(word(record, RECORD_FORM));
  if (!word(form, FORM_IS_COUNTED)) return at;
  const laneAndForm = pack(word(record, RECORD_LANE), word(record, RECORD_FORM));
  const tickOffset = word(form, FORM_HEAD + 1) + 23;
  for (let number = word(record, RECORD_NUMBER) + 1; number !== 0; number++) {
    const tick = readHex(at + tickOffset);
    derive(laneAndForm, number, tick);
    const end = matchBytes(at, form);
    const next: usize = end === 0 ? 0 : pastLineEnd(end);
    if (next === 0) break;
    setWord(record, RECORD_TEXT_BYTES, word(record, RECORD_TEXT_BYTES) + u32(end - at));
    at = next;
    setWord(record, RECORD_COUNT, word(record, RECORD_COUNT) + 1);
    setWord(record, RECORD_LAST_TICK, tick);
  }
  return at;
}

/** Whether this text is one intact event, with or without its line end. If so, the record is filled. */
export function matchText(at: usize, length: u32, record: usize): bool {
  const end: usize = length < u32(MARKER_BYTES) ? 0 : matchEvent(at, record);
  return end !== 0 && (end === at + length || pastLineEnd(end) === at + length);
}
