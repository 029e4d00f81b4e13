import type { IncomingMessage } from "node:http";
import type { Mismatch } from "../events/match.ts";
import { LARGEST_BODY_BYTES } from "../events/sizes.ts";
import {
  BODY_HOLDS_EVENT,
  BODY_IS_EVENT,
  BY_LINES,
  BY_PATTERN,
  RECORD_BODY,
  RECORD_BODY_SPAN,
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
} from "../events/wasm/assembly/layout.ts";
import type { Codec } from "../events/wasm/codec.ts";
import { type JsonType, jsonType } from "./json-type.ts";
import type { RecordRefusal } from "./record-refusal.ts";

/** Entries past this many are counted but not looked at. No request that a sink accepts has as many. */
export const ENTRY_CAP = 131_072;
const SKIPPED_CAP = 1000;
const LINE_END_BYTES = 2;

const QUOTE = 34;
const DECIMAL = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;

/**
 * One body, split into the JSON values that a sink takes for events. The values stay where they are, in the codec's
 * memory, and are valid until the next `load`.
 */
export class Entries {
  readonly codec: Codec;
  /** The body's addresses. */
  start: number;
  end: number;
  /** How many entries the body has. */
  total = 0;
  /** How many byte ranges the sink skipped as invalid, and the addresses of the first of them. */
  skippedTotal = 0;
  readonly skipped: [number, number][] = [];
  /** The HTTP request whose body this is, if any. */
  request: Pick<IncomingMessage, "url" | "rawHeaders"> | undefined;
  /** Set if the body is stored somewhere other than where it belongs. */
  misdirected: Mismatch | undefined;
  /** Where the body is stored, if a client can delete that place. */
  place: string | undefined;
  /** Each lane needs a place of its own. */
  isPlacePerLane = false;
  /** Each entry is a line, and its value is its text. */
  areLines = false;
  /** Where a body is loaded. */
  readonly #area: number;
  /** The address of the entries' records, and two views of them. */
  readonly #records: number;
  readonly #words: Int32Array;
  readonly #doubles: Float64Array;
  readonly #storedBytes = new Int32Array(ENTRY_CAP + 1);
  readonly #refusals = new Map<number, RecordRefusal>();
  readonly #timesMs = new Float64Array(ENTRY_CAP);
  readonly #values = new Map<number, unknown>();
  readonly #texts = new Map<string, [number, number]>();
  readonly #scratch: number;
  #decode: ((index: number) => unknown) | undefined;
  #origins: (() => unknown[]) | undefined;
  #keepsOnlyBodies = false;

  constructor(codec: Codec) {
    this.codec = codec;
    this.#area = codec.allocate(LARGEST_BODY_BYTES);
    this.start = this.#area;
    this.end = this.start;
    const wordCount = (ENTRY_CAP + 1) * RECORD_WORDS;
    this.#records = codec.allocate(wordCount * 4);
    this.#words = new Int32Array(codec.bytes.buffer, this.#records, wordCount);
    this.#doubles = new Float64Array(codec.bytes.buffer, this.#records, wordCount / 2);
    this.#scratch = codec.allocate(codec.longestEventBytes + LINE_END_BYTES);
  }

  /** How many entries can be looked at. */
  get count(): number {
    return Math.min(this.total, ENTRY_CAP);
  }

  get body(): Buffer {
    return this.codec.bytes.subarray(this.start, this.end);
  }

  /** Whether the body holds this text. */
  holds(text: string): boolean {
    return this.codec.holds(this.start, this.end - this.start, ...this.#placed(text)) === 1;
  }

  /** Takes a new body, cut at LARGEST_BODY_BYTES. */
  load(chunks: Buffer[]): void {
    const { bytes } = this.codec;
    this.clear();
    this.request = undefined;
    this.misdirected = undefined;
    this.place = undefined;
    this.isPlacePerLane = false;
    let end = this.#area;
    for (const chunk of chunks) end += chunk.copy(bytes, end, 0, this.#area + LARGEST_BODY_BYTES - end);
    this.moveTo(this.#area, end);
  }

  /** For a sink that has decoded the loaded body into the free room after it: takes that for the body. */
  moveTo(start: number, end: number): void {
    this.start = start;
    this.end = end;
    this.codec.bytes[end] = 0;
  }

  /** Forgets how the body was split. */
  clear(): void {
    this.#refusals.clear();
    this.#values.clear();
    this.#decode = undefined;
    this.#origins = undefined;
    this.areLines = false;
    this.codec.forgetPattern();
    this.codec.setExactRepeats(0);
    this.#keepsOnlyBodies = false;
    this.total = 0;
    this.skippedTotal = 0;
    this.skipped.length = 0;
  }

  /** Names the top-level keys in which the sink expects an entry's time and its text. */
  watch(timeKey: string, bodyKey: string): void {
    this.codec.watchKeys(...this.#placed(timeKey), ...this.#placed(bodyKey));
  }

  /** The address of an entry's record. At `count`, it is that of the next. */
  recordAt(index: number): number {
    return this.#records + index * RECORD_WORDS * 4;
  }

  /**
   * For a body whose entries are not JSON text: says how to get an entry's value, whose JSON is its text, and the
   * values that describe where the entries come from.
   */
  decodeWith(decode: (index: number) => unknown, origins: () => unknown[]): void {
    this.#decode = decode;
    this.#origins = origins;
  }

  get isDecoded(): boolean {
    return this.#decode !== undefined;
  }

  origins(): unknown[] {
    return this.#origins?.() ?? [];
  }

  /** For a sink that stores only the text under the watched body key: an event under any other key is not there. */
  keepOnlyBodies(): void {
    this.#keepsOnlyBodies = true;
    for (let i = 0, { count } = this; i < count; i++) {
      const body = this.field(i, RECORD_BODY);
      if (body !== BODY_IS_EVENT && body !== BODY_HOLDS_EVENT) this.setField(i, RECORD_FORM, UNMATCHED);
      this.setField(i, RECORD_FIELDS, 0);
    }
  }

  /** The size of an entry as it is stored. Only a sink that charges for it needs to set it. */
  storedBytes(index: number): number {
    return this.#storedBytes[index] as number;
  }

  setStoredBytes(index: number, bytes: number): void {
    this.#storedBytes[index] = bytes;
  }

  /** Says of an entry that is not JSON text which of its texts, if any, is the only one that may hold a marker. */
  matchText(index: number, textAt: number, textBytes: number): void {
    const isMatched = textAt !== 0 && this.codec.matchText(textAt, textBytes, this.recordAt(index));
    if (!isMatched) this.setField(index, RECORD_FORM, UNMATCHED);
  }

  /** Copies text into the codec's scratch buffer, and returns its address; 0 if it is longer than any event. */
  copyToScratch(text: string, textBytes: number): number {
    if (textBytes > this.codec.longestEventBytes + LINE_END_BYTES) return 0;
    this.codec.bytes.write(text, this.#scratch, textBytes);
    return this.#scratch;
  }

  /** Forgets all entries but the first ones. */
  keepFirst(count: number): void {
    this.total = count;
    this.codec.forgetPattern();
  }

  skip(start: number, end: number): void {
    // An entry repeats only another entry.
    this.codec.forgetPattern();
    if (this.skippedTotal++ < SKIPPED_CAP) this.skipped.push([start, end]);
  }

  /** The sink does not store this record, although it accepts the request. */
  refuse(index: number, refusal: RecordRefusal): void {
    this.#refusals.set(index, refusal);
  }

  refusalOf(index: number): RecordRefusal | undefined {
    return this.#refusals.size === 0 ? undefined : this.#refusals.get(index);
  }

  /** One word of an entry's record. */
  field(index: number, offset: number): number {
    return this.#words[index * RECORD_WORDS + offset] as number;
  }

  setField(index: number, offset: number, value: number): void {
    this.#words[index * RECORD_WORDS + offset] = value;
  }

  /** Whether the codec matched one intact event in the entry, so that its record describes it fully. */
  isMatched(index: number): boolean {
    return this.field(index, RECORD_FORM) > UNMATCHED;
  }

  /** The form of the one event that the codec saw in the entry, even if the slow path has to confirm it; or UNMATCHED. */
  formOf(index: number): number {
    const form = this.field(index, RECORD_FORM);
    return form > UNPROVEN ? form : UNPROVEN - form;
  }

  /** Whether the entry is lines that hold intact events and nothing else. */
  isBare(index: number): boolean {
    return this.isMatched(index) && this.field(index, RECORD_MATCHED_BY) === BY_LINES;
  }

  /** Whether the entry is the one before over again, with another intact event, and perhaps other times or streams. */
  isRepeat(index: number): boolean {
    return this.field(index, RECORD_FORM) !== UNMATCHED && this.field(index, RECORD_MATCHED_BY) === BY_PATTERN;
  }

  byteLength(index: number): number {
    return this.field(index, RECORD_END) - this.field(index, RECORD_START);
  }

  raw(index: number): Buffer {
    return this.codec.bytes.subarray(this.field(index, RECORD_START), this.field(index, RECORD_END));
  }

  text(index: number): string {
    if (this.#decode) return JSON.stringify(this.value(index));
    return this.codec.bytes.toString("utf8", this.field(index, RECORD_START), this.field(index, RECORD_END));
  }

  /** The entry, parsed: the slow path. */
  value(index: number): unknown {
    if (this.areLines) return this.text(index).replace(/\r$/, "");
    if (this.#keepsOnlyBodies) return this.member(index, RECORD_BODY_SPAN);
    if (!this.#values.has(index)) this.#values.set(index, this.#decode?.(index) ?? JSON.parse(this.text(index)));
    return this.#values.get(index);
  }

  /** The JSON type of the value whose address is in this word of the record, told from its first byte. */
  typeAt(index: number, offset: number): JsonType {
    return jsonType(this.codec.bytes, this.field(index, offset));
  }

  /** The value of a watched key, parsed; undefined if the entry has none. `offset` is one of the _SPAN words. */
  member(index: number, offset: number): unknown {
    const start = this.field(index, offset);
    return start === 0
      ? undefined
      : JSON.parse(this.codec.bytes.toString("utf8", start, this.field(index, offset + 1)));
  }

  /** The value of the watched time key, whatever its type; undefined if the entry has none. */
  time(index: number): unknown {
    return this.member(index, RECORD_TIME_SPAN);
  }

  /** The watched time as a number, or NaN. Makes no string for a plain decimal. */
  numericTime(index: number, mayBeQuoted: boolean): number {
    const plain = this.recordedTime(index);
    if (!Number.isNaN(plain) && (mayBeQuoted || this.codec.bytes[this.field(index, RECORD_TIME_SPAN)] !== QUOTE))
      return plain;
    const type = this.typeAt(index, RECORD_TIME_SPAN);
    if (type !== "number" && !(mayBeQuoted && type === "string")) return Number.NaN;
    const time = this.time(index);
    return type === "number" || DECIMAL.test(time as string) ? Number(time) : Number.NaN;
  }

  /** The time in the entry's record, as the codec read it. */
  recordedTime(index: number): number {
    return this.#doubles[(index * RECORD_WORDS + RECORD_TIME) >>> 1] as number;
  }

  recordTime(index: number, time: number): void {
    this.#doubles[(index * RECORD_WORDS + RECORD_TIME) >>> 1] = time;
  }

  /** The time under which the sink stores the entry. Only a sink that keeps times sets it. */
  timeMs(index: number): number {
    return this.#timesMs[index] as number;
  }

  setTimeMs(index: number, timeMs: number): void {
    this.#timesMs[index] = timeMs;
  }

  #placed(text: string): [number, number] {
    const span = this.#texts.get(text) ?? this.codec.place(text);
    this.#texts.set(text, span);
    return span;
  }
}
