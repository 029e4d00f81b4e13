import { displayPath } from "../catalog/text-file.ts";
import { PROFILES } from "../plan/plan.ts";
import { formatParams, indent, plural } from "../results/format.ts";
import { describeHarm } from "../results/harm.ts";
import { describeNotes } from "../results/notes.ts";
import { printable } from "../results/printable.ts";
import type { Row, Run } from "../results/schema.ts";
import { tierOf } from "../results/tiers.ts";
import type { RowOutcome, SweepOutcome } from "../sweep/request.ts";
import { releaseLines } from "./releases.ts";
import { resultsTable } from "./results-table.ts";
import { labelOf, versionedLabelOf } from "./row-cells.ts";
import { paintVerdict, type Style } from "./style.ts";
import { flow, wrap } from "./wrap.ts";

const MAX_EXAMPLES = 3;
const MAX_EXCERPT_LENGTH = 80;
/** The indent, label and ellipses around an excerpt. */
const EXCERPT_MARGIN = 16;

const SAVED_NOTES = {
  all: [],
  "measured runs": ["The row was saved without the runs that ended in an error."],
  unfinished: [],
  nothing: ["The measurement saved earlier stays in the results file."],
};

/** Long texts are cut so that their first difference shows. */
function exampleLines({ kind, what, expected, received }: Run["examples"][number], width: number): string[] {
  const length = Math.min(MAX_EXCERPT_LENGTH, width - EXCERPT_MARGIN);
  let same = 0;
  while (expected && received && same < expected.length && expected[same] === received[same]) same++;
  const start = same < length - 10 ? 0 : same - Math.floor(length / 2);
  const excerpt = (text: string) =>
    `${start > 0 ? "…" : ""}${text.slice(start, start + length)}${text.length > start + length ? "…" : ""}`;
  const shown = Object.entries({ expected, received }).flatMap(([label, text]) =>
    text === undefined ? [] : `  ${label}: ${excerpt(text).replaceAll("\n", "\\n")}`,
  );
  return [`${kind}: ${what}`, ...shown];
}

const nameOf = (row: Row) =>
  `${row.case} ${(row.provenance.sitting ? versionedLabelOf : labelOf)(row)} ${formatParams(row.params)}`.trimEnd();

/** What a correctness case, or a run with late events, found besides its verdict. */
function noteLines({ row }: RowOutcome, { width, maxWidth }: Style): string[] {
  const [run] = row.runs;
  if (!run || (row.caseType !== "correctness" && !run.late)) return [];
  const phrases = describeNotes(run);
  return phrases.length > 0
    ? [wrap(nameOf(row), maxWidth), indent(flow(phrases, " · ", width - 2).join("\n"))].map(printable)
    : [];
}

const harmNote = ({ harm }: Row) => (harm ? ` (${describeHarm(harm)})` : "");

function problemLines({ row, saved, knownCause, lastLines, logFiles }: RowOutcome, style: Style): string[] {
  if (row.verdict === "pass") return [];
  const examples = row.runs.find(({ verdict }) => verdict === row.verdict)?.examples ?? [];
  const firstOfKind = examples.filter((one, index) => examples.findIndex(({ kind }) => kind === one.kind) === index);
  const details = [
    ...row.reasons,
    ...[...new Set([...firstOfKind, ...examples])]
      .slice(0, MAX_EXAMPLES)
      .flatMap((example) => exampleLines(example, style.maxWidth)),
    ...(knownCause && row.verdict === "fail" ? [`Known cause: ${knownCause}`] : []),
    ...(lastLines ? [lastLines] : []),
    ...logFiles.map((file) => `Full log: ${displayPath(file)}`),
    ...(typeof saved === "string" ? SAVED_NOTES[saved] : []),
  ];
  return [
    "",
    wrap(nameOf(row) + harmNote(row), style.maxWidth, `${paintVerdict(row.verdict, style)}: `),
    ...details.map((line) => indent(wrap(printable(line), style.maxWidth - 2))),
  ];
}

function unfinishedLines(rows: RowOutcome[]): string[] {
  const count = rows.filter(({ saved }) => saved === "unfinished").length;
  if (count === 0) return [];
  return [
    `Not replaced: ${plural(count, "earlier row")}, as the rerun lacks runs. --resume adds them, with the rerun's own --repeats (a publish row needs ${PROFILES.publish.repeats}).`,
  ];
}

function closingLines({ rows, missing, interrupted }: SweepOutcome): string[] {
  const whereSaved = ({ saved, file }: RowOutcome) => {
    if (typeof saved === "object") return saved.failure;
    return saved === "nothing" ? [] : `Results: ${displayPath(file)}`;
  };
  return [
    ...missing.map((subject) => `${subject} is not available: the warning above says how to get it.`),
    ...(interrupted && rows.length === 0 ? ["Interrupted before a run finished."] : []),
    ...(interrupted && rows.length > 0 ? ["Interrupted: finished runs are saved. Add --resume to run the rest."] : []),
    ...unfinishedLines(rows),
    ...rows.flatMap(({ kept }) => kept.map((what) => `Kept: ${what}`)),
    ...new Set(rows.flatMap(whereSaved)),
    ...(interrupted ? [] : nextStep(rows.map(({ row }) => row))),
  ];
}

/** After one subject's speed has been measured, the question is whether it is safe. */
function nextStep([first, ...others]: Row[]): string[] {
  const isAlike = (row: Row) =>
    row.verdict === "pass" && row.caseType === "performance" && row.subject === first?.subject;
  return first && [first, ...others].every(isAlike)
    ? ['Next: "harness check CONFIG" finds out whether your own config loses logs.']
    : [];
}

/** The closing report: the tables, what went wrong, and where the files are. */
export function report(outcome: SweepOutcome, style: Style): string {
  const rows = outcome.rows.map(({ row }) => row);
  const problems = outcome.rows.flatMap((row) => problemLines(row, style));
  const notes = outcome.rows.flatMap((row) => noteLines(row, style));
  const findings = [...(notes.length > 0 ? ["", ...notes] : []), ...problems];
  return [
    ...resultsTable(rows, style, tierOf(outcome.rows[0]?.hardware.id ?? "")),
    ...findings,
    ...releaseLines(outcome, style),
    "",
    ...closingLines(outcome).map((line) => wrap(printable(line), style.maxWidth)),
    "",
  ].join("\n");
}
