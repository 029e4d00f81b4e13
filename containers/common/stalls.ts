import { nowMs } from "./clock.ts";

const LOOK_EVERY_MS = 250;
const SHORTEST_MS = 1000;

/** A time in which a process did not run. */
export interface Stall {
  endMs: number;
  lengthMs: number;
}

/** Notices when this process stands still: it was suspended or starved, or its host was. */
export class StallWatch {
  readonly #stalls: Stall[] = [];
  readonly #timer = setInterval(() => this.look(), LOOK_EVERY_MS).unref();
  #lookedAtMs = nowMs();

  /** All so far, with one that has only just ended. */
  look(): Stall[] {
    const endMs = nowMs();
    if (endMs - this.#lookedAtMs >= SHORTEST_MS) this.#stalls.push({ endMs, lengthMs: endMs - this.#lookedAtMs });
    this.#lookedAtMs = endMs;
    return this.#stalls;
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}
