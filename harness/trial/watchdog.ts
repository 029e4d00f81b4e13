import { setTimeout as sleep } from "node:timers/promises";
import { WAITS } from "../waits.ts";

/** Aborts all of a trial's waits on an interrupt, or when a helper dies. */
export class Watchdog {
  readonly #tripped = new AbortController();
  readonly #signal: AbortSignal;
  readonly #pollMs: number;

  /** How long a helper may take to answer before the trial is aborted. */
  readonly helperAnswerMs: number;

  constructor(interrupt: AbortSignal, { helperAnswerMs, pollMs } = WAITS) {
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
  pause(): Promise<void> {
    return this.guard(sleep(this.#pollMs));
  }

  /** Waits until `isDone`, or until `deadlineMs` on the clock of `performance.now()`. Says whether it is done. */
  async until(deadlineMs: number, isDone: () => boolean): Promise<boolean> {
    while (!isDone()) {
      const leftMs = deadlineMs - performance.now();
      if (leftMs <= 0) return false;
      await this.guard(sleep(Math.min(leftMs, this.#pollMs)));
    }
    return true;
  }
}
