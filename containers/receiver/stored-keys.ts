import QuickLRU from "quick-lru";
import { NumberSet } from "../events/number-set.ts";
import type { EventsVisitor } from "./places.ts";

/** A write to a key that this many others have followed may be taken for the first. That bounds the memory. */
export const REMEMBERED_KEYS = 20_000;

/** Remembers which events are stored under each key, in a sink whose client can write to a key again. */
export class StoredKeys {
  /** The lane, the first event and the count of each range. */
  readonly #held = new QuickLRU<string, number[]>({ maxSize: REMEMBERED_KEYS });

  /** Gives the key these ranges, and visits the events that it held and of which no other key has a copy. */
  replace(key: string, ranges: number[], mayHaveCopies: boolean, onGone: EventsVisitor): void {
    const before = this.#held.get(key) ?? [];
    this.#held.delete(key);
    const elsewhere: NumberSet[] = [];
    for (const other of before.length > 0 && mayHaveCopies ? this.#held.values() : []) {
      eachRange(other, (lane, first, count) => {
        elsewhere[lane] ??= new NumberSet();
        elsewhere[lane].add(first, count);
      });
    }
    eachRange(before, (lane, first, count) =>
      (elsewhere[lane] ?? new NumberSet()).eachAbsent(first, count, (start, length) => onGone(lane, start, length)),
    );
    this.#held.set(key, ranges);
  }
}

function eachRange(ranges: number[], visit: EventsVisitor): void {
  for (let at = 0; at < ranges.length; at += 3) visit(...(ranges.slice(at, at + 3) as [number, number, number]));
}
