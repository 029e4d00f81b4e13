import { displayPath } from "../catalog/text-file.ts";
import { overallOutcome, type Reproduction } from "../reproduce/outcome.ts";
import type { Reproduced } from "../reproduce/reproduce.ts";
import { formatParams, plural, UNKNOWN } from "../results/format.ts";
import { groupBy } from "../results/group-by.ts";
import type { Row } from "../results/schema.ts";
import type { Column } from "./columns.ts";
import { lowerBoundNote, metricColumnsFor, rangeCell, rateCell, rowNotes, versionedLabelOf } from "./row-cells.ts";
import { notesOnly, type Section, sectionOf } from "./section.ts";

interface Line {
  side: string;
  row: Row | null;
  /** Shown on the published line. */
  params: string;
  /** Shown on the measured line. */
  outcome: string;
}

const headingOf = ({ published: row }: Reproduction) =>
  [row.case, versionedLabelOf(row), `${row.runtime} runtime`, `${row.profile} profile`].join(" · ");

function sectionFor(group: Reproduction[]): Section[] {
  const [first] = group;
  if (!first) return [];
  const isShared = (name: string) =>
    group.every(({ published }) => published.params[name] === first.published.params[name]);
  const paramsOf = ({ params }: Row, shared: boolean) =>
    formatParams(Object.fromEntries(Object.entries(params).filter(([name]) => isShared(name) === shared)));
  const lines = group.flatMap(({ published, measured, outcome }): Line[] => [
    { side: "published", row: published, params: paramsOf(published, false), outcome: "" },
    { side: "measured", row: measured, params: "", outcome },
  ]);
  const rows = lines.flatMap(({ row }) => row ?? []);
  const { optional, always } = metricColumnsFor("reproduce", rows);
  const figures: Column<Row>[] = [
    { title: "runs", cell: (row) => String(row.runs.length), right: true },
    { title: "events/s", cell: rateCell, right: true },
    ...(rows.some(({ runs }) => runs.length > 1) ? [{ title: "range", cell: rangeCell, right: true }] : []),
    ...optional,
    ...always,
    { title: "verdict", cell: (row) => row.verdict },
  ];
  const columns: Column<Line>[] = [
    ...(group.length > 1 ? [{ title: "", cell: ({ params }: Line) => params, key: true }] : []),
    { title: "", cell: ({ side }) => side, key: true },
    ...figures.map((column) => ({
      title: column.title,
      right: column.right,
      cell: ({ row }: Line) => (row ? column.cell(row) : UNKNOWN),
    })),
    { title: "outcome", cell: ({ outcome }) => outcome },
  ];
  const reasons = group.flatMap(({ published, reasons }) => reasons.map((reason) => ({ published, reason })));
  const notes = groupBy(reasons, ({ reason }) => reason).map((same) => {
    const which =
      same.length < group.length ? `${same.map(({ published }) => paramsOf(published, false)).join(", ")}: ` : "";
    return `${which}${same[0]?.reason}`;
  });
  const doubts = rowNotes(group.flatMap(({ measured }) => measured ?? [])).map((note) => `Measured: ${note}`);
  const heading = [headingOf(first), paramsOf(first.published, true)].filter(Boolean).join(" · ");
  return [sectionOf(heading, columns, lines, [...lowerBoundNote(rows), ...notes, ...doubts])];
}

/** Published above measured, a table for each case; then where the new rows are, and the result. */
export function reproductionSections({ rows, outcomes }: Reproduced): Section[] {
  const tally = groupBy(rows, ({ outcome }) => outcome).map((same) => `${same[0]?.outcome}: ${same.length}`);
  const files = outcomes.flatMap(({ saved, file, logFiles }) => [
    ...logFiles.map((log) => `Full log: ${displayPath(log)}`),
    ...(saved === "nothing" || saved === "unfinished"
      ? []
      : [typeof saved === "object" ? saved.failure : `New rows: ${displayPath(file)}`]),
  ]);
  const result = `Result: ${overallOutcome(rows)}. ${plural(rows.length, "row")} (${tally.join(", ")}).`;
  return [...groupBy(rows, headingOf).flatMap(sectionFor), notesOnly([...new Set(files), result])];
}
