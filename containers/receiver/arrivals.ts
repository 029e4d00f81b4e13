import { addCount } from "../common/counts.ts";
import { unwrap } from "../events/wrap.ts";
import type { Example } from "./control.ts";
import type { KeptRecord } from "./kept-records.ts";
import type { RecordRefusal } from "./record-refusal.ts";
import { DAMAGED, RANGE, RANGE_LENGTH, type Unstored } from "./report.ts";

/** What one request or chunk held, as ranges. It reaches the aggregator only if the sink accepts it. */
export class Arrivals {
  readonly examples: Example[] = [];
  records: KeptRecord[] = [];
  probes = 0;
  readonly probedLanes = new Set<number>();
  place: string | undefined;
  isPlacePerLane = false;
  /** Events that the sink refused, although it accepted the request. */
  readonly unstored: Unstored[] = [];
  /** Whether a probe showed the effect of a reload. */
  reloaded = false;
  unexpected = 0;
  /** How many lines or values it held, events or not. */
  items = 0;
  /** Whether it held any event of the ledger, stored or not. */
  heldEvents = false;
  /** Counts of what happened to events that the sink cannot accept, by note name. */
  readonly undeliverable: Record<string, number> = {};
  billedBytes = 0;
  /** The rules that its undeliverable events cannot meet as they were sent, and whether the subject changed any of them. */
  readonly #unmeetable = new Set<string>();
  #changedUndeliverable = false;
  readonly #ranges: number[] = [];
  /** For each lane, where its last range is. */
  readonly #lastRanges: number[] = [];
  #lane = -1;
  #first = 0;
  #next = 0;
  #bytes = 0;
  #firstTick = 0;
  #lastTick = 0;

  /** Takes `count` events that are numbered in order, and are `bytes` long in all. */
  intact(lane: number, number: number, tick: number, bytes: number, count = 1, lastTick = tick): void {
    if (lane !== this.#lane || number !== this.#next) {
      this.#endRange();
      this.heldEvents = true;
      this.#lane = lane;
      this.#first = number;
      this.#firstTick = tick;
    }
    this.#next = number + count;
    this.#bytes += bytes;
    this.#lastTick = lastTick;
  }

  damaged(lane: number, number: number): void {
    this.#endRange();
    this.heldEvents = true;
    this.#lastRanges[lane] = this.#ranges.length;
    this.#ranges.push(lane, number, 1, DAMAGED, 0, 0, 0, 0);
  }

  /** `unmeetable` is the rules that the event cannot meet, or undefined if it is not whole and unchanged. */
  addUndeliverable(note: string, unmeetable: string[] | undefined): void {
    addCount(this.undeliverable, note);
    this.#changedUndeliverable ||= unmeetable === undefined;
    for (const rule of unmeetable ?? []) this.#unmeetable.add(rule);
  }

  /** Whether a refusal under this rule is the input's doing, and cost nothing that the sink could have stored. */
  isExpected(rule: string): boolean {
    return this.#unmeetable.has(rule) && !this.#changedUndeliverable && !this.heldEvents && this.unexpected === 0;
  }

  /** All the events that it held, as refused. */
  refusedAll({ rule, mayRetry }: RecordRefusal): Unstored[] {
    this.#endRange();
    const stored = this.#ranges;
    const all = this.unstored.map((events) => ({ ...events, rule, mayRetry }));
    for (let at = 0; at < stored.length; at += RANGE_LENGTH) {
      const [lane = 0, first = 0, count = 0] = [
        stored[at + RANGE.lane],
        stored[at + RANGE.first],
        stored[at + RANGE.count],
      ];
      all.push({ rule, mayRetry, lane, first, count });
    }
    return all;
  }

  refused({ rule, mayRetry }: RecordRefusal, lane: number, number: number): void {
    this.heldEvents = true;
    const last = this.unstored.at(-1);
    if (last?.rule === rule && last.lane === lane && last.first + last.count === number) last.count++;
    else this.unstored.push({ rule, mayRetry, lane, first: number, count: 1 });
  }

  /** Makes refused records of all that it holds. */
  refuseAll(refusal: RecordRefusal): void {
    const all = this.refusedAll(refusal);
    this.unstored.length = 0;
    for (const events of all) this.unstored.push(events);
    this.#ranges.length = 0;
    this.#lastRanges.length = 0;
    this.records = [];
    this.probes = 0;
    this.probedLanes.clear();
  }

  /** Appends the ranges, as accepted at `atMs`. `highest` is the connection's latest event in each lane, and is updated. */
  moveTo(ranges: number[], highest: number[], atMs: number): void {
    this.#endRange();
    const stored = this.#ranges;
    for (let at = 0; at < stored.length; at += RANGE_LENGTH) {
      const lane = stored[at + RANGE.lane] as number;
      const first = stored[at + RANGE.first] as number;
      const before = unwrap(highest[lane] ?? first, first);
      stored[at + RANGE.lateBelow] = before;
      stored[at + RANGE.atMs] = atMs;
      highest[lane] = Math.max(before, first + (stored[at + RANGE.count] as number) - 1);
    }
    for (const field of stored) ranges.push(field);
  }

  #endRange(): void {
    if (this.#lane < 0) return;
    const count = this.#next - this.#first;
    const ranges = this.#ranges;
    const last = this.#lastRanges[this.#lane] ?? ranges.length;
    const [first = -1, before = 0, bytes = DAMAGED] = [
      ranges[last + RANGE.first],
      ranges[last + RANGE.count],
      ranges[last + RANGE.bytes],
    ];
    // Lanes that take turns would otherwise make a range of each event, and an object may hold millions.
    if (first + before === this.#first && bytes !== DAMAGED) {
      ranges[last + RANGE.count] = before + count;
      ranges[last + RANGE.bytes] = bytes + this.#bytes;
      ranges[last + RANGE.lastTick] = this.#lastTick;
    } else {
      this.#lastRanges[this.#lane] = ranges.length;
      ranges.push(this.#lane, this.#first, count, this.#bytes, this.#firstTick, this.#lastTick, 0, 0);
    }
    this.#lane = -1;
    this.#bytes = 0;
  }
}
