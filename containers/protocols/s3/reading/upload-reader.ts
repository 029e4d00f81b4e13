import { setTimeout as sleep } from "node:timers/promises";
import { BEYOND_RECEIVER } from "../../../common/counts.ts";
import type { Staged } from "../../../receiver/observer.ts";
import type { Reader } from "../../../receiver/reader.ts";
import { beyondReceiver } from "../../../receiver/serving/refusal.ts";
import type { Content, PartWriter, UploadWriter } from "../contents.ts";
import { ObjectReader, UNREADABLE } from "./object-reader.ts";

const MIB = 2 ** 20;
/** A part up to this size is held until it is whole and its turn has come. A larger one waits unread for its turn. */
const HELD_PART_BYTES = 16 * MIB;
/** Once an upload holds this much, it waits no longer for the part that is missing. */
const MOST_WAITING_BYTES = 80 * MIB;
const MOST_HELD_BYTES = 144 * MIB;
const [TURN_MS, POLL_MS] = [10_000, 5];

/** Over all uploads. */
let heldBytes = 0;

interface HeldPart {
  etag: string;
  chunks: Buffer[];
  bytes: number;
}

/** Verifies the parts of a multipart upload in the order of their numbers, since an event may begin in one and end in the next. */
export class UploadReader implements UploadWriter {
  readonly #reader: Reader;
  readonly #read = new Map<number, { etag: string; staged: Staged }>();
  readonly #waiting = new Map<number, HeldPart>();
  #object: ObjectReader | undefined;
  #lastNumber = 0;
  #isReadable = true;
  #lock: Promise<void> = Promise.resolve();

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  part(number: number, bytes: number): PartWriter | Promise<PartWriter> {
    if (bytes > HELD_PART_BYTES) return this.#streamPart(number);
    if (heldBytes + bytes > MOST_HELD_BYTES)
      throw beyondReceiver(`more than ${MOST_HELD_BYTES} bytes of parts are on their way at once.`, 503);
    heldBytes += bytes;
    const chunks: Buffer[] = [];
    let isHandedOn = false;
    const cancel = () => {
      if (!isHandedOn) heldBytes -= bytes;
    };
    return {
      write: (data) => chunks.push(data),
      cancel,
      commit: (etag) => {
        if (this.#read.get(number)?.etag === etag && !this.#waiting.has(number)) return cancel();
        isHandedOn = true;
        this.#stopHolding(number);
        this.#waiting.set(number, { etag, chunks, bytes });
        return this.#alone(() => this.#readWaiting());
      },
    };
  }

  complete(numbers: number[]): Promise<Content> {
    return this.#alone(async () => {
      for (const number of this.#waiting.keys()) if (!numbers.includes(number)) this.#stopHolding(number);
      await this.#readWaiting(true);
      if (this.#object && !(await this.#object.end())) this.#isReadable = false;
      this.#object = undefined;
      const listed = new Set(numbers);
      for (const [number, { staged }] of this.#read) {
        if (!listed.has(number)) staged.hold("partLeftOut");
        else if (!this.#isReadable) staged.refuse(UNREADABLE);
      }
      return { staged: numbers.flatMap((number) => this.#read.get(number)?.staged ?? []), chunks: [] };
    });
  }

  close(isAborted: boolean): void {
    for (const number of this.#waiting.keys()) this.#stopHolding(number);
    if (isAborted) for (const { staged } of this.#read.values()) staged.hold("uploadAborted");
    this.#read.clear();
    this.#object?.cancel();
  }

  #stopHolding(number: number): void {
    heldBytes -= this.#waiting.get(number)?.bytes ?? 0;
    this.#waiting.delete(number);
  }

  async #acquire(): Promise<() => void> {
    const before = this.#lock;
    let release = () => {};
    this.#lock = new Promise((resolve) => {
      release = resolve;
    });
    await before;
    return release;
  }

  async #alone<T>(work: () => Promise<T>): Promise<T> {
    const release = await this.#acquire();
    return work().finally(release);
  }

  async #readWaiting(all = false): Promise<void> {
    while (this.#waiting.size > 0) {
      const number = Math.min(...this.#waiting.keys());
      const waitingBytes = [...this.#waiting.values()].reduce((sum, { bytes }) => sum + bytes, 0);
      if (!all && number > this.#lastNumber + 1 && waitingBytes <= MOST_WAITING_BYTES) return;
      const { etag, chunks } = this.#waiting.get(number) as HeldPart;
      this.#stopHolding(number);
      const writer = await this.#begin(number);
      for (const chunk of chunks.splice(0)) await writer.write(chunk);
      await writer.commit(etag);
    }
  }

  async #streamPart(number: number): Promise<PartWriter> {
    for (let waitedMs = 0; number > this.#lastNumber + 1 && waitedMs < TURN_MS; waitedMs += POLL_MS)
      await sleep(POLL_MS);
    const release = await this.#acquire();
    this.#stopHolding(number);
    const writer = await this.#begin(number).catch((error) => {
      release();
      throw error;
    });
    return {
      write: writer.write,
      cancel: release,
      commit: (etag) =>
        writer
          .commit(etag)
          .then(() => this.#readWaiting())
          .finally(release),
    };
  }

  /** A part that is begun and never committed is replaced by its next attempt. */
  async #begin(number: number) {
    const { entries } = this.#reader;
    const staged = this.#reader.stage();
    const isLate = number < this.#lastNumber;
    const isAgain = number === this.#lastNumber;
    const rest = isAgain ? this.#object?.restBeforePart : undefined;
    // The events at its edges cannot be put together, so a failure of this trial would prove nothing.
    if (isLate || (isAgain && !rest)) this.#reader.note(BEYOND_RECEIVER);
    if (isAgain) this.#object?.cancel();
    const object = isLate || isAgain || !this.#object ? new ObjectReader(entries, staged, rest) : this.#object;
    if (object === this.#object) await object.beginPart(staged);
    if (!isLate) [this.#object, this.#lastNumber] = [object, number];
    return {
      write: (data: Buffer) => object.write(data),
      commit: async (etag: string) => {
        await (isLate ? object.end() : object.flush());
        this.#read.get(number)?.staged.hold("partLeftOut");
        this.#read.set(number, { etag, staged });
        staged.hold("uploadNeverCompleted");
      },
    };
  }
}
