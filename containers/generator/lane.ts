import { setTimeout as sleep } from "node:timers/promises";
import { TICKS_PER_MS } from "../common/clock.ts";
import { escaped, isMultiline, type Payload, type SendPlan } from "../events/payload.ts";
import { slotOf } from "../events/sample-forms.ts";
import type { Codec } from "../events/wasm/codec.ts";
import type { Sender, Source, Writer } from "./source.ts";

const CHUNK = { events: Number.POSITIVE_INFINITY, bytes: 256 * 1024, unit: 1 };
const NEWLINE = 10;
const [NUMBERED, EXCLUDED, BLANK] = [0, 1, 2];

/** Generates one lane's events in order, and passes them to its sender. */
export class Lane {
  readonly id: number;
  readonly sender: Sender;
  sendPlan: SendPlan;
  /** Events tracked by the ledger: how many were passed to the sender, and how many it has finished sending. */
  written = 0;
  confirmed = 0;
  /** The same for every line, excluded ones too. */
  linesWritten = 0;
  linesConfirmed = 0;
  /** Resolves once no send is in progress. */
  idle: Promise<unknown> = Promise.resolve();
  readonly #source: Source;
  readonly #codec: Codec;
  readonly #write: Writer;
  /** Whether the codec can make a whole chunk of one form in one call. */
  readonly #isUniform: boolean;
  readonly #kinds: Uint8Array;
  readonly #laneStride: Payload["laneStride"];
  readonly #multiline: boolean[];
  readonly #buffer: number;
  readonly #chunk: typeof CHUNK;
  #split: { gapMs: number; done(): void } | undefined;
  probes = 0;

  /** `buffer` is the address at which it makes its events, from `Lane.allocate`. */
  constructor(id: number, source: Source, codec: Codec, payload: Payload, buffer = Lane.allocate(source, codec)) {
    this.id = id;
    this.sender = source.sender(id, codec, payload);
    this.sendPlan = payload;
    this.#chunk = { ...CHUNK, ...source.chunk };
    this.#source = source;
    this.#codec = codec;
    this.#write = this.sender.write ?? source.writer?.(codec.bytes) ?? codec.write;
    this.#isUniform = this.#write === codec.write && !payload.sample;
    this.#laneStride = payload.laneStride;
    this.#multiline = payload.forms.map(isMultiline);
    this.#kinds = Uint8Array.from(payload.forms, ({ role, blank }) =>
      blank && !this.sender.write ? BLANK : blank ? EXCLUDED : role === "event" ? NUMBERED : EXCLUDED,
    );
    this.#buffer = buffer;
  }

  static allocate(source: Source, codec: Codec): number {
    const lastBytes = source.sendsAtOnce
      ? (source.growth ?? 3) * codec.longestEventBytes + 4096
      : codec.longestEventBytes;
    return codec.allocate((source.chunk ?? CHUNK).bytes + lastBytes);
  }

  /** A lane with records of several lines ends on one, which no later line then pushes out of the subject. */
  get needsLastRecord(): boolean {
    const { schedule } = this.sendPlan;
    if (this.linesWritten === 0 || !this.#multiline.includes(true)) return false;
    return !this.#multiline[schedule[(this.linesWritten - 1) % schedule.length] as number];
  }

  get hasSentWholeMix(): boolean {
    return this.#laneStride !== undefined || this.linesConfirmed >= this.sendPlan.schedule.length;
  }

  /** Sends about `most` lines, one chunk at the most. The first is planned for `timeMs`, and each next `stepMs` later. */
  send(most: number, timeMs: number, stepMs: number): Promise<unknown> {
    return this.#inTurn(async () => {
      const lines = this.#fill(this.#fitted(most), timeMs * TICKS_PER_MS, stepMs * TICKS_PER_MS);
      if (!(await (this.#split ? this.#sendInParts(lines, this.#split) : this.sender.send(lines, this.written))))
        return;
      this.confirmed = this.written;
      this.linesConfirmed = this.linesWritten;
    });
  }

  /** Resolves once the last line of its next send has been written in two parts. */
  splitNextLine(gapMs: number): Promise<void> {
    return new Promise((done) => {
      this.#split = { gapMs, done };
    });
  }

  sendProbes(count: number): Promise<unknown> {
    return this.#inTurn(() => {
      const limit = this.#buffer + this.#chunk.bytes;
      let at = this.#buffer;
      for (let left = this.#fitted(count); left > 0 && at < limit; left--) {
        const { probe, probes, schedule } = this.sendPlan;
        const form = probes?.[slotOf({ schedule, laneStride: this.#laneStride }, this.id, this.probes)] ?? probe;
        at = this.#write(at, form, this.id, this.probes++, 0);
      }
      return this.sender.send(this.#codec.bytes.subarray(this.#buffer, at), this.written);
    });
  }

  /** Lines that are no events. */
  sendLines(lines: string[]): Promise<unknown> {
    const { frame, isJson } = this.#source;
    const framed = (line: string) => {
      const text = Buffer.from(escaped(line, isJson ? 1 : 0));
      const [before, after] = frame(text.length);
      return this.sender.frameLine?.(text) ?? Buffer.concat([Buffer.from(before), text, Buffer.from(after)]);
    };
    return this.#inTurn(async () => {
      await this.sender.ready();
      await this.sender.send(Buffer.concat(lines.map(framed)), this.written);
    });
  }

  /** Runs sends one at a time: the load may begin while probes are still being sent, and both use the same buffer. */
  #inTurn(work: () => Promise<unknown>): Promise<unknown> {
    this.idle = this.idle.then(work);
    return this.idle;
  }

  async #sendInParts(shared: Buffer, { gapMs, done }: { gapMs: number; done(): void }): Promise<boolean> {
    this.#split = undefined;
    const lines = Buffer.from(shared);
    const middle = Math.floor((lines.lastIndexOf(NEWLINE, -2) + 1 + lines.length) / 2);
    const hasBegun = await this.sender.send(lines.subarray(0, middle), this.confirmed);
    await sleep(gapMs);
    return (hasBegun ? this.sender.send(lines.subarray(middle), this.written) : Promise.resolve(false)).finally(done);
  }

  #fitted(count: number): number {
    const { events, unit } = this.#chunk;
    return Math.min(Math.ceil(count / unit) * unit, events);
  }

  #fill(most: number, tick: number, tickStep: number): Buffer {
    const { bytes, writeRange, longestEventBytes } = this.#codec;
    const { schedule } = this.sendPlan;
    const write = this.#write;
    const kinds = this.#kinds;
    const limit = this.#buffer + this.#chunk.bytes;
    let at = this.#buffer;
    let number = this.written;
    let slot = slotOf({ schedule, laneStride: this.#laneStride }, this.id, this.linesWritten);
    let line = 0;
    if (this.#isUniform && schedule.length === 1) {
      line = Math.min(most, Math.ceil(this.#chunk.bytes / longestEventBytes));
      at = writeRange(at, schedule[0] as number, this.id, number, line, tick, tickStep);
      number += line;
    }
    for (; line < most && at < limit; line++) {
      const form = schedule[slot] as number;
      const kind = kinds[form];
      if (kind === NUMBERED) at = write(at, form, this.id, number++, tick + line * tickStep);
      else if (kind === EXCLUDED) at = write(at, form, this.id, this.linesWritten + line, tick + line * tickStep);
      else bytes[at++] = NEWLINE;
      if (++slot === schedule.length) slot = 0;
    }
    this.written = number;
    this.linesWritten += line;
    return bytes.subarray(this.#buffer, at);
  }
}
