// Offsets that the codec and its host share, in 32-bit words. Both compilers read this file.

/** A form: (address, length) of each fixed text, and the length of the seeded body. */
export const FORM_HEAD = 0;
export const FORM_LEAD = 2;
export const FORM_TAIL = 4;
/** 1 if the codec can verify it: it has no head or tail, or it is a line of JSON. */
export const FORM_IS_MATCHABLE = 6;
/** 0, or the address of a list: (address, length) of each name, and the address of a list of its values' JSON. */
export const FORM_FIELDS = 7;
export const FORM_BODY_BYTES = 8;
/** 1 if the text may hold a byte that a JSON string has to escape. */
export const FORM_NEEDS_ESCAPES = 9;
/** 1 if its events are only counted, so that a record may stand for many. */
export const FORM_IS_COUNTED = 10;
/** 1 if its body comes before its marker. */
export const FORM_MARKER_LAST = 11;
/** The address of a form whose texts are as JSON.stringify writes this one's; 0 if a body may need an escape. */
export const FORM_IN_JSON = 12;
export const FORM_WORDS = 16;

/** A record: what the codec learned of one line or JSON value. */
export const RECORD_START = 0;
export const RECORD_END = 1;
/** The form of the one intact event in it, UNMATCHED, or UNPROVEN less that form. */
export const RECORD_FORM = 2;
export const RECORD_LANE = 3;
export const RECORD_NUMBER = 4;
export const RECORD_TICK = 5;
/** The total length of the events that the record covers. */
export const RECORD_TEXT_BYTES = 6;
/** One of the BODY_ values, for the watched body key. */
export const RECORD_BODY = 7;
/** Two words: the watched time key's value as a double, if it is a plain decimal number, quoted or not; else NaN. */
export const RECORD_TIME = 8;
/** Two words each: where the watched keys' values start and end, in UNMATCHED records too. The start is 0 if absent. */
export const RECORD_TIME_SPAN = 10;
export const RECORD_BODY_SPAN = 12;
/** How many events the record covers (consecutive, of one form and lane), and the last one's tick. */
export const RECORD_COUNT = 14;
export const RECORD_LAST_TICK = 15;
/** 0, or one of the FIELDS_ values: where the form's fields were found. */
export const RECORD_FIELDS = 16;
/** One of the BY_ values. */
export const RECORD_MATCHED_BY = 17;
/** Of an unproven record: how many bytes its event loses when the string that holds it is unescaped. */
export const RECORD_ESCAPE_BYTES = 18;
export const RECORD_WORDS = 20;

export const UNMATCHED = -1;
/**
 * The value holds the bytes of one intact event, but only a parser can tell whether they are an event there: they are
 * in JSON inside a string, or beside escapes that could hide another. Its repeats share that answer.
 */
export const UNPROVEN = -2;
export const BODY_ABSENT = 0;
export const BODY_OTHER = 1;
export const BODY_IS_EVENT = 2;
export const BODY_HOLDS_EVENT = 3;
export const FIELDS_AS_MEMBERS = 1;
export const FIELDS_AS_ATTRIBUTE = 2;

/** It was read in full; or it repeats the one before but for its event and times; or it is lines of events alone. */
export const BY_READING = 0;
export const BY_PATTERN = 1;
export const BY_LINES = 2;

/** What values a pattern is of: none, JSON, JSON without a line end, or messages in protobuf. */
export const PATTERN_NONE = 0;
export const PATTERN_JSON = 1;
export const PATTERN_JSON_IN_LINE = 2;
export const PATTERN_PROTOBUF = 3;

/** What may differ in a pattern. In JSON: an event and its closing quote, or a watched number. */
export const GAP_JSON_EVENT = 1;
export const GAP_JSON_TIME = 2;
export const GAP_JSON_NUMBER = 3;
/** In protobuf: an event, or the low bytes of a time in nanoseconds, which is the record's time or is not. */
export const GAP_EVENT = 4;
export const GAP_TIME = 5;
export const GAP_OTHER_TIME = 6;
/** In an unproven value: an event that is escaped once, or twice. */
export const GAP_ESCAPED_EVENT = 7;
export const GAP_TWICE_ESCAPED_EVENT = 8;
/** In any JSON: the digits after a decimal point, or "out" and "err" after "std". */
export const GAP_DIGITS = 9;
export const GAP_STREAM = 10;
export const LOW_TIME_BYTES = 6;

export const MARKER_BYTES = 32;
export const TAG_BYTES = 12;
/** JSON nested deeper than this counts as invalid. */
export const MAX_DEPTH = 128;
