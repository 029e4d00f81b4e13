import type { Experiment } from "./identity.ts";
import type { Figures, Prices, Range, TableName } from "./metric-definition.ts";
import { METRICS, type Metric } from "./metrics.ts";
import type { Row } from "./schema.ts";
import { type Figure, isMeasurement, type Summary, summarize } from "./statistics.ts";

/** A metric, with the prices that it may need. */
export interface RankBy extends Prices {
  metric: Metric;
}

/** The part of a row that a ranking needs. */
export interface Rankable
  extends Experiment,
    Pick<Row, "caseType" | "job" | "baseline" | "verdict" | "exceeded" | "raised" | "limitedBy" | "rulesVersion"> {
  runCount: number;
  /** Whether a run ended with events that had neither arrived nor been found lost. */
  hasPending: boolean;
  figures: Figures;
}

function rangeOf({ median, min, max }: Summary): Range | null {
  return median === null || min === null || max === null ? null : { median, min, max };
}

/** Summarizes every figure that a metric reads. */
export function figuresOf({ runs }: Pick<Row, "runs">): Pick<Rankable, "runCount" | "hasPending" | "figures"> {
  const readers = Object.values(METRICS).flatMap(({ figures }) => Object.entries(figures));
  return {
    runCount: runs.filter(isMeasurement).length,
    hasPending: runs.some(({ events }) => (events?.pending ?? 0) > 0),
    figures: Object.fromEntries(readers.map(([name, read]) => [name, rangeOf(summarize(runs, read))])),
  };
}

export function measure(row: Rankable, { metric, ...prices }: RankBy): Range | null {
  return METRICS[metric].value(row.figures, row, prices);
}

/** The metric's value in each run that has one. */
export function runValues(row: Row, rankBy: RankBy): number[] {
  const metric = METRICS[rankBy.metric];
  const readers = Object.entries(metric.figures);
  return row.runs.filter(isMeasurement).flatMap((run) => {
    const figures: Figures = {};
    for (const [name, read] of readers) {
      const value = read(run);
      figures[name] = typeof value === "number" ? { median: value, min: value, max: value } : null;
    }
    return metric.value(figures, row, rankBy)?.median ?? [];
  });
}

/** The metrics' columns in one table, in the order of their declaration. */
export function metricColumns(table: TableName) {
  return Object.values(METRICS).flatMap((metric) =>
    metric.columns.flatMap(({ titles, read, format = metric.format, optional = false }) => {
      const title = titles[table];
      const figure: Figure | undefined = read ?? metric.figures[metric.field];
      if (title === undefined) return [];
      if (!figure) throw new Error(`The column "${title}" of the derived metric ${metric.field} needs a "read".`);
      return { title, read: figure, format, optional, field: read ? null : metric.field };
    }),
  );
}

export function higherIsBetter(metric: Metric): boolean {
  return METRICS[metric].better === "higher";
}

/** Sorts by median, best first. A missing value comes last. */
export function compareMedians(a: Range | null, b: Range | null, metric: Metric): number {
  if (!a || !b) return Number(!a) - Number(!b);
  return higherIsBetter(metric) ? b.median - a.median : a.median - b.median;
}
