import { type Change, overallOutcome, testPair } from "../compare/changes.ts";
import type { Pairing } from "../compare/pairing.ts";
import type { Workload } from "../compare/workloads.ts";
import { formatParams, percent, plural, UNKNOWN } from "../results/format.ts";
import { groupBy } from "../results/group-by.ts";
import type { PlacedRow } from "../results/identity.ts";
import { figuresOf, measure, metricColumns } from "../results/measure.ts";
import { METRIC_NAMES, METRICS, type Metric } from "../results/metrics.ts";
import { MIN_RANKED_RUNS, mayRank, splitParams, workOf } from "../results/ranking.ts";
import { RULES_VERSION } from "../results/rules.ts";
import type { Row } from "../results/schema.ts";
import { tierOf } from "../results/tiers.ts";
import type { Column } from "./columns.ts";
import { costLines } from "./cost-lines.ts";
import {
  footnotes,
  LIMITED_BY_COLUMN,
  lowerBoundNote,
  metricColumnsFor,
  rangeCell,
  rateCell,
  rowNotes,
  versionedLabelOf,
} from "./row-cells.ts";
import { notesOnly, type Section, sectionOf } from "./section.ts";

const joined = (...parts: string[]) => parts.filter(Boolean).join(" · ");
const fromTo = (from: string, to: string) => (from === to ? from : `${from} → ${to}`);
const conditionsOf = (row: Row) => joined(`${row.runtime} runtime`, `${row.profile} profile`);

/** The tables always show the rate, so a metric that is the rate needs no heading or column of its own. */
const isRate = (metric: Metric) => METRICS[metric].field === "eventsPerSecond";
const byMetric = (metric: Metric) => (isRate(metric) ? "" : `by ${METRICS[metric].words.noun}`);

function valueCell(row: Row, hardwareId: string, metric: Metric): string {
  if (isRate(metric)) return rateCell(row);
  const value = measure({ ...row, ...figuresOf(row) }, { metric, tier: tierOf(hardwareId) });
  return value ? METRICS[metric].format(value.median) : UNKNOWN;
}

export function rankingSections(workloads: Workload[]): Section[] {
  return workloads.flatMap(({ hardwareId, metric, entries }) => {
    const rows = entries.map(({ row }) => row);
    const [first] = rows;
    if (!first) return [];
    const ranks = new Map<Row, number | null>(entries.map(({ row, rank }) => [row, rank]));
    const { optional, always } = metricColumnsFor("compare", rows);
    const tuning = (row: Row) => formatParams(splitParams(row.params).tuning);
    const columns: Column<Row>[] = [
      { title: "rank", cell: (row) => String(ranks.get(row) ?? UNKNOWN), right: true, key: true },
      { title: "subject", cell: (row) => versionedLabelOf(row) + (row.baseline ? " †" : ""), key: true },
      ...(rows.some(tuning) ? [{ title: "best at", cell: tuning, below: tuning }] : []),
      { title: "events/s", cell: rateCell, right: true },
      ...(rows.some(({ runs }) => runs.length > 1) ? [{ title: "range", cell: rangeCell, right: true }] : []),
      ...optional,
      ...always,
      ...(metricColumns("compare").some(({ field }) => field === METRICS[metric].field) || isRate(metric)
        ? []
        : [{ title: METRICS[metric].unit, cell: (row: Row) => valueCell(row, hardwareId, metric), right: true }]),
      { ...LIMITED_BY_COLUMN, below: (row) => (row.limitedBy ? `limited by ${row.limitedBy}` : "") },
      { title: "verdict", cell: (row) => row.verdict + (row.exceeded.length > 0 ? " *" : "") },
    ];
    const sink = workloads.some(
      ({ rows: [other] }) => other?.row.case === first.case && other.row.job.sink !== first.job.sink,
    );
    const oldRules = first.rulesVersion === RULES_VERSION ? "" : `rules ${first.rulesVersion}`;
    const work = formatParams({ ...workOf(first), ...(sink && !first.params.endpoint && { sink: first.job.sink }) });
    const heading = joined(first.case, hardwareId, conditionsOf(first), work, oldRules, byMetric(metric));
    const tooFew = entries.some(({ row, value }) => value && !mayRank(row) && mayRank({ ...row, runCount: Infinity }));
    const advice = tooFew ? [`A rank needs ${MIN_RANKED_RUNS} runs. Raise --repeats.`] : [];
    return sectionOf(heading, columns, rows, [
      ...footnotes(rows, true),
      ...costLines(rows, tierOf(hardwareId)),
      ...advice,
    ]);
  });
}

function headingOf({ base, next, metric }: Change): string {
  const subject = fromTo(versionedLabelOf(base.row), versionedLabelOf(next.row));
  return joined(
    next.row.case,
    subject,
    fromTo(base.hardware.id, next.hardware.id),
    conditionsOf(next.row),
    byMetric(metric),
  );
}

function changeCell({ change }: Change): string {
  return change === null ? UNKNOWN : `${change < 0 ? "" : "+"}${(change * 100).toFixed(1)}%`;
}

function pCell({ p }: Change): string {
  if (p === null) return UNKNOWN;
  return p < 0.001 ? "<0.001" : p.toFixed(3);
}

function changeSection(changes: Change[]): Section[] {
  const [first] = changes;
  if (!first) return [];
  const names = [...new Set(changes.flatMap(({ next }) => Object.keys(next.row.params)))];
  const setting = (name: string, { next }: Change) => String(next.row.params[name] ?? UNKNOWN);
  const varying = names.filter((name) => changes.some((each) => setting(name, each) !== setting(name, first)));
  const shared = names.filter((name) => !varying.includes(name)).map((name) => `${name}=${setting(name, first)}`);
  const { unit, shortUnit = unit } = METRICS[first.metric];
  const value = ({ row, hardware }: PlacedRow) =>
    row.verdict === "pass" ? valueCell(row, hardware.id, first.metric) : row.verdict;
  const columns: Column<Change>[] = [
    ...varying.map((name) => ({ title: name, cell: (each: Change) => setting(name, each), right: true, key: true })),
    { title: `base\n${shortUnit}`, cell: ({ base }) => value(base), right: true },
    { title: `new\n${shortUnit}`, cell: ({ next }) => value(next), right: true },
    { title: "runs", cell: ({ base, next }) => `${base.row.runs.length}, ${next.row.runs.length}`, right: true },
    { title: "change", cell: changeCell, right: true },
    { title: "p", cell: pCell, right: true },
    { title: "outcome", cell: ({ outcome }) => outcome },
  ];
  const notes = [
    ...lowerBoundNote(changes.flatMap(({ base, next }) => [base.row, next.row])),
    ...rowNotes(changes.map(({ base }) => base.row)).map((note) => `BASE: ${note}`),
    ...rowNotes(changes.map(({ next }) => next.row)).map((note) => `NEW: ${note}`),
    ...new Set(changes.flatMap(({ outcome, reason }) => (reason === null ? [] : `${outcome}: ${reason}`))),
  ];
  return [sectionOf(joined(headingOf(first), shared.join(" ")), columns, changes, notes)];
}

/** A metric that was not asked for is mentioned when it is worse by this much. */
const MENTIONED_LOSS = 0.5;

function unjudgedNotes(changes: Change[], pairs: Pairing["pairs"]): string[] {
  return METRIC_NAMES.filter((metric) => !changes.some((change) => change.metric === metric)).flatMap((metric) => {
    const loss = Math.max(...pairs.map((pair) => -testPair(pair, metric).gain));
    return loss < MENTIONED_LOSS
      ? []
      : `Not judged: ${METRICS[metric].words.noun} is up to ${percent(loss)} worse. Add --metric ${metric}.`;
  });
}

export function changeSections(changes: Change[], pairing: Pairing): Section[] {
  const { pairs, onlyInBase, onlyInNew } = pairing;
  const tally = groupBy(changes, ({ outcome }) => outcome).map((same) => `${same[0]?.outcome}: ${same.length}`);
  const unpaired = Object.entries({ BASE: onlyInBase, NEW: onlyInNew }).flatMap(([side, rows]) => {
    const cases = [...new Set(rows.map(({ row }) => row.case))].join(", ");
    return rows.length > 0 ? `Not compared: ${plural(rows.length, "row")} only in ${side}, of ${cases}.` : [];
  });
  const advice = unpaired.length > 0 ? ["Run the missing rows, or name the cases to judge with --case."] : [];
  const result = `Result: ${overallOutcome(changes, pairing)}. ${plural(pairs.length, "row")} compared (${tally.join(", ")}).`;
  return [
    ...groupBy(changes, headingOf).flatMap(changeSection),
    notesOnly([...unpaired, ...advice, ...unjudgedNotes(changes, pairs), result]),
  ];
}
