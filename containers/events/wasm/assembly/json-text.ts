// JSON's strings and numbers.

import { expected, formAt, setWord, word, write, writeDerived } from "./event";
import {
  FORM_IN_JSON,
  FORM_NEEDS_ESCAPES,
  RECORD_ESCAPE_BYTES,
  RECORD_FORM,
  RECORD_LANE,
  RECORD_NUMBER,
  RECORD_TEXT_BYTES,
  RECORD_TICK,
} from "./layout";
import { escapedJsonHeadBytes, matchBytes, OPEN_OBJECT, readMarker, twiceEscapedJsonHeadBytes } from "./match";

export const QUOTE = 34;
export const BACKSLASH = 92;

export function byte(at: usize): i32 {
  return load<u8>(at);
}

/** A bit for each of the next 16 bytes that a JSON string has to escape: quotes, backslashes and control characters. */
export function specialBits(at: usize): i32 {
  const bytes = v128.load(at);
  const ends = v128.or(i8x16.eq(bytes, i8x16.splat(i8(QUOTE))), i8x16.eq(bytes, i8x16.splat(i8(BACKSLASH))));
  return i8x16.bitmask(v128.or(ends, i8x16.lt_u(bytes, i8x16.splat(32))));
}

/** The length of this UTF-8 text as JSON.stringify writes it, without the quotes. */
export function escapedBytes(from: usize, length: u32): u32 {
  let bytes = length;
  for (let at: u32 = 0; at < length; at += 16) {
    let found = specialBits(from + at);
    if (length - at < 16) found &= (1 << (length - at)) - 1;
    for (; found !== 0; found &= found - 1) {
      const c = byte(from + at + ctz(found));
      bytes += c >= 32 || (c >= 8 && c <= 13 && c !== 11) ? 1 : 5;
    }
  }
  return bytes;
}

/** The same for the event of a record. */
export function escapedEventBytes(record: usize): u32 {
  const formId = word(record, RECORD_FORM);
  const textBytes = word(record, RECORD_TEXT_BYTES);
  if (!word(formAt(formId), FORM_NEEDS_ESCAPES)) return textBytes;
  write(expected, formId, word(record, RECORD_LANE), word(record, RECORD_NUMBER), word(record, RECORD_TICK));
  return escapedBytes(expected, textBytes);
}

/** The code unit for which an escape stands, by its letter and what follows that, or -1. */
function unescaped(letter: i32, digits: usize): i32 {
  if (letter === QUOTE || letter === BACKSLASH || letter === 47) return letter;
  if (letter !== 117)
    return letter === 110
      ? 10
      : letter === 116
        ? 9
        : letter === 114
          ? 13
          : letter === 98
            ? 8
            : letter === 102
              ? 12
              : -1;
  let code = 0;
  for (let i = 0; i < 4; i++) {
    const digit = byte(digits + i);
    if (u32(digit - 48) < 10) code = (code << 4) | (digit - 48);
    else if (u32((digit | 32) - 97) < 6) code = (code << 4) | ((digit | 32) - 87);
    else return -1;
  }
  return code;
}

/** The code unit for which the escape at this backslash stands, or -1. */
export function escapeAt(at: usize): i32 {
  return unescaped(byte(at + 1), at + 2);
}

export function escapeBytes(at: usize): usize {
  return byte(at + 1) === 117 ? 6 : 2;
}

/** If one intact event starts here, inside a string or inside a string of JSON in a string, returns its end; else 0. */
export function matchEscaped(from: usize, record: usize, isTwice: bool): usize {
  const headBytes = isTwice ? twiceEscapedJsonHeadBytes : escapedJsonHeadBytes;
  const form = readMarker(byte(from) === OPEN_OBJECT ? from + headBytes : from, record);
  if (form === 0) return 0;
  const usual = isTwice && word(form, FORM_NEEDS_ESCAPES) ? 0 : word(form, FORM_IN_JSON);
  const usualEnd: usize = usual === 0 ? 0 : matchBytes(from, usual);
  if (usualEnd === 0) return matchAnyEscapes(from, form, record, isTwice);
  setWord(record, RECORD_ESCAPE_BYTES, u32(usualEnd - from) - word(record, RECORD_TEXT_BYTES));
  return usualEnd;
}

function matchAnyEscapes(from: usize, form: usize, record: usize, isTwice: bool): usize {
  const end = writeDerived(expected, form);
  store<u8>(end, 0);
  let at = from;
  let want = expected;
  let escapes: usize = 0;
  while (true) {
    const stops = i8x16.bitmask(i8x16.ne(v128.load(at), v128.load(want))) | specialBits(at);
    if (stops === 0) {
      at += 16;
      want += 16;
      continue;
    }
    at += ctz(stops);
    want += ctz(stops);
    if (want === end) break;
    if (byte(at) !== BACKSLASH || byte(want) > 127) return 0;
    let code = escapeAt(at);
    escapes += escapeBytes(at) - 1;
    at += escapeBytes(at);
    if (isTwice && code === BACKSLASH) {
      // The letter of the inner escape may be escaped itself, as a quote has to be.
      if (byte(at) === QUOTE) return 0;
      const letter = byte(at) === BACKSLASH ? escapeAt(at) : byte(at);
      const letterBytes: usize = byte(at) === BACKSLASH ? escapeBytes(at) : 1;
      escapes += letterBytes - 1;
      code = unescaped(letter, at + letterBytes);
      at += letterBytes + (letter === 117 ? 4 : 0);
    } else if (isTwice && (code === QUOTE || code < 32)) return 0;
    if (code !== byte(want++)) return 0;
  }
  setWord(record, RECORD_ESCAPE_BYTES, u32(escapes));
  return at;
}

/** If the string that starts here is one intact event, returns its end; else 0. */
export function matchString(from: usize, record: usize): usize {
  const end = matchEscaped(from, record, false);
  return end !== 0 && byte(end) === QUOTE ? end + 1 : 0;
}

export function isDigit(at: usize): bool {
  return u32(byte(at) - 48) < 10;
}

/** The last number read; NaN if one division cannot convert it to a double exactly. */
export let number: f64 = NaN;

export function readNumber(from: usize): usize {
  let at = byte(from) === 45 ? from + 1 : from;
  let exact = at === from;
  let mantissa: u64 = 0;
  let divisor: f64 = 1;
  if (!isDigit(at)) return 0;
  if (byte(at) === 48) at++;
  else for (; isDigit(at); at++) mantissa = mantissa * 10 + byte(at) - 48;
  if (byte(at) === 46) {
    if (!isDigit(++at)) return 0;
    for (; isDigit(at); at++, divisor *= 10) mantissa = mantissa * 10 + byte(at) - 48;
  }
  if ((byte(at) | 32) === 101) {
    exact = false;
    at += byte(at + 1) === 43 || byte(at + 1) === 45 ? 2 : 1;
    if (!isDigit(at)) return 0;
    while (isDigit(at)) at++;
  }
  number = exact && at - from <= 18 && mantissa <= u64(1) << 53 ? f64(mantissa) / divisor : NaN;
  return at;
}
