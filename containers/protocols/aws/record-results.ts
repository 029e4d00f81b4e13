/** A place for a number in a result. */
export const DIGITS = "############";
/** For the JSON before the results, and for that after them. */
const ROOM_BYTES = 128;

/** The JSON of one record's result, as bytes, and where its numbers go. */
export function resultOf(json: string) {
  const ends = Array.from(json.matchAll(new RegExp(DIGITS, "g")), ({ index }) => index + DIGITS.length);
  return { bytes: Buffer.from(`${json.replaceAll("#", "0")},`), ends };
}

export type Result = ReturnType<typeof resultOf>;

/** Writes the results of a call's records. As strings they would take longer than verifying the records does. */
export class RecordResults {
  readonly #bytes: Buffer;
  #at = ROOM_BYTES;

  /** Each record gets one of `results`. */
  constructor(count: number, results: Result[]) {
    this.#bytes = Buffer.allocUnsafe(2 * ROOM_BYTES + count * Math.max(...results.map(({ bytes }) => bytes.length)));
  }

  add({ bytes, ends }: Result, first = 0, second = 0): void {
    this.#bytes.set(bytes, this.#at);
    if (ends.length > 0) this.#writeNumber(ends[0] as number, first);
    if (ends.length > 1) this.#writeNumber(ends[1] as number, second);
    this.#at += bytes.length;
  }

  between(before: string, after: string): Buffer {
    const start = ROOM_BYTES - before.length;
    this.#bytes.write(before, start);
    return this.#bytes.subarray(start, this.#at - 1 + this.#bytes.write(after, this.#at - 1));
  }

  #writeNumber(end: number, number: number): void {
    for (let at = this.#at + end, rest = number; rest > 0; ) {
      const tenth = (rest / 10) >>> 0;
      this.#bytes[--at] = 48 + rest - 10 * tenth;
      rest = tenth;
    }
  }
}
