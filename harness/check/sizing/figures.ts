// What `harness check --rate` finds out.

/** A figure, and how far off it may be. One that was measured has no range. */
export interface Estimate {
  value: number;
  range?: [least: number, most: number] | undefined;
}

export interface Limit {
  kind: "retry limit" | "full buffer" | "memory limit" | "rotated files" | "exit" | "unknown";
  /** The key and the value of the config's that decide it, or what Weir assumed. */
  setting: string | null;
  output: string | null;
}

export const PROJECTED = ["outageSecondsSurvived", "memoryPeakBytes", "diskPeakBytes", "catchUpSeconds"] as const;

export interface OutageFigures {
  /** The longest outage that was run without harm. */
  outageSecondsMeasured: number;
  /** With no `givesWay`, Weir found no limit, and it survives at least this. */
  outageSecondsSurvived: number;
  givesWay: Limit | null;
  /** The outage that the next three are of: the one that was asked for, or else the longest that it survives. */
  forOutageSeconds: number;
  memoryPeakBytes: number | null;
  diskPeakBytes: number | null;
  /** Null if it does not. */
  catchUpSeconds: number | null;
  /** The figures that are projections, each with its range. */
  projections: Partial<Record<(typeof PROJECTED)[number], [number, number]>>;
}

export interface Sizing extends Partial<OutageFigures> {
  eventsPerSecond: number;
  eventBytes: number | null;
  keepsUp: boolean;
  /** Why it does not. */
  shortfall: string | null;
  /** What it delivered at full speed, on this host and within the destination's quotas. */
  mostEventsPerSecond: number | null;
  cpuCores: number | null;
  memoryBytes: number | null;
  /** Null for an output with no list price. */
  outputs: { output: string; dollarsPerMonth: number | null }[];
  outageSecondsAsked: number;
  /** Of the config with the patch, if it needs one and Weir has one. */
  patched: (OutageFigures & { settings: string }) | null;
  /** For the config that survives the outage. */
  pod: { cpuRequest: number; memoryRequestBytes: number; memoryLimitBytes: number; diskBytes: number } | null;
}
