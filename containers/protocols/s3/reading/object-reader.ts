import type { Entries } from "../../../receiver/entries.ts";
import type { Staged } from "../../../receiver/observer.ts";
import { beyondReceiver, Refusal } from "../../../receiver/serving/refusal.ts";
import { compressionAt } from "../../records/compression.ts";
import { type Decoder, decoderFor } from "./decoders.ts";
import { type Rest, Splitter } from "./splitter.ts";

/** Data may inflate to this many times its size, and so many bytes more. Logs seldom pass 30 times. */
export const INFLATION = { factor: 200, bytes: 64 * 2 ** 20 };
export const UNREADABLE = { rule: "unreadableObject", mayRetry: false };

const MAGIC_BYTES = 4;
/** How a member of gzip and a frame of zstd begin. */
const NEW_STREAM = /^(1f8b08|28b52ffd)/;

/** Verifies an object's data as it streams, in one request or in parts. It keeps none of it. */
export class ObjectReader {
  readonly #splitter: Splitter;
  #decoder: Decoder | undefined;
  #isCompressed = false;
  /** The first bytes of the object or of a part, until there are enough to tell how they are compressed. */
  #start: Buffer | undefined = Buffer.alloc(0);
  #nextStaged: Staged;
  #allowedBytes = INFLATION.bytes;
  #isBroken = false;
  /** What the parts before this one left over. Undefined if this part goes on with their compressed stream. */
  restBeforePart: Rest | undefined;

  constructor(entries: Entries, staged: Staged, rest?: Rest) {
    this.#splitter = new Splitter(entries, staged, rest);
    this.#nextStaged = staged;
    this.restBeforePart = this.#splitter.rest;
  }

  /** The events from here on go to `staged`. */
  async beginPart(staged: Staged): Promise<void> {
    await this.flush();
    this.#start = Buffer.alloc(0);
    this.#nextStaged = staged;
    this.restBeforePart = this.#isCompressed ? undefined : this.#splitter.rest;
  }

  /** Throws a Refusal for data that is past what the receiver reads. */
  async write(data: Buffer): Promise<void> {
    this.#allowedBytes += INFLATION.factor * data.length;
    if (!this.#start) return this.#decode((decoder) => decoder.write(data));
    this.#start = this.#start.length === 0 ? data : Buffer.concat([this.#start, data]);
    if (this.#start.length >= MAGIC_BYTES) await this.#passStart(this.#start);
  }

  /** Reads all events that are whole so far. */
  async flush(): Promise<void> {
    if (this.#start?.length) await this.#passStart(this.#start);
    this.#splitter.flush();
  }

  /** Says whether the object could be read to its end. */
  async end(): Promise<boolean> {
    if (this.#start?.length) await this.#passStart(this.#start);
    await this.#decode((decoder) => decoder.end());
    return this.#splitter.end() && !this.#isBroken;
  }

  cancel(): void {
    this.#decoder?.cancel();
  }

  async #passStart(start: Buffer): Promise<void> {
    this.#start = undefined;
    const isNew = !this.#decoder || (this.#isCompressed && NEW_STREAM.test(start.toString("hex", 0, MAGIC_BYTES)));
    if (isNew) await this.#decode((decoder) => decoder.end());
    this.#splitter.flush();
    this.#splitter.staged = this.#nextStaged;
    this.restBeforePart = isNew || !this.#isCompressed ? this.#splitter.rest : undefined;
    if (isNew) {
      this.#isCompressed = compressionAt(start) !== undefined;
      this.#decoder = decoderFor(start, (text) => this.#take(text));
    }
    await this.#decode((decoder) => decoder.write(start));
  }

  #take(text: Buffer): void {
    this.#allowedBytes -= text.length;
    if (this.#allowedBytes < 0)
      throw beyondReceiver(`its data inflates to more than ${INFLATION.factor} times its size.`);
    this.#splitter.write(text);
  }

  /** S3 stores broken data as it does any other. */
  async #decode(work: (decoder: Decoder) => unknown): Promise<void> {
    try {
      if (this.#decoder && !this.#isBroken) await work(this.#decoder);
    } catch (error) {
      this.#isBroken = true;
      if (error instanceof Refusal) throw error;
    }
  }
}
