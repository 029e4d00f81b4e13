import { formatCompact, formatCount, formatFigure, formatParams, subjectLabel, UNKNOWN } from "../results/format.ts";
import { groupBy } from "../results/group-by.ts";
import { fillsLink, isStarved } from "../results/limited-by.ts";
import { describeLink } from "../results/link.ts";
import { figuresOf, metricColumns } from "../results/measure.ts";
import type { TableName } from "../results/metric-definition.ts";
import { DEFAULT_METRIC, METRICS } from "../results/metrics.ts";
import { printable } from "../results/printable.ts";
import { observedSettings } from "../results/row.ts";
import type { Row } from "../results/schema.ts";
import { type Figure, summarize } from "../results/statistics.ts";

export const labelOf = (row: Row) => subjectLabel(row.subject, row.variant);
export const hasSeveralReleases = (rows: Row[]) =>
  new Set(rows.map(versionedLabelOf)).size > new Set(rows.map(labelOf)).size;
const isLowerBound = (row: Row) => METRICS[DEFAULT_METRIC].isLowerBound?.(row);

export function figureColumn(title: string, figure: Figure, format = formatFigure, of: "median" | "max" = "median") {
  const cell = (row: Row) => {
    const value = summarize(row.runs, figure)[of];
    return value === null ? UNKNOWN : format(value);
  };
  return { title, cell, right: true };
}

/** The metrics' columns in a table: the optional ones that these rows have figures for, and those always shown. */
export function metricColumnsFor(table: TableName, rows: Row[]) {
  const all = metricColumns(table);
  const isMeasured = (read: Figure) => rows.some(({ runs }) => runs.some((run) => typeof read(run) === "number"));
  const toColumn = ({ title, read, format }: (typeof all)[number]) => figureColumn(title, read, format);
  return {
    optional: all.filter(({ optional, read }) => optional && isMeasured(read)).map(toColumn),
    always: all.filter(({ optional }) => !optional).map(toColumn),
  };
}

export const LIMITED_BY_COLUMN = { title: "limited by", cell: (row: Row) => row.limitedBy ?? UNKNOWN };

export function rateCell(row: Row): string {
  const { median } = row.eventsPerSecond;
  return median === null ? UNKNOWN : `${isLowerBound(row) ? "≥" : ""}${formatCount(median)}`;
}

export function rangeCell({ eventsPerSecond: { min, max } }: Row): string {
  return min === null || max === null ? UNKNOWN : `${formatCompact(min)}–${formatCompact(max)}`;
}

function bracketNote(row: Row, name: string): string[] {
  const { sustainedRate, unsustainedRate } = row.rateSearch ?? {};
  if (!sustainedRate) return [];
  const above = unsustainedRate ? `, but not ${formatCount(unsustainedRate)}` : "";
  return [`${name} sustains ${formatCount(sustainedRate)} events/s${above}.`];
}

/** Each row's sustained rate and warnings. A row is named by its subject and the parameters that vary. */
export function rowNotes(rows: Row[]): string[] {
  const differs = (name: string) => rows.some(({ params }) => params[name] !== rows[0]?.params[name]);
  const nameOf = (row: Row) => {
    const differing = Object.fromEntries(Object.entries(row.params).filter(([name]) => differs(name)));
    return `${(hasSeveralReleases(rows) ? versionedLabelOf : labelOf)(row)} ${formatParams(differing)}`.trimEnd();
  };
  const warned = rows.flatMap((row) => row.warnings.map((warning) => ({ ...warning, row })));
  // A busy host affects every row, so the rows with one kind of warning share a line, each with its own figure.
  const warnings = groupBy(warned, ({ kind }) => kind).flatMap(([first, ...others]) => {
    if (!first) return [];
    const named = others.map(
      ({ row, message }) => `${nameOf(row)}${/\d+%/.test(message) ? ` (${/\d+%/.exec(message)})` : ""}`,
    );
    const more = named.length > 0 ? ` Also ${named.join(", ")}.` : "";
    return printable(`warning: ${nameOf(first.row)}: ${first.message}${more}`);
  });
  return [...rows.flatMap((row) => bracketNote(row, nameOf(row))), ...warnings];
}

export function lowerBoundNote(rows: Row[]): string[] {
  const causeOf = ({ runs, provenance }: Row) => {
    if (runs.some((run) => fillsLink(run, provenance.link)))
      return "the link between the hosts was the limit. A faster network would raise it.";
    return runs.some(isStarved)
      ? "the backlog bound was the limit."
      : "the harness was the limit. More CPUs would raise it.";
  };
  return [...new Set(rows.filter(isLowerBound).map((row) => `≥ A lower bound: ${causeOf(row)}`))];
}

function linkNotes(rows: Row[]): string[] {
  const notes = rows.flatMap(({ provenance: { loadHost, link } }) =>
    loadHost && link ? printable(`Load from ${loadHost.hardware.id}: ${describeLink(link)}.`) : [],
  );
  return [...new Set(notes)];
}

const isPending = (row: Row) => row.verdict === "pass" && figuresOf(row).hasPending;

export function footnotes(rows: Row[], subjectColumn: boolean, showsSpeed = true): string[] {
  const exceeded = rows.flatMap((row) =>
    row.exceeded.map(
      (name) =>
        `* ${labelOf(row)} reached ${observedSettings(row.runs)[name]} with ${name}=${row.params[name]}, ` +
        "and is not ranked at that setting.",
    ),
  );
  return [
    ...(subjectColumn && rows.some((row) => row.baseline) ? ["† A baseline: shown for comparison, never ranked."] : []),
    ...linkNotes(rows),
    ...(showsSpeed ? lowerBoundNote(rows) : []),
    ...new Set(exceeded),
    ...(rows.some(isPending) ? ["A row with pending events is not ranked: they may yet be lost."] : []),
    ...rowNotes(rows),
  ];
}

export const versionedLabelOf = (row: Row) => `${labelOf(row)} ${row.provenance.subjectVersion ?? ""}`.trimEnd();
