import { type Catalog, loadCatalog } from "../catalog/catalog.ts";
import { EXIT } from "../errors.ts";
import { coverageOf } from "../plan/coverage.ts";
import { oneOf } from "../request/flags.ts";
import { printable } from "../results/printable.ts";
import { caseLines, caseNames, describeCases, describeSubjects, subjectLines } from "../terminal/catalog-list.ts";
import { coverageMatrix } from "../terminal/coverage-matrix.ts";
import { styleFor } from "../terminal/style.ts";
import { wrap } from "../terminal/wrap.ts";
import { type Filters, filtered } from "./list-filters.ts";
import { printJson } from "./print-json.ts";

/** So few are described in full. */
const FEW = 8;
const MORE =
  'For more, add --long, or narrow it with --case, --subject, --type, --source or --sink. "harness list coverage" shows which subject can do which case.';

function asJson({ cases, subjects }: Catalog) {
  return {
    cases: cases.map(({ duration, ...testCase }) => ({ ...testCase, durationMs: duration })),
    subjects: subjects.map(({ env, process, docker, waits, tried = null, ...subject }) => {
      return { ...subject, tried, documentationOnly: tried === null };
    }),
    coverage: cases.flatMap((testCase) => subjects.map((subject) => coverageOf(testCase, subject))),
  };
}

export function list(typed: string | undefined, flags: Filters & { json?: boolean; long?: boolean }): number {
  const what = typed === undefined ? undefined : oneOf("list", typed, ["cases", "subjects", "coverage"]);
  const catalog = filtered(loadCatalog(), flags);
  for (const { kind, message } of catalog.broken) {
    if (!what || what === "coverage" || what === `${kind}s`) console.error(`warning: ${printable(message)}`);
  }
  if (flags.json) {
    printJson(what ? asJson(catalog)[what] : asJson(catalog));
    return EXIT.passed;
  }
  const { cases, subjects } = catalog;
  const style = styleFor(process.stdout);
  const isLong = (entries: unknown[]) => flags.long || entries.length <= FEW;
  const parts = {
    cases: () => (isLong(cases) ? describeCases : what ? caseLines : caseNames)(cases, style),
    subjects: () => (isLong(subjects) ? describeSubjects : subjectLines)(subjects, style),
    coverage: () => coverageMatrix(cases, subjects, style),
  };
  const overview = () =>
    [parts.cases(), parts.subjects(), ...(flags.long ? [] : [`${wrap(MORE, style.width)}\n`])].join("\n");
  process.stdout.write(cases.length === 0 ? "No case fits these filters.\n" : what ? parts[what]() : overview());
  return EXIT.passed;
}
