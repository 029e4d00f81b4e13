import { LOW_TIME_BYTES } from "../../events/wasm/assembly/layout.ts";
import { MalformedOtlp, MESSAGE_CAP } from "./request.ts";

export const [VARINT, FIXED64, DELIMITED, FIXED32] = [0, 1, 2, 5] as const;
const STRING_VALUE_TAG = 8 + DELIMITED;

/** A cursor over protobuf's wire format. Nothing is read past the `end` of the enclosing message. */
export class Wire {
  readonly bytes: Buffer;
  at: number;
  /** How many fields with a length it has entered. */
  parts = 0;
  readonly #mostParts: number;

  constructor(bytes: Buffer, at: number, mostParts = MESSAGE_CAP) {
    this.#mostParts = mostParts;
    this.bytes = bytes;
    this.at = at;
  }

  /** The next field's number times 8, plus its wire type. */
  tag(end: number): number {
    const tag = this.#uint31(end);
    if (tag < 8) throw new MalformedOtlp("a field has the number 0");
    return tag;
  }

  /** Moves to the content of a field that has a length, and returns its end. */
  enter(tag: number, end: number): number {
    expectType(tag, DELIMITED);
    this.countParts(1);
    const length = this.#uint31(end);
    return within(this.at + length, end);
  }

  countParts(count: number): void {
    this.parts += count;
    if (this.parts > this.#mostParts) throw new MalformedOtlp(`it has more than ${this.#mostParts} parts`);
  }

  skip(tag: number, end: number): void {
    const type = tag & 7;
    if (type === DELIMITED) {
      const length = this.#uint31(end);
      this.at += length;
    } else if (type === FIXED64) this.at += 8;
    else if (type === FIXED32) this.at += 4;
    else if (type === VARINT) {
      this.varint(tag, end);
    } else throw new MalformedOtlp(`field ${tag >>> 3} has the wire type ${type}, which proto3 lacks`);
    within(this.at, end);
  }

  /** Exact up to 2^53. */
  varint(tag: number, end: number): number {
    expectType(tag, VARINT);
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.bytes[this.at] as number;
      this.at = within(this.at + 1, end);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new MalformedOtlp("a number is too long");
  }

  /** A fixed64 of nanoseconds, in whole milliseconds; NaN for 0, which stands for no time. */
  timeMs(tag: number, end: number): number {
    expectType(tag, FIXED64);
    this.at = within(this.at + 8, end);
    const low = this.bytes.readUInt32LE(this.at - 8);
    const high = this.bytes.readUInt32LE(this.at - 4);
    // 2^32 is 4294 * 10^6 + 967296. Split so, each step is exact in a double.
    return low === 0 && high === 0 ? Number.NaN : high * 4294 + Math.floor((high * 967_296 + low) / 1e6);
  }

  /** If this AnyValue is a single string, skips it and returns the text's address; else 0. */
  soleString(end: number): number {
    const start = this.at;
    if (start < end && this.tag(end) === STRING_VALUE_TAG && this.enter(STRING_VALUE_TAG, end) === end) {
      const textAt = this.at;
      this.at = end;
      return textAt;
    }
    this.at = start;
    return 0;
  }

  #uint31(end: number): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at] as number;
      this.at = within(this.at + 1, end);
      if (shift === 28 && byte > 7) throw new MalformedOtlp("a tag or a length is too large");
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }
}

/** Whether the fixed64 here has 19 digits, as nanoseconds of today do, whatever its low bytes are. */
export function isUsualTime(bytes: Buffer, at: number): boolean {
  const nanos = bytes.readUInt16LE(at + LOW_TIME_BYTES) * 2 ** (8 * LOW_TIME_BYTES);
  return nanos >= 1.1e18 && nanos < 9e18;
}

export function expectType(tag: number, type: number): void {
  if ((tag & 7) !== type) throw new MalformedOtlp(`field ${tag >>> 3} has the wire type ${tag & 7}, not ${type}`);
}

function within(at: number, end: number): number {
  if (at > end) throw new MalformedOtlp("a field is cut short");
  return at;
}
