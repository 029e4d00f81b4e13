import type { Example } from "./control.ts";
import type { KeptRecord } from "./kept-records.ts";
import type { WriteDetails } from "./observer.ts";
import type { RecordRefusal } from "./record-refusal.ts";

/** A range is consecutive events of one lane that arrived together. These are the places of its fields in `Report.ranges`. */
export const RANGE = {
  lane: 0,
  first: 1,
  count: 2,
  bytes: 3,
  firstTick: 4,
  lastTick: 5,
  lateBelow: 6,
  atMs: 7,
} as const;
export const RANGE_LENGTH = 8;
/** The `bytes` of a range that is not intact. */
export const DAMAGED = -1;

/** Events that reached the sink and were not stored. */
export interface Unstored extends RecordRefusal {
  lane: number;
  first: number;
  count: number;
}

/** One request or chunk that was stored. */
export interface Batch extends Pick<WriteDetails, "replaces" | "overwritten"> {
  from: number;
  to: number;
  /** Where it is stored, if a client can delete that place. */
  place?: string | undefined;
  isPlacePerLane?: boolean;
  /** The subject may not have got the answer. */
  isUnanswered: boolean;
}

/** What one reader has seen since its last report. It is all that passes from a reader to the aggregator. */
export interface Report {
  atMs: number;
  ranges: number[];
  /** Each is a stretch of `ranges`. */
  batches: Batch[];
  /** The lanes of which a probe was stored. */
  probedLanes: number[];
  unstored: Unstored[];
  /** Each may be stored once more, as the subject may not know that it was. */
  inDoubt: Unstored[];
  /** Stored output that is outside the ledger. */
  probes: number;
  undeliverable: number;
  /** When requests began and ended, on the host's clock. */
  opened: number[];
  closed: number[];
  /** Whether any byte came. */
  active: boolean;
  probed: boolean;
  reloaded: boolean;
  unexpected: number;
  /** What the sink would charge for all that it stored, but for probes. */
  billedBytes: number;
  billedUnits: number;
  rejected: number;
  /** The part of `violations` that the input made unavoidable. */
  expectedRejections: Record<string, number>;
  maxEvents: number;
  violations: Record<string, number>;
  notes: Record<string, number>;
  examples: Example[];
  /** Of an output that keeps them. */
  records?: KeptRecord[];
}

export function emptyReport(): Report {
  return {
    atMs: 0,
    ranges: [],
    batches: [],
    probedLanes: [],
    unstored: [],
    inDoubt: [],
    probes: 0,
    undeliverable: 0,
    opened: [],
    closed: [],
    active: false,
    probed: false,
    reloaded: false,
    unexpected: 0,
    billedBytes: 0,
    billedUnits: 0,
    rejected: 0,
    expectedRejections: {},
    maxEvents: 0,
    violations: {},
    notes: {},
    examples: [],
  };
}
