import type { SinkConfig } from "../config.ts";
import { FORMATS, type Format, type Wrapped } from "./formats.ts";

const SPAN_MS = 24 * 3_600_000;

/** Gathers lines into request bodies that keep the endpoint's limits. It drops those that can never be sent. */
export class Batcher {
  readonly #sink: SinkConfig;
  readonly #format: Format;
  readonly #onBatch: (body: string) => void;
  #events: Wrapped[] = [];
  #bytes = 0;
  #earliestMs = Number.POSITIVE_INFINITY;
  #latestMs = Number.NEGATIVE_INFINITY;
  #timer: NodeJS.Timeout | undefined;
  readonly #awaitingFlush: (() => void)[] = [];

  constructor(sink: SinkConfig, onBatch: (body: string) => void) {
    this.#sink = sink;
    this.#format = FORMATS[sink.endpoint];
    this.#onBatch = onBatch;
  }

  get isEmpty(): boolean {
    return this.#events.length === 0;
  }

  add(line: string, timeMs: number): void {
    const { limits, batchSize } = this.#sink;
    const text = this.#format.wrap(line, timeMs);
    const bytes = this.#format.bytes(line, text);
    if (line === "" || bytes > limits.eventBytes) return;
    const tooWide = timeMs - this.#earliestMs > SPAN_MS || this.#latestMs - timeMs > SPAN_MS;
    if (tooWide || this.#bytes + bytes > limits.requestBytes) this.flush();
    this.#events.push({ text, timeMs });
    this.#bytes += bytes;
    this.#earliestMs = Math.min(this.#earliestMs, timeMs);
    this.#latestMs = Math.max(this.#latestMs, timeMs);
    if (this.#events.length === Math.min(batchSize, limits.requestEvents)) this.flush();
  }

  /** Calls `onDue` if there is a part-filled batch after this long. */
  linger(lingerMs: number, onDue: () => void): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (this.#events.length > 0) onDue();
    }, lingerMs);
  }

  /** Resolves once the open batch, if there is one, has been passed on. */
  async flushed(): Promise<void> {
    if (this.#events.length > 0) await new Promise<void>((wake) => this.#awaitingFlush.push(wake));
  }

  flush(): void {
    if (this.#events.length === 0) return;
    this.#onBatch(this.#format.body(this.#events, this.#sink));
    this.#events = [];
    this.#bytes = 0;
    this.#earliestMs = Number.POSITIVE_INFINITY;
    this.#latestMs = Number.NEGATIVE_INFINITY;
    for (const wake of this.#awaitingFlush.splice(0)) wake();
  }
}
