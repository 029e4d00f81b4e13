import { NumberSet } from "../events/number-set.ts";

export type EventsVisitor = (lane: number, first: number, count: number) => void;

/** Remembers where each event is stored, in a sink whose client can delete such a place. */
export class Places {
  /** By place, then by lane. */
  readonly #held = new Map<string, Map<number, NumberSet>>();

  add(place: string, lane: number, first: number, count: number): void {
    const lanes = this.#held.get(place) ?? new Map<number, NumberSet>();
    const events = lanes.get(lane) ?? new NumberSet();
    this.#held.set(place, lanes.set(lane, events));
    events.add(first, count);
  }

  /** Forgets a place, and visits the events of which no other has a copy. `limits` are the lanes' frontiers. */
  delete(place: string, limits: number[], onGone: EventsVisitor): void {
    const lanes = this.#held.get(place) ?? [];
    this.#held.delete(place);
    for (const [lane, gone] of lanes) {
      const limit = limits[lane] ?? 0;
      for (const other of this.#held.values()) {
        other.get(lane)?.eachPresent(0, limit, (first, count) => gone.remove(first, count));
      }
      gone.eachPresent(0, limit, (first, count) => onGone(lane, first, count));
    }
  }
}
