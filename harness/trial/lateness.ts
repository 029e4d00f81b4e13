import type { Late } from "../results/schema.ts";

/** Counts the events that arrive after the load has ended and the output has gone quiet. */
export class Lateness {
  /** What the subject is being given. */
  chance: Late["after"] = "wait";
  readonly #lateMs: number;
  readonly #loadEndMs: number;
  #last: { atMs: number; accounted: number; chance: Late["after"] };
  #onTime: number | undefined;

  constructor(lateMs: number, loadEndMs: number, accounted: number) {
    this.#lateMs = lateMs;
    this.#loadEndMs = loadEndMs;
    this.#last = { atMs: loadEndMs, accounted, chance: this.chance };
  }

  observe(atMs: number, accounted: number): void {
    const last = this.#last;
    if (accounted <= last.accounted) return;
    if (atMs - last.atMs >= this.#lateMs || this.chance !== "wait") this.#onTime ??= last.accounted;
    this.#last = { atMs, accounted, chance: this.chance };
  }

  get late(): Late | undefined {
    if (this.#onTime === undefined) return undefined;
    const { atMs, accounted, chance } = this.#last;
    return {
      events: accounted - this.#onTime,
      seconds: Math.round((atMs - this.#loadEndMs) / 100) / 10,
      after: chance,
    };
  }
}
