import { formatCount, megabytes, plural, UNKNOWN } from "../results/format.ts";
import { groupBy } from "../results/group-by.ts";
import { versionOf } from "../results/identity.ts";
import type { Row, Run } from "../results/schema.ts";
import type { Tier } from "../results/tiers.ts";
import { type Column, layOut, tableWidth } from "./columns.ts";
import { costLines } from "./cost-lines.ts";
import {
  figureColumn,
  footnotes,
  hasSeveralReleases,
  LIMITED_BY_COLUMN,
  labelOf,
  metricColumnsFor,
  rangeCell,
  rateCell,
} from "./row-cells.ts";
import { type Style, verdictWithCaveats } from "./style.ts";
import { flow, wrap } from "./wrap.ts";

const MAX_BAR_WIDTH = 24;
const MIN_BAR_WIDTH = 6;
const LEDGER_COLUMNS = ["sent", "lost", "corrupted", "duplicated", "pending", "unexpected"] as const;
/** The others show only where there are any. */
const USUAL_LEDGER_COLUMNS = 4;

/** A row's subject, runtime, profile or parameter. It goes in the heading if all rows share it, else in a column. */
interface Setting extends Column<Row> {
  heading(row: Row): string;
}

function settingsOf(rows: Row[], hasReleases: boolean): Setting[] {
  const names = [...new Set(rows.flatMap(({ params }) => Object.keys(params)))];
  return [
    {
      title: "subject",
      cell: (row) => labelOf(row) + (row.baseline ? " †" : ""),
      heading: (row) =>
        [labelOf(row), !hasReleases && row.provenance.subjectVersion, row.baseline && "(baseline)"]
          .filter(Boolean)
          .join(" "),
    },
    ...(hasReleases ? [{ title: "version", cell: versionOf, heading: versionOf }] : []),
    { title: "runtime", cell: (row) => row.runtime, heading: (row) => `${row.runtime} runtime` },
    { title: "profile", cell: (row) => row.profile, heading: (row) => `${row.profile} profile` },
    ...names.map((name) => ({
      title: name,
      right: true,
      cell: (row: Row) => String(row.params[name] ?? UNKNOWN),
      heading: (row: Row) => `${name}=${row.params[name]}`,
    })),
  ];
}

function bar({ eventsPerSecond: { median } }: Row, fastest: number, width: number): string {
  if (!median) return "";
  const eighths = Math.max(1, Math.round((median / fastest) * width * 8));
  return "█".repeat(Math.floor(eighths / 8)) + " ▏▎▍▌▋▊▉".charAt(eighths % 8).trim();
}

function figureColumns(rows: Row[], style: Style): Column<Row>[] {
  const some = (has: (run: Run) => unknown) => rows.some(({ runs }) => runs.some(has));
  const { optional, always } = metricColumnsFor("run", rows);
  const inFlight = figureColumn("in\nflight", (run) => run.requests?.maxInFlight, formatCount, "max");
  return [
    ...(rows.some(({ runs }) => runs.length > 1) ? [{ title: "range", cell: rangeCell, right: true }] : []),
    figureColumn("MB/s", (run) => run.bytesPerSecond, megabytes),
    ...optional,
    ...(some((run) => run.requests) ? [inFlight] : []),
    ...always,
    LIMITED_BY_COLUMN,
    verdictColumn(style),
  ];
}

function verdictColumn(style: Style): Column<Row> {
  return { title: "verdict", cell: (row) => verdictWithCaveats(row, style) + (row.exceeded.length > 0 ? " *" : "") };
}

/** Of all a row's runs together. */
function ledgerColumns(rows: Row[]): Column<Row>[] {
  const total = ({ runs }: Row, name: (typeof LEDGER_COLUMNS)[number]) =>
    runs.reduce((sum, { events }) => sum + (events?.[name] ?? 0), 0);
  return LEDGER_COLUMNS.filter(
    (name, index) => index < USUAL_LEDGER_COLUMNS || rows.some((row) => total(row, name) > 0),
  ).map((name) => ({
    title: name,
    right: true,
    cell: (row) => (row.runs.some(({ events }) => events) ? formatCount(total(row, name)) : UNKNOWN),
  }));
}

function ledgerLines(rows: Row[], width: number): string[] {
  const ledgers = rows.flatMap(({ runs }) => runs.flatMap(({ events }) => events ?? []));
  if (ledgers.length === 0) return [];
  const total = (name: string) => ledgers.reduce((sum, ledger) => sum + Number(ledger[name]), 0);
  const counted = (name: string) => `${formatCount(total(name))} ${name}`;
  const balance = `Ledger: ${counted("sent")} = ${["delivered", "corrupted", "lost", "pending"].map(counted).join(" + ")}.`;
  const others = ["duplicated", "reordered", "unexpected", "excluded"].filter(total).map(counted);
  return flow([balance, others.length > 0 ? `Also ${others.join(", ")}.` : ""], " ", width);
}

function section(rows: Row[], fastest: number, style: Style, hasReleases = hasSeveralReleases(rows)): string[] {
  const [first] = rows;
  if (!first) return [];
  const settings = settingsOf(rows, hasReleases);
  const varying = settings.filter(({ cell }) => rows.some((row) => cell(row) !== cell(first)));
  const showsSpeed = first.caseType === "performance";
  const left = [
    ...varying.map((setting) => ({ ...setting, key: true })),
    ...(showsSpeed ? [{ title: "events/s", cell: rateCell, right: true }] : ledgerColumns(rows)),
  ];
  const right = showsSpeed ? figureColumns(rows, style) : [verdictColumn(style)];
  const room = style.width - tableWidth([...left, ...right], rows) - 2;
  // Where the columns leave no room for a bar, the first setting that varies moves into the headings.
  if (room < MIN_BAR_WIDTH && varying[0] && varying.length > 1) {
    return groupBy(rows, varying[0].cell).flatMap((group) => section(group, fastest, style, hasReleases));
  }
  const fitting = room < -2 ? right.filter(({ title }) => title !== "MB/s") : right;
  const bars = { title: "", cell: (row: Row) => style.cyan(bar(row, fastest, Math.min(room, MAX_BAR_WIDTH))) };
  const shared = settings.filter((setting) => !varying.includes(setting)).map(({ heading }) => heading(first));
  const repeats = Math.max(...rows.map(({ runs }) => runs.length));
  const subjectColumn = varying.some(({ title }) => title === "subject");
  return [
    "",
    ...flow(
      [
        style.bold(first.case),
        ...shared,
        repeats > 1 ? `${showsSpeed ? "medians" : "totals"} of ${plural(repeats, "run")}` : "",
      ],
      " · ",
      style.width,
    ),
    "",
    ...layOut([...left, ...(showsSpeed && room >= MIN_BAR_WIDTH ? [bars] : []), ...fitting], rows, style),
    "",
    ...ledgerLines(rows, style.width),
    ...footnotes(rows, subjectColumn, showsSpeed).map((note) => wrap(note, style.width)),
  ];
}

/** A table for each case, whose bars share one scale. */
export function resultsTable(rows: Row[], style: Style, tier?: Tier): string[] {
  return groupBy(rows, (row) => row.case).flatMap((group) => [
    ...section(group, Math.max(...group.map((row) => row.eventsPerSecond.median ?? 0)), style),
    ...costLines(group, tier).map((line) => wrap(line, style.width)),
  ]);
}
