import { statesTime } from "../events/line-forms.ts";
import type { Mismatch } from "../events/match.ts";
import type { LaneRoute } from "../events/owed.ts";
import type { Form, PayloadSpec } from "../events/payload.ts";
import type { SinkTraits } from "../protocols/traits.ts";

/** What an output asks of an event besides its text. By default it is owed every event, unchanged, and nothing else. */
export interface OutputRules
  extends Partial<Pick<SinkTraits, "storesTime" | "takesEnvelopes" | "readsLogfmt" | "billedOverheadBytes">> {
  routes?: LaneRoute[] | undefined;
  /** The subject sends it events that are not Weir's too, and means to. */
  takesOtherEvents?: boolean | undefined;
  /** The subject puts several events in one record, and means to. */
  mayPack?: boolean | undefined;
  /** The first records that it stores are kept, for the harness to look at. */
  keepsRecords?: boolean | undefined;
}

/** Less than the smallest offset between two time zones. */
const SKEW_MINUTES = 5;
const SKEW_MS = SKEW_MINUTES * 60_000;
/** A shipper may keep whole seconds only. */
const ROUNDING_MS = 1000;

const dateOf = (atMs: number) => new Date(atMs).toJSON() ?? `${atMs} ms`;
const storedAt = (atMs: number) => `stored under the time ${dateOf(atMs)}`;

/** Says under which times an event may be stored: the time that it states, or any time of the trial so far. */
export class TimeCheck {
  readonly #startMs = Date.now();
  readonly #takesAnyTime: boolean;
  #nowMs = this.#startMs;

  /** The lines of a sample may state any time, and a shipper may read it. */
  constructor({ storesTime }: OutputRules, { sample, lines }: PayloadSpec) {
    this.#takesAnyTime = !storesTime || sample !== undefined || (lines?.forms.some(statesTime) ?? false);
  }

  /** Called once for each request, so that no event has to read the clock. */
  readClock(): void {
    this.#nowMs = Date.now();
  }

  /** `timeMs` is NaN for a record that leaves its time to the sink. */
  isRight(requiredMs: number | undefined, statedMs: number | undefined, timeMs: number): boolean {
    if (requiredMs !== undefined) return timeMs === requiredMs;
    if (this.#takesAnyTime || !(timeMs < this.#startMs - SKEW_MS || timeMs > this.#nowMs + SKEW_MS)) return true;
    return statedMs !== undefined && Math.abs(timeMs - statedMs) <= ROUNDING_MS;
  }

  check({ timeMs: requiredMs, statedMs }: Form, timeMs: number): Mismatch | undefined {
    if (this.isRight(requiredMs, statedMs, timeMs)) return undefined;
    if (requiredMs !== undefined)
      return { cause: "misdated", expected: storedAt(requiredMs), received: storedAt(timeMs) };
    const trial = `from ${dateOf(this.#startMs)} to ${dateOf(this.#nowMs)}, give or take ${SKEW_MINUTES} minutes`;
    const stated = statedMs === undefined ? "" : `, or under its own, ${dateOf(statedMs)}`;
    return { cause: "misdated", expected: `stored under a time ${trial}${stated}`, received: storedAt(timeMs) };
  }
}

export function packed(count: number, shown: string): Mismatch {
  return {
    cause: "packed",
    expected: "stored as an event of its own",
    received: `${count} events packed into one: ${shown}`,
  };
}
