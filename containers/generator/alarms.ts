import { nowMs } from "../common/clock.ts";

/** Timers that lanes share: one for each tick at which any of them is due. */
export class Alarms {
  readonly #due = new Map<number, Promise<void>>();
  readonly #tickMs: number;

  constructor(tickMs: number) {
    this.#tickMs = tickMs;
  }

  /** Resolves at the first tick after then, and a millisecond from now at the soonest. */
  at(atMs: number): Promise<void> {
    const fromMs = nowMs();
    const wholeMs = Math.ceil(Math.max(atMs, fromMs + 0.5) / this.#tickMs) * this.#tickMs;
    const alarm =
      this.#due.get(wholeMs) ??
      new Promise((wake) => {
        setTimeout(
          () => {
            this.#due.delete(wholeMs);
            wake();
          },
          Math.max(1, Math.round(wholeMs - fromMs)),
        );
      });
    this.#due.set(wholeMs, alarm);
    return alarm;
  }
}
