// Kafka's wire format. In a "flexible" version of a call, lengths are varints, and each structure ends with tagged fields.

export const API = { produce: 0, fetch: 1, metadata: 3, offsetCommit: 8, offsetFetch: 9, findCoordinator: 10 } as const;

/** Reads one message. Each function throws a RangeError past its end. */
export class Decoder {
  readonly bytes: Buffer;
  at = 0;
  isFlexible = false;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  take(length: number): Buffer {
    if (length < 0 || this.at + length > this.bytes.length) throw new RangeError("a message of Kafka's is cut short");
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  int16(): number {
    return this.take(2).readInt16BE();
  }

  int32(): number {
    return this.take(4).readInt32BE();
  }

  int64(): number {
    return Number(this.take(8).readBigInt64BE());
  }

  /** Unsigned, and exact up to 2^53. */
  varint(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at++];
      if (byte === undefined) throw new RangeError("a message of Kafka's is cut short");
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  /** Null reads as empty, here and in the next two. */
  string(): string {
    return this.take(Math.max(0, this.isFlexible ? this.varint() - 1 : this.int16())).toString();
  }

  blob(): Buffer {
    return this.take(this.#length());
  }

  array<T>(read: () => T): T[] {
    const list: T[] = [];
    for (let left = this.#length(); left > 0; left--) list.push(read());
    return list;
  }

  /** An array of structures. */
  structures<T>(read: () => T): T[] {
    return this.array(() => {
      const structure = read();
      this.skipTags();
      return structure;
    });
  }

  skipTags(): void {
    for (let left = this.isFlexible ? this.varint() : 0; left > 0; left--) {
      this.varint();
      this.take(this.varint());
    }
  }

  #length(): number {
    return Math.max(0, this.isFlexible ? this.varint() - 1 : this.int32());
  }
}

/** Writes one message. */
export class Encoder {
  readonly #parts: Buffer[] = [];
  readonly #isFlexible: boolean;

  constructor(isFlexible = false) {
    this.#isFlexible = isFlexible;
  }

  raw(bytes: Buffer): this {
    this.#parts.push(bytes);
    return this;
  }

  /** A signed number of so many bytes. */
  int(bytes: 1 | 2 | 4 | 8, value: number): this {
    const whole = Buffer.alloc(8);
    whole.writeBigInt64BE(BigInt(value));
    return this.raw(whole.subarray(8 - bytes));
  }

  string(text: string | null): this {
    return this.#length(2, text === null ? -1 : Buffer.byteLength(text)).raw(Buffer.from(text ?? ""));
  }

  blob(bytes: Buffer): this {
    return this.#length(4, bytes.length).raw(bytes);
  }

  structures<T>(list: T[], write: (each: T) => unknown): this {
    this.#length(4, list.length);
    for (const each of list) {
      write(each);
      this.noTags();
    }
    return this;
  }

  noTags(): this {
    return this.#isFlexible ? this.int(1, 0) : this;
  }

  /** The message, after its size. */
  frame(): Buffer {
    const frame = Buffer.concat([Buffer.alloc(4), ...this.#parts]);
    frame.writeInt32BE(frame.length - 4);
    return frame;
  }

  #length(bytes: 2 | 4, length: number): this {
    if (!this.#isFlexible) return this.int(bytes, length);
    const varint = Buffer.alloc(5);
    return this.raw(varint.subarray(0, writeVarint(varint, 0, length + 1)));
  }
}

/** Writes an unsigned number, and returns its end. */
export function writeVarint(bytes: Buffer, from: number, value: number): number {
  let [at, rest] = [from, value];
  for (; rest > 127; rest >>>= 7) bytes[at++] = rest | 128;
  bytes[at] = rest;
  return at + 1;
}

/** The broker's `socket.request.max.bytes`. */
const MOST_FRAME_BYTES = 100 * 2 ** 20;

/** The messages of a connection, each with its size. Throws for one that is too large. */
export async function* framesOf(connection: AsyncIterable<Buffer>): AsyncGenerator<Buffer, undefined> {
  let [chunks, bytes, wanted]: [Buffer[], number, number] = [[], 0, 4];
  for await (const chunk of connection) {
    chunks.push(chunk);
    bytes += chunk.length;
    while (bytes >= wanted) {
      const whole = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
      chunks = [whole];
      wanted = 4 + whole.readUInt32BE();
      if (wanted > MOST_FRAME_BYTES) throw new RangeError("a message of Kafka's is too large");
      if (bytes < wanted) break;
      yield whole.subarray(0, wanted);
      [chunks, bytes, wanted] = [bytes > wanted ? [whole.subarray(wanted)] : [], bytes - wanted, 4];
    }
  }
}
