import { formatCompact, formatParams, plural } from "../../../harness/results/format.ts";
import { measure, type RankBy } from "../../../harness/results/measure.ts";
import type { Range } from "../../../harness/results/metric-definition.ts";
import { DEFAULT_METRIC, METRICS, type Metric } from "../../../harness/results/metrics.ts";
import { entryIn, overall, type Score, type ScorePart } from "../../../harness/results/overall.ts";
import {
  capOf,
  MIN_RANKED_RUNS,
  rankRows,
  splitParams,
  subjectLabelOf,
  workloadKey,
} from "../../../harness/results/ranking.ts";
import { sinkTitle } from "../../../harness/results/sink-label.ts";
import type { IndexRow } from "../../../harness/site/types.ts";
import { type Dataset, whyUnsupported } from "./scope.ts";
import { formatScore, listOf } from "./wording.ts";
import type { Workload } from "./workloads.ts";

/** One line of a ranking. */
export interface Line {
  name: string;
  rank: number | null;
  value: Range | null;
  /** The row that a click leads to: the entry, or for a score the one that explains it best. */
  row: IndexRow;
  /** Every row that the value was computed from. */
  rows: IndexRow[];
  /** The row's settings, or why the line has no value. */
  note: string;
  failed: boolean;
}

/** A ranking, of one workload or overall, ready to show. */
export interface Ranking {
  metric: Metric;
  unit: string;
  format(value: number): string;
  lines: Line[];
  /** Present only for an overall score. */
  parts?: ScorePart<IndexRow>[];
}

export function whyNoValue(row: IndexRow, metric: Metric): string {
  if (row.verdict !== "pass") return row.reason ?? `The verdict is ${row.verdict}.`;
  if (row.hasPending) return "Events were still pending when the drain ended, so it is not ranked.";
  if (row.exceeded.length > 0)
    return `It went beyond its ${row.exceeded.join(" and ")}, so is not ranked at that setting.`;
  return METRICS[metric].words.missing;
}

/** Null for a line with a rank. */
export function whyNoRank({ rank, value, note, row }: Line): string | null {
  if (rank !== null) return null;
  if (!value) return note;
  if (row.baseline) return "A baseline is never ranked.";
  return row.profile === "custom" ? "A custom window is never ranked." : `A rank needs ${MIN_RANKED_RUNS} runs.`;
}

function describeCap(row: IndexRow, tieBreak: RankBy): string | null {
  const value = measure(row, tieBreak);
  const { format, unit, shortUnit = unit } = METRICS[tieBreak.metric];
  const cap = row.limitedBy === "rate" ? "at the fixed rate" : "at the ceiling";
  return value && `${cap}, ${format(value.median)} ${shortUnit}`;
}

function settingsOf(row: IndexRow, rankBy: RankBy): string {
  const { metric } = rankBy;
  const { tieBreakAtCap } = METRICS[metric];
  const held = tieBreakAtCap && capOf(row) && describeCap(row, { ...rankBy, metric: tieBreakAtCap });
  const sustained = row.sustainedRate && `sustains ${formatCompact(row.sustainedRate)}/s`;
  return [formatParams(splitParams(row.params).tuning), sustained, held].filter(Boolean).join(" · ");
}

export function workloadRanking(rows: IndexRow[], workload: Workload, rankBy: RankBy): Ranking {
  const { metric } = rankBy;
  const workloadRows = rows.filter((row) => workloadKey(row) === workload.key);
  const lines = rankRows(workloadRows, rankBy).map(({ row, value, rank }) => ({
    ...{ name: subjectLabelOf(row), rank, value, row, rows: [row] },
    note: value ? settingsOf(row, rankBy) : whyNoValue(row, metric),
    failed: row.verdict === "fail",
  }));
  return { metric, unit: METRICS[metric].unit, format: METRICS[metric].format, lines };
}

function whyUnscored({ gaps }: Score<IndexRow>, metric: Metric): string {
  const nameOf = ({ title, params, job }: IndexRow) => (params.endpoint ? `${title} (${sinkTitle(job.sink)})` : title);
  const cases = listOf([...new Set(gaps.map(({ part }) => nameOf(part.sample)))]);
  const failed = gaps.filter(({ entry }) => entry?.verdict === "fail");
  const entry = (failed[0] ?? gaps.find((gap) => gap.entry))?.entry;
  if (!entry) return gaps.length > 0 ? `Not run on ${cases}.` : "No case counts.";
  const others = failed.length > 1 ? ` It fails ${plural(failed.length - 1, "more case")}.` : "";
  return `In ${entry.title}: ${whyNoValue(entry, metric)}${others}`;
}

export function overallRanking({ site }: Dataset, rows: IndexRow[], rankBy: RankBy): Ranking {
  const { metric } = rankBy;
  const { parts, scores } = overall(
    rows.filter((row) => !row.isOffCase),
    rankBy,
    (subject, sample) => !whyUnsupported(site, subject, sample),
  );
  const common = parts.filter(({ leftOut }) => leftOut === null);
  const lines = scores.map((score) => {
    const entries = common.flatMap((part) => entryIn(part, score.row)?.row ?? []);
    const failure = score.gaps.find(({ entry }) => entry?.verdict === "fail")?.entry;
    return {
      ...{ name: subjectLabelOf(score.row), rank: score.rank, value: score.value },
      row: failure ?? entries[0] ?? score.row,
      rows: entries.length > 0 ? entries : [score.row],
      note: score.value ? "" : whyUnscored(score, metric),
      failed: failure !== undefined,
    };
  });
  return { metric, unit: "of the best", format: (ratio) => formatScore(ratio, metric), lines, parts };
}

/** If no subject has an overall score, the first page shows the one with the most subjects. */
export function fallbackWorkload(dataset: Dataset, rows: IndexRow[], workloads: Workload[]): Workload | undefined {
  const { parts = [], lines } = overallRanking(dataset, rows, { metric: DEFAULT_METRIC });
  if (lines.some(({ value, failed }) => value || failed)) return undefined;
  const [widest] = parts.toSorted((a, b) => b.entries.length - a.entries.length);
  return workloads.find(({ key }) => widest && key === workloadKey(widest.sample));
}

export const comparableLines = ({ lines }: Ranking) => lines.filter(({ value, row }) => value && !row.baseline);

/** The lines of rank 1. With too few runs for a rank, the first line and those that show the same figure. */
export function leadersOf(ranking: Ranking): Line[] {
  const valued = comparableLines(ranking);
  const [first] = valued;
  if (first?.rank !== null) return valued.filter(({ rank }) => rank === 1);
  const { tieBreakAtCap } = METRICS[ranking.metric];
  const shown = ({ row, value }: Line) =>
    tieBreakAtCap && !ranking.parts && capOf(row)
      ? describeCap(row, { metric: tieBreakAtCap })
      : ranking.format(value?.median ?? 0);
  return valued.filter((line) => shown(line) === shown(first));
}

/** Describes a lead that the tie-break decided, because another subject reached the same cap. Otherwise null. */
export function cappedLead(ranking: Ranking): string | null {
  const [first] = leadersOf(ranking);
  const { tieBreakAtCap } = METRICS[ranking.metric];
  if (!first || !tieBreakAtCap || ranking.parts) return null;
  const cap = capOf(first.row);
  if (cap === null || !comparableLines(ranking).some((line) => line !== first && capOf(line.row) === cap)) return null;
  return `${cap === "rate" ? "keeps up" : "reaches the ceiling"} with the least ${METRICS[tieBreakAtCap].words.noun}`;
}
