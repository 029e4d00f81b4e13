import { WAITS } from "../waits.ts";
import { type Clock, REAL_CLOCK } from "./clock.ts";

/** All of a trial's waits, on its clock. It aborts them on an interrupt, or when a helper dies. */
export class Watchdog {
  readonly #tripped = new AbortController();
  readonly #signal: AbortSignal;
  readonly #pollMs: number;
  readonly #clock: Clock;

  /** How long a helper may take to answer before the trial is aborted. */
  readonly helperAnswerMs: number;

  constructor(interrupt: AbortSignal, { helperAnswerMs, pollMs } = WAITS, clock = REAL_CLOCK) {
    this.#clock = clock;
    this.#pollMs = pollMs;
    this.helperAnswerMs = helperAnswerMs;
    this.#signal = AbortSignal.any([interrupt, this.#tripped.signal]);
  }

  trip(error: unknown): void {
    this.#tripped.abort(error);
  }

  guard<T>(work: Promise<T>): Promise<T> {
    const signal = this.#signal;
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(signal.reason);
      if (signal.aborted) giveUp();
      signal.addEventListener("abort", giveUp);
      work.then(resolve, reject).finally(() => signal.removeEventListener("abort", giveUp));
    });
  }

  /** Waits until it is time to look again. */
  async pause(ms = this.#pollMs): Promise<void> {
    await this.guard(this.#clock.sleep(ms));
  }

  nowMs(): number {
    return this.#clock.nowMs();
  }

  /** Waits until `isDone`, for so long at the most. Says whether it is done. */
  within(mostMs: number, isDone: () => boolean): Promise<boolean> {
    return this.until(this.nowMs() + mostMs, isDone);
  }

  /** Waits until `isDone`, or until `deadlineMs`. Says whether it is done. */
  async until(deadlineMs: number, isDone: () => boolean): Promise<boolean> {
    while (!isDone()) {
      const leftMs = deadlineMs - this.nowMs();
      if (leftMs <= 0) return false;
      await this.pause(Math.min(leftMs, this.#pollMs));
    }
    return true;
  }
}
