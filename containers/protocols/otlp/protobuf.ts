import { isUtf8 } from "node:buffer";
import protobuf from "protobufjs";
import {
  FIELDS_AS_ATTRIBUTE,
  GAP_EVENT,
  GAP_OTHER_TIME,
  GAP_TIME,
  LOW_TIME_BYTES,
  PATTERN_PROTOBUF,
  RECORD_END,
  RECORD_FIELDS,
  RECORD_START,
  RECORD_TEXT_BYTES,
} from "../../events/wasm/assembly/layout.ts";
import type { Entries } from "../../receiver/entries.ts";
import { ADDED_ATTRIBUTE } from "../../transforms/add-attribute.ts";
import { type Fields, MalformedOtlp, SCALAR_BYTES, SizeCounter, type Split } from "./request.ts";
import { messageType, RECORD_FIELD } from "./schema.ts";
import { Values } from "./values.ts";
import { DELIMITED, expectType, FIXED32, FIXED64, isUsualTime, VARINT, Wire } from "./wire.ts";

/** The deepest nesting within a body, attribute, resource or scope. Protobuf's libraries allow 100 levels in total. */
export const DEPTH_CAP = 96;

/** By field number: the wire type of a string or a scalar, or the layout of a nested message. */
type Layout = (Layout | number | undefined)[];

const layouts = new Map<protobuf.Type, Layout>();

function layoutOf(type: protobuf.Type): Layout {
  const layout = layouts.get(type) ?? [];
  if (layouts.has(type)) return layout;
  layouts.set(type, layout);
  for (const { id, resolvedType, type: name } of type.fieldsArray) {
    if (resolvedType instanceof protobuf.Type) layout[id] = layoutOf(resolvedType);
    else layout[id] = name === "string" || name === "bytes" ? DELIMITED : name === "double" ? FIXED64 : VARINT;
  }
  return layout;
}

const RESOURCE = layoutOf(messageType("Resource"));
const SCOPE = layoutOf(messageType("Scope"));
const KEY_VALUE = layoutOf(messageType("KeyValue"));
const ANY_VALUE = layoutOf(messageType("AnyValue"));
const LOG_RECORD = messageType("LogRecord");
const ARRAY_VALUE = layoutOf(messageType("ArrayValue"));
const MAP_VALUE = layoutOf(messageType("KeyValueList"));
const { TIME, SEVERITY_NUMBER, SEVERITY_TEXT, BODY, ATTRIBUTES, FLAGS, TRACE_ID, SPAN_ID, OBSERVED_TIME, EVENT_NAME } =
  RECORD_FIELD;
const [ORIGIN, CHILDREN, SCHEMA_URL] = [1, 2, 3];
const encodePair = (pair: object) => messageType("KeyValue").encode(pair).finish();
const [ADDED_KEY, ADDED_VALUE] = [
  encodePair({ key: ADDED_ATTRIBUTE.name }),
  encodePair({ value: { stringValue: ADDED_ATTRIBUTE.value } }),
];
/** The attribute that `add-attribute` adds. The Collector writes a message's fields last to first. */
const [ADDED, ADDED_REVERSED] = [Buffer.concat([ADDED_KEY, ADDED_VALUE]), Buffer.concat([ADDED_VALUE, ADDED_KEY])];
const ADDED_NAME = Buffer.from(ADDED_ATTRIBUTE.name);
const ADDED_BYTES = ADDED_NAME.length + ADDED_ATTRIBUTE.value.length;
const [W, DASH, BACKSLASH, U] = Buffer.from("w-\\u");

/** Makes an entry of each log record in the loaded body, which is checked in full but stays where it is. */
export function splitProtobuf(entries: Entries, mostParts: number): Split {
  const walker = new Walker(entries, mostParts);
  const recordAt = (index: number) => LOG_RECORD.decode(entries.raw(index)) as unknown as Fields;
  const decode = (index: number) => {
    const record = recordAt(index);
    const values = new Values();
    return { body: values.any(record.body, "body"), attributes: values.attributes(record.attributes) };
  };
  entries.decodeWith(decode, () => walker.origins());
  return walker.request().split(recordAt, true);
}

class Walker extends Wire {
  readonly #entries: Entries;
  readonly #counter: SizeCounter;
  readonly #origins: { layout: Layout; start: number; end: number }[] = [];
  #mayHoldMarker = false;
  /** The record has the added attribute, and nothing after it that could replace it. */
  #hasAdded = false;
  /** What the record that the codec's pattern is of holds beside its event. */
  #model = { otherBytes: 0, parts: 0 };

  constructor(entries: Entries, mostParts: number) {
    super(entries.codec.bytes, entries.start, mostParts);
    this.#entries = entries;
    this.#counter = new SizeCounter(entries);
  }

  /** The attributes of each resource and scope that was read. */
  origins(): Fields[] {
    return this.#origins.map(({ layout, start, end }) => {
      const origin = messageType(layout === SCOPE ? "Scope" : "Resource").decode(this.bytes.subarray(start, end));
      return new Values().attributes((origin as unknown as Fields).attributes);
    });
  }

  request(): SizeCounter {
    const { end } = this.#entries;
    while (this.at < end) {
      const tag = this.tag(end);
      if (tag >>> 3 === 1) this.#group(RESOURCE, this.enter(tag, end));
      else this.skip(tag, end);
    }
    return this.#counter;
  }

  /** ResourceLogs and ScopeLogs are alike. */
  #group(origin: Layout, end: number): void {
    /** The start and the end of each. */
    const headFields: number[] = [];
    let originBytes = 0;
    while (this.at < end) {
      const fieldStart = this.at;
      const tag = this.tag(end);
      if (tag >>> 3 === ORIGIN) {
        const originEnd = this.enter(tag, end);
        const start = this.at;
        originBytes += this.#measure(origin, originEnd, 1);
        if (originEnd > start) this.#origins.push({ layout: origin, start, end: originEnd });
      } else if (tag >>> 3 === SCHEMA_URL) originBytes += this.#skipBytes(tag, end);
      else if (tag >>> 3 !== CHILDREN) this.skip(tag, end);
      else if (origin === SCOPE) {
        const recordEnd = this.enter(tag, end);
        if (!this.#repeat(recordEnd)) this.#record(recordEnd);
      } else this.#group(SCOPE, this.enter(tag, end));
      if (tag >>> 3 === ORIGIN || tag >>> 3 === SCHEMA_URL) headFields.push(fieldStart, this.at);
    }
    const headType = origin === SCOPE ? "ScopeHead" : "ResourceHead";
    const encoded = () => this.#joined(headFields);
    const decode = () => messageType(headType).decode(Buffer.from(encoded(), "latin1")) as unknown as Fields;
    this.#counter[origin === SCOPE ? "closeScope" : "closeResource"](originBytes, { decode, encoded });
  }

  #joined(spans: number[]): string {
    let joined = "";
    for (let at = 0; at < spans.length; at += 2) joined += this.bytes.toString("latin1", spans[at], spans[at + 1]);
    return joined;
  }

  /** Returns their number. */
  #skipBytes(tag: number, end: number): number {
    const fieldEnd = this.enter(tag, end);
    const length = fieldEnd - this.at;
    this.at = fieldEnd;
    return length;
  }

  /** Takes the record, if it repeats the one before. */
  #repeat(end: number): boolean {
    const entries = this.#entries;
    const index = entries.count;
    if (entries.codec.matchPattern(PATTERN_PROTOBUF, this.at, entries.recordAt(index)) !== end) return false;
    entries.setTimeMs(index, entries.recordedTime(index));
    entries.total++;
    this.#counter.addRecord(entries.field(index, RECORD_TEXT_BYTES) + this.#model.otherBytes);
    this.countParts(this.#model.parts);
    this.at = end;
    return true;
  }

  /** Has the codec take for a repeat any record that differs from this one only in its event and its times. */
  #learn(index: number, textAt: number, timeAt: number, otherTimeAt: number): void {
    const entries = this.#entries;
    const { codec } = entries;
    const addTimeGap = (at: number, kind: number) => {
      if (at !== 0 && isUsualTime(this.bytes, at)) codec.addGap(at, at + LOW_TIME_BYTES, kind);
    };
    codec.addGap(textAt, textAt + entries.field(index, RECORD_TEXT_BYTES), GAP_EVENT);
    addTimeGap(timeAt, GAP_TIME);
    addTimeGap(otherTimeAt, GAP_OTHER_TIME);
    entries.recordTime(index, entries.timeMs(index));
    codec.learnPattern(PATTERN_PROTOBUF, entries.recordAt(index));
  }

  #record(end: number): void {
    const entries = this.#entries;
    const [start, index, partsBefore] = [this.at, entries.count, this.parts];
    let [timeMs, timeAt] = [Number.NaN, 0];
    let [observedMs, observedAt] = [Number.NaN, 0];
    let bodies = 0;
    let textAt = 0;
    let bodyBytes = 0;
    let otherBytes = 0;
    this.#hasAdded = false;
    this.#mayHoldMarker = false;
    while (this.at < end) {
      const tag = this.tag(end);
      const field = tag >>> 3;
      if (field === TIME) {
        timeAt = this.at;
        timeMs = this.timeMs(tag, end);
      } else if (field === OBSERVED_TIME) {
        observedAt = this.at;
        observedMs = this.timeMs(tag, end);
      } else if (field === ATTRIBUTES) {
        const attributeEnd = this.enter(tag, end);
        if (this.#is(ADDED, attributeEnd) || this.#is(ADDED_REVERSED, attributeEnd)) {
          this.#hasAdded = true;
          this.at = attributeEnd;
          otherBytes += ADDED_BYTES;
        } else otherBytes += Math.max(SCALAR_BYTES, this.#measure(KEY_VALUE, attributeEnd, 1));
      } else if (field === BODY) {
        const bodyEnd = this.enter(tag, end);
        bodies++;
        textAt = this.soleString(bodyEnd);
        bodyBytes += textAt === 0 ? this.#measure(ANY_VALUE, bodyEnd, 1) : bodyEnd - textAt;
      } else if (field === SEVERITY_TEXT || field === EVENT_NAME || field === TRACE_ID || field === SPAN_ID) {
        otherBytes += this.#skipBytes(tag, end);
      } else {
        if (field === SEVERITY_NUMBER || field === FLAGS) expectType(tag, field === FLAGS ? FIXED32 : VARINT);
        this.skip(tag, end);
      }
    }
    const isText = bodies === 1 && textAt !== 0;
    const hasTime = !Number.isNaN(timeMs);
    entries.codec.forgetPattern();
    entries.matchText(index, isText && !this.#mayHoldMarker ? textAt : 0, bodyBytes);
    entries.setField(index, RECORD_START, start);
    entries.setField(index, RECORD_END, end);
    entries.setField(index, RECORD_FIELDS, this.#hasAdded ? FIELDS_AS_ATTRIBUTE : 0);
    entries.setTimeMs(index, hasTime ? timeMs : observedMs);
    entries.total++;
    if (entries.isMatched(index)) {
      this.#learn(index, textAt, hasTime ? timeAt : observedAt, hasTime ? observedAt : 0);
      const lineEndBytes = bodyBytes - entries.field(index, RECORD_TEXT_BYTES);
      this.#model = { otherBytes: otherBytes + lineEndBytes, parts: this.parts - partsBefore };
    } else if (isText) bodyBytes = this.#repairedBytes(textAt, bodyBytes);
    this.#counter.addRecord(bodyBytes + otherBytes);
  }

  /** Invalid UTF-8 counts as the U+FFFD that it decodes to. */
  #repairedBytes(at: number, length: number): number {
    const text = this.#entries.codec.bytes.subarray(at, at + length);
    return isUtf8(text) ? length : Buffer.byteLength(text.toString());
  }

  #is(wanted: Buffer, end: number): boolean {
    const { bytes, at } = this;
    if (end - at !== wanted.length) return false;
    for (let i = 0; i < wanted.length; i++) if (bytes[at + i] !== wanted[i]) return false;
    return true;
  }

  #measure(layout: Layout, end: number, depth: number): number {
    if (depth > DEPTH_CAP) throw new MalformedOtlp(`values are nested more than ${DEPTH_CAP} messages deep`);
    let bytes = layout === ARRAY_VALUE || layout === MAP_VALUE ? SCALAR_BYTES : 0;
    while (this.at < end) {
      const tag = this.tag(end);
      const kind = layout[tag >>> 3];
      if (kind === undefined) this.skip(tag, end);
      else if (typeof kind !== "number") {
        const least = kind === KEY_VALUE || layout === ARRAY_VALUE ? SCALAR_BYTES : 0;
        bytes += Math.max(least, this.#measure(kind, this.enter(tag, end), depth + 1));
      } else if (kind === DELIMITED) bytes += this.#text(this.enter(tag, end));
      else {
        expectType(tag, kind);
        this.skip(tag, end);
        bytes += SCALAR_BYTES;
      }
    }
    return bytes;
  }

  /** Skips a string, noting whether it may hold a marker, plain or escaped. Returns its length. */
  #text(end: number): number {
    const { bytes, at: start } = this;
    if (this.#hasAdded && this.#is(ADDED_NAME, end)) this.#hasAdded = false;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      const hasDashes = byte === W && bytes[at + 4] === DASH && bytes[at + 13] === DASH && bytes[at + 22] === DASH;
      if (hasDashes || (byte === BACKSLASH && bytes[at + 1] === U)) this.#mayHoldMarker = true;
    }
    this.at = end;
    return end - start;
  }
}
