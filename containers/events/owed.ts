import type { LaneSent } from "./ledger.ts";
import type { Form, Payload } from "./payload.ts";
import { slotOf } from "./sample-forms.ts";

/** A route as an output sees it: the lanes of one input. */
export interface LaneRoute {
  firstLane: number;
  lanes: number;
  /** Only the events that the transform marks for this output. All, if unset. */
  only?: string | undefined;
  /** Only the events with these lines of the sample, by their places in it. */
  lines?: number[] | undefined;
  /** The subject changes their text, and means to. With `around`, it only adds to the start or the end. */
  mayChange?: boolean | "around" | undefined;
}

/** Which of a lane's numbers are owed. They repeat with the mix. */
interface Pattern {
  period: number;
  /** The owed numbers of one period, and for each number of it how many of those lie below. */
  numbers: number[];
  below: number[];
}

const ALL: Pattern = { period: 1, numbers: [0], below: [0] };
const NONE: Pattern = { period: 1, numbers: [], below: [0] };
const EVERY_LANE: LaneRoute = { firstLane: 0, lanes: Number.POSITIVE_INFINITY };

function patternOf(isOwed: boolean[]): Pattern {
  const pattern: Pattern = { period: isOwed.length, numbers: [], below: [] };
  for (const [number, is] of isOwed.entries()) {
    pattern.below.push(pattern.numbers.length);
    if (is) pattern.numbers.push(number);
  }
  return pattern;
}

/** Each lane starts at another line of a sample, so a route of some lines has a pattern for each lane. */
function withPatterns(route: LaneRoute, payload: Payload | undefined): (LaneRoute & { pattern: Pattern })[] {
  if (!payload || (route.only === undefined && !route.lines)) return [{ ...route, pattern: ALL }];
  const events = Array.from(payload.schedule, (form) => payload.forms[form]).filter((form) => form?.role === "event");
  if (!route.lines) return [{ ...route, pattern: patternOf(events.map((form) => form?.output === route.only)) }];
  const lines = new Set(route.lines);
  return Array.from({ length: route.lanes }, (_, index) => {
    const lane = route.firstLane + index;
    const pattern = patternOf(events.map((_, number) => lines.has(slotOf(payload, lane, number))));
    return { ...route, firstLane: lane, lanes: 1, pattern };
  });
}

/**
 * The events that one output is owed. Its ledger counts them from 0 with no gaps, so that an event that belongs to
 * another output is never missing here.
 */
export class Owed {
  readonly #routes: (LaneRoute & { pattern: Pattern })[];

  constructor(routes: LaneRoute[] = [EVERY_LANE], payload?: Payload) {
    this.#routes = routes.flatMap((route) => withPatterns(route, payload));
  }

  routeOf(lane: number): (LaneRoute & { pattern: Pattern }) | undefined {
    for (const route of this.#routes) if (lane >= route.firstLane && lane < route.firstLane + route.lanes) return route;
    return undefined;
  }

  has(lane: number, { output }: Pick<Form, "output">): boolean {
    const route = this.routeOf(lane);
    return route !== undefined && (route.only === undefined || route.only === output);
  }

  /** For a route of some lines only: whether it leaves out any of `count` events, from this number on. */
  leavesOut(lane: number, number: number, count = 1): boolean {
    return (
      this.routeOf(lane)?.lines !== undefined && this.below(lane, number + count) - this.below(lane, number) < count
    );
  }

  /** How many of the lane's events below this number are owed. For an event that is owed, that is its place in the ledger. */
  below(lane: number, number: number): number {
    const pattern = this.routeOf(lane)?.pattern ?? NONE;
    if (pattern === ALL) return number;
    const { period, numbers, below } = pattern;
    return Math.floor(number / period) * numbers.length + (below[number % period] ?? 0);
  }

  /** The number of the event at this place in the ledger. Infinite for a lane of which nothing is owed. */
  numberAt(lane: number, place: number): number {
    const pattern = this.routeOf(lane)?.pattern ?? NONE;
    if (pattern === ALL) return place;
    const { period, numbers } = pattern;
    if (numbers.length === 0) return Number.POSITIVE_INFINITY;
    return Math.floor(place / numbers.length) * period + (numbers[place % numbers.length] as number);
  }

  /** The lanes' counts, of the owed events alone. */
  share(lanes: LaneSent[]): LaneSent[] {
    return lanes.map(({ confirmed, written, deleted, committed }, lane) => ({
      confirmed: this.below(lane, confirmed),
      written: this.below(lane, written),
      deleted: deleted && this.below(lane, deleted),
      committed: committed && this.below(lane, committed),
    }));
  }
}
