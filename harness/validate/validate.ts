import { type Catalog, loadCasesIn, loadSubject } from "../catalog/catalog.ts";
import { displayPath } from "../catalog/text-file.ts";
import { UsageError } from "../errors.ts";
import { CASE_CHECKS, type Definition, SUBJECT_CHECKS } from "./definition-checks.ts";
import { attempt, type Check, type Finding, fault, runChecks } from "./finding.ts";
import { checkResults } from "./results.ts";
import type { Target } from "./targets.ts";

export interface Validation {
  valid: boolean;
  checked: { resultsFiles: number; rows: number; cases: number; subjects: number };
  findings: Finding[];
}

type Loaded<Entry> = { file: string; entry: Entry | UsageError }[];

function validEntries<Entry>(loaded: Loaded<Entry>): Entry[] {
  return loaded.flatMap(({ entry }) => (entry instanceof UsageError ? [] : [entry]));
}

function checkDefinitions<Entry extends { name: string }>(
  loaded: Loaded<Entry>,
  checks: Check<Definition<Entry>>[],
  catalog: Catalog,
): Finding[] {
  const owners = new Map<string, string>();
  const problemsOf = (file: string, entry: Entry) => {
    const owner = owners.get(entry.name);
    if (owner) return [fault(`the name "${entry.name}" is taken by ${displayPath(owner)}.`)];
    owners.set(entry.name, file);
    return runChecks(checks, { entry, catalog });
  };
  return loaded.flatMap(({ file, entry }) => {
    const problems = entry instanceof UsageError ? entry.message.split("\n").map(fault) : problemsOf(file, entry);
    return problems.map((problem) => ({ file, row: null, ...problem }));
  });
}

/** Checks the targets. Cases and subjects among them override the catalog's entries of the same name. */
export function validateTargets(targets: Target[], known: Catalog): Validation {
  const filesOf = (kind: Target["kind"]) => targets.flatMap((target) => (target.kind === kind ? target.file : []));
  const cases = filesOf("case").flatMap((file) =>
    [attempt(() => loadCasesIn(file))].flat().map((entry) => ({ file, entry })),
  );
  const subjects = filesOf("subject").map((file) => ({ file, entry: attempt(() => loadSubject(file)) }));
  const merged = <Entry extends { name: string }>(builtIn: Entry[], given: Entry[]) => [
    ...new Map([...builtIn, ...given].map((entry) => [entry.name, entry])).values(),
  ];
  const catalog = {
    ...known,
    cases: merged(known.cases, validEntries(cases)),
    subjects: merged(known.subjects, validEntries(subjects)),
  };
  const results = filesOf("results").map((file) => checkResults(file, catalog));
  const findings = [
    ...checkDefinitions(cases, CASE_CHECKS, catalog),
    ...checkDefinitions(subjects, SUBJECT_CHECKS, catalog),
    ...results.flatMap((each) => each.findings),
  ];
  const rows = results.reduce((total, each) => total + each.rows, 0);
  return {
    valid: findings.every(({ level }) => level !== "fault"),
    checked: { resultsFiles: results.length, rows, cases: cases.length, subjects: subjects.length },
    findings: findings.map((finding) => ({ ...finding, file: displayPath(finding.file) })),
  };
}
