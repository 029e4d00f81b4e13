import XmlBuilder from "fast-xml-builder";
import { displayPath } from "../catalog/text-file.ts";
import type { CheckAnswer } from "../check/answer.ts";
import { detailsOf, titleOf } from "../check/failure-text.ts";
import { sizingHeadline } from "../check/sizing/text.ts";
import { costOf, formatDollars } from "../results/cost.ts";
import { formatCount, formatDuration, formatFigure, indent, megabytes, plural } from "../results/format.ts";
import { groupBy } from "../results/group-by.ts";
import { printable } from "../results/printable.ts";
import { comparisonHeadline, differenceSections, sizingSections } from "./check-modes.ts";
import { lineFates, routeSections, uncheckedLines } from "./check-tables.ts";
import { asMarkdown, asText, escaped, type Section } from "./section.ts";
import { paintVerdict, type Style } from "./style.ts";
import { wrap } from "./wrap.ts";

function headline(answer: CheckAnswer): string {
  const { subject, outcome, failures, schedules, error, incomplete, sizing, comparison } = answer;
  if (comparison) return comparisonHeadline(answer, comparison);
  if (sizing) return sizingHeadline(subject, sizing);
  const tried = plural(schedules, "schedule");
  const allowed = failures.filter((failure) => failure.allowed).length;
  const apart = allowed > 0 ? `, apart from ${plural(allowed, "failure")} that you allow` : "";
  return {
    error: `${error}`,
    incomplete: `${subject} had no failure in ${tried}${apart}, but ${plural(incomplete.length, "thing")} could not be checked.`,
    pass: `${subject} lost, changed and repeated nothing that it should not have, in ${tried}${apart}.`,
    fail: `${subject} fails in ${plural(failures.length - allowed, "way")}${apart}, found in ${tried}.${error ? ` ${error}` : ""}`,
  }[outcome];
}

/** Schedules that have the same reason share a line. */
function incompleteLines({ incomplete }: CheckAnswer): string[] {
  return groupBy(incomplete, ({ reason }) => `${reason}`).map((group) => {
    const names = group.map(({ after }) => after).join("; ");
    return group[0]?.reason ? `No verdict on ${names}: ${group[0].reason}` : `Core faults that were not run: ${names}.`;
  });
}

const logLines = ({ log }: { log: string | null }) => (log ? [`Full log: ${displayPath(log)}`] : []);

function closingLines(answer: CheckAnswer): string[] {
  const { survived, notTried, usage, notes } = answer;
  if (answer.comparison) return [...incompleteLines(answer), ...notes];
  const billed = usage?.billedPerLogByte;
  const dollars = costOf(answer.sink, { billedRatio: billed }).ingestion;
  const figures = [
    typeof usage?.cpuCores === "number" && `${formatFigure(usage.cpuCores)} of a CPU`,
    usage?.memoryPeakBytes && `${megabytes(usage.memoryPeakBytes)} MB`,
    billed && dollars && `${formatFigure(billed)} bytes billed for each byte of logs (${formatDollars(dollars)} a TB)`,
    usage?.delaySeconds && `a delay of up to ${formatDuration(usage.delaySeconds * 1000)}`,
  ].filter(Boolean);
  return [
    ...incompleteLines(answer),
    ...uncheckedLines(answer),
    ...(survived.length > 0 ? [`Survived: ${survived.join("; ")}.`] : []),
    ...(notTried.length > 0 ? [`Not tried: ${notTried.join("; ")}.`] : []),
    ...(usage && figures.length > 0
      ? [`At ${formatCount(usage.eventsPerSecond)} events/s: ${figures.join(", ")}.`]
      : []),
    ...notes,
  ];
}

const fileLines = (answer: CheckAnswer) => [
  ...logLines(answer),
  ...(answer.page
    ? [`${answer.sizing ? "Charts of backlog, memory and disk" : "Chart of sent and delivered"}: ${answer.page}`]
    : []),
  ...(answer.patch ? [`Patch: ${answer.patch}`] : []),
];

function tablesOf(answer: CheckAnswer): Section[] {
  const { comparison, sizing } = answer;
  return comparison
    ? differenceSections(comparison)
    : [...routeSections(answer), ...(sizing ? sizingSections(sizing) : [])];
}

const LINES_TITLE = "What becomes of each line";

export function checkText(answer: CheckAnswer, style: Style): string {
  const fitted = (text: string, margin = 0) => wrap(printable(text), style.width - margin);
  const failures = answer.failures.map((failure, index) =>
    [
      style.bold(wrap(titleOf(failure), style.width, `${index + 1}. `)),
      ...detailsOf(failure).map((line) => indent(fitted(line, 3), "   ")),
      ...logLines(failure).map((line) => `   ${printable(line)}`),
      `   Replay: ${printable(failure.replay)}`,
    ].join("\n"),
  );
  const top = wrap(printable(headline(answer)), style.width, `${paintVerdict(answer.outcome, style)}: `);
  return `\n${[
    top,
    asText(tablesOf(answer), style).trimEnd(),
    answer.lines.length > 0 && [style.bold(LINES_TITLE), ...lineFates(answer).map(printable)].join("\n"),
    ...failures,
    closingLines(answer)
      .map((line) => fitted(line))
      .join("\n"),
    ...fileLines(answer).map(printable),
  ]
    .filter(Boolean)
    .join("\n\n")}\n`;
}

export function checkMarkdown(answer: CheckAnswer): string {
  const failures = answer.failures.flatMap((failure, index) => [
    `### ${index + 1}. ${escaped(titleOf(failure))}`,
    [...detailsOf(failure), ...logLines(failure)].map((line) => `- ${escaped(line)}`).join("\n"),
    indent(printable(failure.replay), "    ").replace(/^/, "Replay:\n\n"),
  ]);
  const fates = lineFates(answer).map((line) => `    ${printable(line).replaceAll("\n", " ")}`);
  const tables = [
    asMarkdown(tablesOf(answer)).trimEnd(),
    ...(fates[0] ? [`### ${LINES_TITLE}`, fates.join("\n")] : []),
  ].filter(Boolean);
  return `${[`**${answer.outcome}:** ${escaped(headline(answer))}`, ...tables, ...failures, ...[...closingLines(answer), ...fileLines(answer)].map(escaped)].join("\n\n")}\n`;
}

/** XML has no escape for control characters, U+FFFE or U+FFFF. */
const allowedInXml = (_name: string, text: unknown) => printable(`${text}`).replace(/[\ufffe\uffff]/g, "?");

/** A test case for each failure, and for each thing that was survived or not tried. */
export function checkJunit(answer: CheckAnswer): string {
  const { subject, error, failures, incomplete, survived, notTried } = answer;
  const allowed = failures.filter((failure) => failure.allowed).length;
  const testCase = (name: string, outcome = {}) => ({ "@_classname": subject, "@_name": name, ...outcome });
  // A parser turns an attribute's line breaks into spaces, so the text is in the element too.
  const problem = (message: string, text = message) => ({ "@_message": message, "#text": text });
  const others = [
    ...(answer.comparison?.differences ?? [])
      .filter(
        ({ kind, change, what }) =>
          change === "worse" && (kind !== "fault" || !failures.some(({ after }) => what.endsWith(after))),
      )
      .map(({ what, before, after }) => testCase(what, { failure: problem(`Old: ${before}. New: ${after}.`) })),
    ...(answer.sizing && answer.outcome === "fail" ? [testCase("sizing", { failure: problem(headline(answer)) })] : []),
  ];
  const cases = [
    ...others,
    testCase("start", error === null ? {} : { error: problem(error) }),
    ...failures.map((failure) => {
      const details = [...detailsOf(failure), `Replay: ${failure.replay}`].join("\n");
      return testCase(failure.after, { [failure.allowed ? "skipped" : "failure"]: problem(titleOf(failure), details) });
    }),
    ...incomplete.map(({ after, reason }) => testCase(after, { error: problem(reason ?? "It was not run.") })),
    ...survived.map((name) => testCase(name)),
    ...notTried.map((name) => testCase(name, { skipped: "" })),
  ];
  return new XmlBuilder({
    format: true,
    ignoreAttributes: false,
    suppressBooleanAttributes: false,
    tagValueProcessor: allowedInXml,
    attributeValueProcessor: allowedInXml,
  }).build({
    "?xml": { "@_version": "1.0", "@_encoding": "UTF-8" },
    testsuite: {
      "@_name": "harness check",
      "@_tests": cases.length,
      "@_failures": failures.length - allowed + others.length,
      "@_errors": Number(error !== null) + incomplete.length,
      "@_skipped": notTried.length + allowed,
      testcase: cases,
      "system-out": [headline(answer), ...closingLines(answer)].join("\n"),
    },
  });
}
