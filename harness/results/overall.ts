import { groupBy } from "./group-by.ts";
import { compareMedians, higherIsBetter, type Rankable, type RankBy } from "./measure.ts";
import type { Range } from "./metric-definition.ts";
import { METRICS, type Metric } from "./metrics.ts";
import { capOf, type Entry, isEligible, mayRank, rankRows, subjectLabelOf, workloadKey } from "./ranking.ts";
import { isWithinNoise, ranksOf } from "./ranks.ts";

/** One workload's ranking, as a part of the overall score. */
export interface ScorePart<T extends Rankable> {
  /** Any row of the workload, for its case, job and work. */
  sample: T;
  entries: Entry<T>[];
  /** Whether all the subjects support it, and at least half have passed it. The others get no score by any metric. */
  isCommon: boolean;
  /** Why it is left out of the score; null if it is included. */
  leftOut: string | null;
}

export interface Score<T extends Rankable> {
  /** Any row of the subject or variant. */
  row: T;
  /** The geometric mean of its ratios to each part's best median. Null if it has a gap. */
  value: Range | null;
  rank: number | null;
  /** The workloads that it failed or has no value for, each with its row there, if any. */
  gaps: { part: ScorePart<T>; entry: T | undefined }[];
}

/** Whether a subject that has no row in a workload could have one. */
export type Supports<T> = (subject: string, sample: T) => boolean;

const names = (rows: Rankable[]) => rows.map(subjectLabelOf).join(", ");

export function entryIn<T extends Rankable>(part: Pick<ScorePart<T>, "entries">, row: T): Entry<T> | undefined {
  return part.entries.find((entry) => subjectLabelOf(entry.row) === subjectLabelOf(row));
}

function whyNotCommon<T extends Rankable>(
  part: Pick<ScorePart<T>, "sample" | "entries">,
  compared: T[],
  supports: Supports<T>,
) {
  const absent = compared.filter((row) => !entryIn(part, row));
  const unable = absent.filter(({ subject }) => !supports(subject, part.sample));
  if (unable.length > 0) return `not supported by ${names(unable)}`;
  // A failed row counts as a missing one, so deleting it gains nothing. And a workload that only one subject of many
  // has passed does not leave all the others with no score.
  const lacking = compared.filter(
    (row) => !part.entries.some((entry) => entry === entryIn(part, row) && isEligible(entry.row)),
  );
  if (lacking.length * 2 <= compared.length) return null;
  return `not ${lacking.length > absent.length ? "passed" : "run"} by ${names(lacking)}`;
}

function whyNoFigures<T extends Rankable>(part: Pick<ScorePart<T>, "entries">, compared: T[]) {
  const passing = compared.flatMap((row) => entryIn(part, row) ?? []).filter(({ row }) => isEligible(row));
  const blank = passing.filter(({ value }) => !value?.min).map(({ row }) => row);
  return blank.length === 0 ? null : `no such figure for ${names(blank)}`;
}

/** A workload in which a rate or a ceiling gives all the same figure would only pull their scores together. */
function whyAlike<T extends Rankable>({ sample, entries }: Pick<ScorePart<T>, "sample" | "entries">, metric: Metric) {
  if (!METRICS[metric].tieBreakAtCap) return null;
  if (typeof sample.params.rate === "number") return "its rate is fixed";
  const caps = entries.filter(({ value }) => value).map(({ row }) => capOf(row));
  return caps.length > 1 && caps.every((cap) => cap !== null && cap === caps[0]) ? "all are at its ceiling" : null;
}

function scoreOf<T extends Rankable>(
  row: T,
  parts: ScorePart<T>[],
  compared: T[],
  metric: Metric,
): Omit<Score<T>, "rank"> {
  const gaps: Score<T>["gaps"] = [];
  const ratios: { value: Range; best: number }[] = [];
  for (const part of parts.filter(({ isCommon }) => isCommon)) {
    const entry = entryIn(part, row);
    if (part.leftOut === null && entry?.value) {
      const medians = compared.flatMap((rival) => entryIn(part, rival)?.value?.median ?? []);
      const best = (higherIsBetter(metric) ? Math.max : Math.min)(...medians);
      ratios.push({ value: entry.value, best: medians.length > 0 ? best : entry.value.median });
    } else if (part.leftOut === null || !entry || !isEligible(entry.row)) gaps.push({ part, entry: entry?.row });
  }
  if (gaps.length > 0 || ratios.length === 0) return { row, value: null, gaps };
  const mean = (end: keyof Range) =>
    Math.exp(ratios.reduce((sum, { value, best }) => sum + Math.log(value[end] / best), 0) / ratios.length);
  return { row, value: { median: mean("median"), min: mean("min"), max: mean("max") }, gaps };
}

/** Scores the performance rows of one family, hardware, profile and runtime, over the workloads they have in common. */
export function overall<T extends Rankable>(rows: T[], rankBy: RankBy, supports: Supports<T>) {
  const { metric } = rankBy;
  const subjects = groupBy(rows, subjectLabelOf).flatMap((group) => group.slice(0, 1));
  // A baseline neither narrows the common cases nor sets the best, unless it is alone.
  const compared = subjects.every(({ baseline }) => baseline) ? subjects : subjects.filter(({ baseline }) => !baseline);
  const parts = groupBy(rows, workloadKey).flatMap((group): ScorePart<T>[] => {
    if (!group[0]) return [];
    const part = { sample: group[0], entries: rankRows(group, rankBy) };
    const notCommon = whyNotCommon(part, compared, supports);
    return [
      {
        ...part,
        isCommon: notCommon === null,
        leftOut: notCommon ?? whyAlike(part, metric) ?? whyNoFigures(part, compared),
      },
    ];
  });
  const scored = subjects
    .map((row) => scoreOf(row, parts, compared, metric))
    .sort((a, b) => compareMedians(a.value, b.value, metric));
  const ranked = scored.filter(
    ({ row, value }) => value && parts.every((part) => part.leftOut || mayRank(entryIn(part, row)?.row ?? row)),
  );
  const ranks = ranksOf(ranked, (leader, other) => isWithinNoise(leader.value, other.value, metric));
  return { parts, scores: scored.map((score): Score<T> => ({ ...score, rank: ranks.get(score) ?? null })) };
}
