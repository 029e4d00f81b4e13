import { NumberSet, type RangeVisitor } from "./number-set.ts";

/** One lane's send counts: events below `confirmed` were sent, and those below `written` may have been. */
export interface LaneSent {
  confirmed: number;
  written: number;
  /** Events below this were in files that have been deleted. */
  deleted?: number | undefined;
  /** The subject has told the source that it is done with the events below this. */
  committed?: number | undefined;
}

/** What the outputs have received. This is the backlog bound's only input. */
export interface Feedback {
  /** For each lane, one past the highest number that has arrived, at the output that is furthest behind. */
  frontiers: number[];
  /** For how long no output has had a byte or an open request. */
  idleMs: number;
}

export interface Balance {
  sent: number;
  delivered: number;
  corrupted: number;
  /** Lost or pending, depending on how the drain ended. */
  missing: number;
  duplicated: number;
  reordered: number;
  /** Distinct events that arrived with a number that their lane never reached. */
  neverSent: number;
  /** `sent` and `delivered`, lane by lane. */
  sentByLane: number[];
  deliveredByLane: number[];
  gaps: { lane: number; first: number; count: number }[];
}

interface Lane {
  arrived: NumberSet;
  /** Those of `arrived` of which no intact copy has come. */
  damaged: NumberSet;
  /** One past the highest number that has arrived. */
  frontier: number;
}

const GAPS_SHOWN = 3;

/** Which events have arrived, and in what state. */
export class Ledger {
  delivered = 0;
  duplicated = 0;
  #reordered = 0;
  readonly #lanes: Lane[] = [];

  /**
   * Adds a range of intact events, and calls `onDelivered` for each subrange that had not arrived intact before. Events
   * below `lateBelow` are out of order: a later one had already arrived on the same connection.
   */
  intact(laneId: number, first: number, count: number, lateBelow: number, onDelivered?: RangeVisitor): void {
    const deliver: RangeVisitor = (start, length) => {
      this.delivered += length;
      onDelivered?.(start, length);
    };
    const { damaged } = this.#lane(laneId);
    if (damaged.size > 0) damaged.remove(first, count, deliver);
    this.#arrive(laneId, first, count, lateBelow, deliver);
  }

  damaged(laneId: number, first: number, count: number, lateBelow: number): void {
    this.#arrive(laneId, first, count, lateBelow, (start, length) => this.#lane(laneId).damaged.add(start, length));
  }

  /** Takes out events that were stored, and are no longer. */
  withdraw(laneId: number, first: number, count: number): void {
    const { arrived, damaged } = this.#lane(laneId);
    const intactBefore = arrived.size - damaged.size;
    arrived.remove(first, count);
    damaged.remove(first, count);
    this.delivered -= intactBefore - (arrived.size - damaged.size);
  }

  /** Calls `visit` for each stretch of a range that has arrived. */
  eachArrived(laneId: number, first: number, count: number, visit: RangeVisitor): void {
    this.#lane(laneId).arrived.eachPresent(first, count, visit);
  }

  /** The lane's first event that has not arrived. */
  firstMissing(laneId: number): number {
    const { arrived, frontier } = this.#lane(laneId);
    return arrived.gaps(frontier, 1)[0]?.[0] ?? frontier;
  }

  /** Calls `visit` for each stretch of a range that has not arrived. */
  eachMissing(laneId: number, first: number, count: number, visit: RangeVisitor): void {
    this.#lane(laneId).arrived.eachAbsent(first, count, visit);
  }

  /** One past the lane's highest number that has arrived. */
  frontierOf(laneId: number): number {
    return this.#lane(laneId).frontier;
  }

  /** Distinct events that have arrived, intact or not. */
  get accounted(): number {
    return this.#lanes.reduce((sum, lane) => sum + lane.arrived.size, 0);
  }

  get frontiers(): number[] {
    return this.#lanes.map((lane) => lane.frontier);
  }

  get memoryBytes(): number {
    return this.#lanes.reduce((sum, lane) => sum + lane.arrived.memoryBytes + lane.damaged.memoryBytes, 0);
  }

  balance(lanesSent: LaneSent[]): Balance {
    const balance: Balance = {
      sent: 0,
      delivered: 0,
      corrupted: 0,
      missing: 0,
      duplicated: this.duplicated,
      reordered: this.#reordered,
      neverSent: this.accounted,
      sentByLane: [],
      deliveredByLane: [],
      gaps: [],
    };
    lanesSent.forEach(({ confirmed, written }, id) => {
      const lane = this.#lane(id);
      // A write that never completed counts only as far as its events are known to have left.
      const sent = Math.max(confirmed, Math.min(written, lane.frontier));
      const arrived = lane.arrived.countBelow(sent);
      const corrupted = lane.damaged.countBelow(sent);
      balance.sent += sent;
      balance.sentByLane.push(sent);
      balance.deliveredByLane.push(arrived - corrupted);
      balance.delivered += arrived - corrupted;
      balance.corrupted += corrupted;
      balance.missing += sent - arrived;
      balance.neverSent -= arrived;
      for (const [first, count] of lane.arrived.gaps(sent, GAPS_SHOWN - balance.gaps.length)) {
        balance.gaps.push({ lane: id, first, count });
      }
    });
    return balance;
  }

  #arrive(laneId: number, first: number, count: number, lateBelow: number, onFirstCopy: RangeVisitor): void {
    const lane = this.#lane(laneId);
    lane.frontier = Math.max(lane.frontier, first + count);
    this.duplicated += count;
    lane.arrived.add(first, count, (start, length) => {
      this.duplicated -= length;
      this.#reordered += Math.max(0, Math.min(length, lateBelow - start));
      onFirstCopy(start, length);
    });
  }

  #lane(id: number): Lane {
    while (this.#lanes.length <= id)
      this.#lanes.push({ arrived: new NumberSet(), damaged: new NumberSet(), frontier: 0 });
    return this.#lanes[id] as Lane;
  }
}
