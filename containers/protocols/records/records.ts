import type { Entries } from "../../receiver/entries.ts";

const LF = 10;
/** The codec writes whole vectors. */
const SLACK_BYTES = 64;

/** Records of opaque bytes, decoded from a loaded body into the room after it. Each ends with a line end there. */
export class Records {
  /** Of each record, and then the end of the last. */
  readonly starts: number[];
  /** Of each record as it was sent, without a line end that was added. */
  readonly sizes: number[] = [];
  readonly #bytes: Buffer;

  constructor(entries: Entries) {
    this.#bytes = entries.codec.bytes;
    this.starts = [entries.end + SLACK_BYTES];
  }

  get count(): number {
    return this.sizes.length;
  }

  /** Where the next record has to be written. */
  get end(): number {
    return this.starts[this.sizes.length] as number;
  }

  /** Takes the record that has been written at `end`. */
  add(size: number): void {
    let end = this.end + size;
    if (size === 0 || this.#bytes[end - 1] !== LF) this.#bytes[end++] = LF;
    this.sizes.push(size);
    this.starts.push(end);
  }

  copy(data: Buffer): void {
    this.add(data.copy(this.#bytes, this.end));
  }

  /** Valid until the next body is loaded. */
  data(index: number): Buffer {
    const start = this.starts[index] as number;
    return this.#bytes.subarray(start, start + (this.sizes[index] as number));
  }
}
