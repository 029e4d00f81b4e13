import { NumberSet, type RangeVisitor } from "../events/number-set.ts";

/** No disturbance explains more copies of one event at a time, and a shipper that repeats for ever costs no more. */
const MOST_COPIES = 16;

/** Event numbers, each of which may be there several times. */
class Copies {
  readonly #layers: NumberSet[] = [];

  add(first: number, count: number, depth = 0): void {
    if (depth === MOST_COPIES) return;
    const layer = this.#layers[depth] ?? new NumberSet();
    this.#layers[depth] = layer;
    layer.eachPresent(first, count, (start, length) => this.add(start, length, depth + 1));
    layer.add(first, count);
  }

  /** Removes one of each, and calls `onAbsent` for each stretch of which there was none. */
  take(first: number, count: number, onAbsent: RangeVisitor, depth = 0): void {
    const layer = this.#layers[depth];
    if (!layer) onAbsent(first, count);
    layer?.eachAbsent(first, count, (start, length) => this.take(start, length, onAbsent, depth + 1));
    layer?.remove(first, count);
  }
}

/** Matches each duplicate with a disturbance that left the delivery of that very event in doubt. */
export class Repeats {
  explained = 0;
  readonly #lanes: { allowed: Copies; unexplained: Copies }[] = [];

  /** Explains one more copy of each of these events, if it arrives from now on. */
  allow(lane: number, first: number, count: number): void {
    this.#lane(lane).allowed.add(first, count);
  }

  /** Events that were stored, while the subject may not have got the answer. Their copies may have been reported first. */
  unanswered(lane: number, first: number, count: number): void {
    const { allowed, unexplained } = this.#lane(lane);
    this.#match(unexplained, allowed, first, count);
  }

  duplicated(lane: number, first: number, count: number): void {
    const { allowed, unexplained } = this.#lane(lane);
    this.#match(allowed, unexplained, first, count);
  }

  #match(waiting: Copies, unmatched: Copies, first: number, count: number): void {
    this.explained += count;
    waiting.take(first, count, (start, length) => {
      this.explained -= length;
      unmatched.add(start, length);
    });
  }

  #lane(id: number) {
    this.#lanes[id] ??= { allowed: new Copies(), unexplained: new Copies() };
    return this.#lanes[id];
  }
}
