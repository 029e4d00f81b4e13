import QuickLRU from "quick-lru";
import type { EventId } from "../../events/marker.ts";

/** An event's entry is remembered until about this many others have come. Loki's open block holds far fewer. */
const SLOTS = 2 ** 20;
/** Keeps the lanes' stretches of slots apart. */
const LANE_STRIDE = 0x9e377;

/** Remembers the entries that were kept, so that an equal one can be dropped. */
export class KeptEntries {
  /** For each slot: the event, and its entry's millisecond and fingerprint. */
  readonly #slots = new Float64Array(3 * SLOTS);
  readonly #equalLines = new QuickLRU<string, true>({ maxSize: 10_000 });

  /** `fingerprint` stands for the rest of the entry: its stream, its nanoseconds, its size and its metadata. */
  has(event: EventId, timeMs: number, fingerprint: number): boolean {
    const at = slotOf(event);
    return this.#slots[at] === event && this.#slots[at + 1] === timeMs && this.#slots[at + 2] === fingerprint;
  }

  add(event: EventId, timeMs: number, fingerprint: number): void {
    const at = slotOf(event);
    this.#slots[at] = event;
    this.#slots[at + 1] = timeMs;
    this.#slots[at + 2] = fingerprint;
  }

  /** For an event that stands for a line that is logged again and again: keeps it, and says whether it is the first at its time. */
  addEqualLine(line: string, timeMs: number, fingerprint: number): boolean {
    const key = `${timeMs} ${fingerprint} ${line}`;
    const isFirst = !this.#equalLines.has(key);
    this.#equalLines.set(key, true);
    return isFirst;
  }
}

const slotOf = (event: EventId) => 3 * ((Math.imul(event / 2 ** 32, LANE_STRIDE) + (event | 0)) & (SLOTS - 1));
