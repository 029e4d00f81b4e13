import type { Catalog } from "../catalog/catalog.ts";
import { UsageError } from "../errors.ts";
import { rowName } from "../results/format.ts";
import { rowKey } from "../results/identity.ts";
import { readResultsFile } from "../store/results-file.ts";
import { CATALOG_CHECKS } from "./catalog-checks.ts";
import { EXCLUDED_CHECKS } from "./excluded-checks.ts";
import { FILE_CHECKS } from "./file-checks.ts";
import { attempt, contradictions, type Finding, fault, runChecks } from "./finding.ts";
import { POSSIBLE_CHECKS } from "./possible-checks.ts";
import { ROW_CHECKS } from "./row-checks.ts";

export function checkResults(file: string, catalog: Catalog): { rows: number; findings: Finding[] } {
  const contents = attempt(() => readResultsFile(file));
  if (contents instanceof UsageError) return { rows: 0, findings: [{ file, row: null, ...fault(contents.message) }] };
  const ofFile = runChecks(FILE_CHECKS, { ...contents, file }).map((problem) => ({ file, row: null, ...problem }));
  const seen = new Map<string, number>();
  const ofRows = contents.results.flatMap((row, index) => {
    const duplicateOf = seen.get(rowKey(row));
    seen.set(rowKey(row), index);
    const testCase = catalog.cases.find(({ name }) => name === row.case);
    const subject = catalog.subjects.find(({ name }) => name === row.subject);
    return [
      ...(duplicateOf === undefined ? [] : [fault(`it is a rerun of results[${duplicateOf}]. Keep one.`)]),
      ...contradictions(row, { subject: contents.subject }, "the file has"),
      ...runChecks(ROW_CHECKS, row),
      ...row.runs.flatMap((run, at) =>
        runChecks(POSSIBLE_CHECKS, { run, row, hardware: contents.hardware }).map(({ message }) =>
          fault(`runs[${at}]: ${message}`),
        ),
      ),
      ...runChecks([...CATALOG_CHECKS, ...EXCLUDED_CHECKS], { row, testCase, subject }),
    ].map((problem) => ({ file, row: { index, name: rowName(row) }, ...problem }));
  });
  return { rows: contents.results.length, findings: [...ofFile, ...ofRows] };
}
