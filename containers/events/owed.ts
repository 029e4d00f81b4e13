import type { LaneSent } from "./ledger.ts";
import type { Form, Payload } from "./payload.ts";

/** A route as an output sees it: the lanes of one input. */
export interface LaneRoute {
  firstLane: number;
  lanes: number;
  /** Only the events that the transform marks for this output. All, if unset. */
  only?: string | undefined;
  /** The subject changes their text, and means to. */
  mayChange?: boolean | undefined;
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

function patternOf({ schedule, forms }: Payload, only: string): Pattern {
  const events = Array.from(schedule, (form) => forms[form]).filter((form) => form?.role === "event");
  const pattern: Pattern = { period: events.length, numbers: [], below: [] };
  for (const [number, form] of events.entries()) {
    pattern.below.push(pattern.numbers.length);
    if (form?.output === only) pattern.numbers.push(number);
  }
  return pattern;
}

/**
 * The events that one output is owed. Its ledger counts them from 0 with no gaps, so that an event that belongs to
 * another output is never missing here.
 */
export class Owed {
  readonly #routes: (LaneRoute & { pattern: Pattern })[];

  constructor(routes: LaneRoute[] = [EVERY_LANE], payload?: Payload) {
    this.#routes = routes.map((route) => ({
      ...route,
      pattern: route.only === undefined || !payload ? ALL : patternOf(payload, route.only),
    }));
  }

  routeOf(lane: number): (LaneRoute & { pattern: Pattern }) | undefined {
    for (const route of this.#routes) if (lane >= route.firstLane && lane < route.firstLane + route.lanes) return route;
    return undefined;
  }

  has(lane: number, { output }: Pick<Form, "output">): boolean {
    const route = this.routeOf(lane);
    return route !== undefined && (route.only === undefined || route.only === output);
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
