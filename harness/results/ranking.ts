// The results site shares this file, so it and what it imports stay free of Node.

import { subjectLabel } from "./format.ts";
import { groupBy } from "./group-by.ts";
import { sortedParams } from "./identity.ts";
import { serviceTimeCeiling } from "./limited-by.ts";
import { compareMedians, measure, type Rankable, type RankBy } from "./measure.ts";
import type { Range } from "./metric-definition.ts";
import { DEFAULT_METRIC, METRICS } from "./metrics.ts";
import { isWithinNoise, ranksOf } from "./ranks.ts";
import type { Params } from "./schema.ts";

/** Each subject is ranked at its best values of these. Any other parameter makes a different workload. */
const TUNING = ["parallel", "batchSize"] as const;

/** With fewer runs the range is unreliable, so rows are ordered but get no rank. */
export const MIN_RANKED_RUNS = 3;

export interface Entry<T extends Rankable> {
  /** The row that represents the subject. */
  row: T;
  /** Null if the row is not eligible, or has no value for this metric. */
  value: Range | null;
  /** See `ranksOf`. */
  rank: number | null;
}

export function splitParams(params: Params): { work: Params; tuning: Params } {
  const entries = Object.entries(sortedParams(params));
  const part = (tuning: boolean) =>
    Object.fromEntries(entries.filter(([name]) => TUNING.some((each) => each === name) === tuning));
  return { work: part(false), tuning: part(true) };
}

/** The settings that go above the values that the case lists. They raise the ceiling, so they make another contest. */
export function raisedSettings(
  params: Params,
  listed: Record<string, Params[string][]>,
): NonNullable<Rankable["raised"]> {
  return TUNING.filter(
    (name) => name in params && (listed[name] ?? []).every((value) => Number(params[name]) > Number(value)),
  );
}

/** The parameters that define a row's workload. */
export function workOf({ params, raised = [] }: Pick<Rankable, "params" | "raised">): Params {
  return { ...splitParams(params).work, ...Object.fromEntries(raised.map((name) => [name, params[name] ?? ""])) };
}

/** Equal for rows of one hardware that may be ranked together. */
export function workloadKey(
  row: Pick<Rankable, "case" | "job" | "profile" | "runtime" | "params" | "raised" | "rulesVersion">,
): string {
  return JSON.stringify([row.case, row.job.sink, row.profile, row.runtime, row.rulesVersion, workOf(row)]);
}

/** Names a subject or one of its variants. Each is ranked separately. */
export function subjectLabelOf({ subject, variant }: Pick<Rankable, "subject" | "variant">): string {
  return subjectLabel(subject, variant);
}

/** Whether a row passed, accounted for every event, and kept to its settings. */
export function isEligible(row: Rankable): boolean {
  return row.verdict === "pass" && !row.hasPending && row.exceeded.length === 0;
}

export function mayRank(row: Rankable): boolean {
  return !row.baseline && row.profile !== "custom" && row.caseType === "performance" && row.runCount >= MIN_RANKED_RUNS;
}

/** Equal for rows limited by the same service-time ceiling or fixed rate, whose throughput is therefore the same. */
export function capOf(row: Rankable): string | null {
  if (row.limitedBy === "rate") return "rate";
  return row.limitedBy === "service-time" ? `${serviceTimeCeiling(row.params)}` : null;
}

/** Rows at the same cap stay together, ordered by the metric's tie-break if it has one. */
function bestFirst<T extends Rankable>(rows: T[], rankBy: RankBy): T[] {
  const by = (other: RankBy) => (a: T, b: T) => compareMedians(measure(a, other), measure(b, other), other.metric);
  const sorted = rows.toSorted(by(rankBy));
  const { tieBreakAtCap } = METRICS[rankBy.metric];
  if (!tieBreakAtCap) return sorted;
  const groups = groupBy(sorted, (row) => capOf(row) ?? `none ${sorted.indexOf(row)}`);
  return groups.flatMap((group) => group.sort(by({ ...rankBy, metric: tieBreakAtCap })));
}

function ties(a: Rankable, b: Rankable, rankBy: RankBy): boolean {
  const { tieBreakAtCap } = METRICS[rankBy.metric];
  const sameCap = capOf(a) !== null && capOf(a) === capOf(b);
  const used = tieBreakAtCap && sameCap ? { ...rankBy, metric: tieBreakAtCap } : rankBy;
  return isWithinNoise(measure(a, used), measure(b, used), used.metric);
}

/** A subject's best eligible row. If it has none, the row that best shows why. */
function entryOf<T extends Rankable>(subjectRows: T[], rankBy: RankBy): T[] {
  const sorted = bestFirst(subjectRows, rankBy);
  const having = (verdict: string) => sorted.find((row) => row.verdict === verdict);
  const entry = sorted.find(isEligible) ?? having("pass") ?? having("fail");
  return entry ? [entry] : sorted.slice(0, 1);
}

/** One entry for each subject and variant of a workload, best first. One with no value comes last. */
export function rankRows<T extends Rankable>(rows: T[], rankBy: RankBy = { metric: DEFAULT_METRIC }): Entry<T>[] {
  const entries = groupBy(rows, subjectLabelOf).flatMap((subjectRows) => entryOf(subjectRows, rankBy));
  const ordered = [...bestFirst(entries.filter(isEligible), rankBy), ...entries.filter((row) => !isEligible(row))];
  const figureOf = (row: T) => (isEligible(row) ? measure(row, rankBy) : null);
  const ranked = ordered.filter((row) => figureOf(row) && mayRank(row));
  const ranks = ranksOf(ranked, (leader, other) => ties(leader, other, rankBy));
  return ordered.map((row) => ({
    row,
    value: figureOf(row),
    rank: ranks.get(row) ?? null,
  }));
}
