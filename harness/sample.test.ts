import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCatalog } from "./catalog/catalog.ts";
import { packageDir } from "./paths.ts";
import { knownCause } from "./plan/support.ts";
import { isForeignImage } from "./reproduce/choice.ts";
import { planRerun } from "./reproduce/rerun.ts";
import { RULES_VERSION } from "./results/rules.ts";
import { readResultSet } from "./store/result-set.ts";
import { findTargets } from "./validate/targets.ts";
import { validateTargets } from "./validate/validate.ts";

const catalog = loadCatalog();
const folder = join(packageDir, "results/sample-2cpu");
const rows = readResultSet(folder).map(({ row }) => row);
const correctness = rows.filter(({ caseType }) => caseType === "correctness");
const subjectOf = (row) => catalog.subjects.find(({ name }) => name === row.subject);
const nameOf = (row) => `${row.subject} ${row.case} ${JSON.stringify(row.params)}`;

test("each failure in the sample has a known cause", () => {
  const failed = rows.filter(({ verdict }) => verdict !== "pass");
  expect(failed.length).toBeGreaterThan(0);
  expect(failed.filter((row) => !knownCause(subjectOf(row), row.case, row.job, row.params)).map(nameOf)).toEqual([]);
});

test("the sample is valid", () => {
  const { findings, checked } = validateTargets(findTargets([folder]), catalog);
  expect([checked.rows, findings.filter(({ level }) => level === "fault")]).toEqual([rows.length, []]);
});

test("each row of the sample that came from a pinned program can be planned again", () => {
  const pinned = rows.filter(
    (row) => row.provenance.origin.kind !== "local" && !isForeignImage(row.provenance.origin, subjectOf(row)),
  );
  expect(pinned.length).toBeGreaterThan(0);
  for (const row of pinned) expect(() => planRerun(row, catalog, {}), nameOf(row)).not.toThrow();
});

test("the README's findings count the sample's cases", () => {
  const readme = readFileSync(join(packageDir, "README.md"), "utf8");
  const lines = [...readme.matchAll(/^\| \[[^\]]+\]\(docs\/subjects\.md#([\w-]+)\) \|(.*)/gm)];
  const others = ["s3", "firehose", "kinesis", "opensearch", "loki", "splunk-hec"];
  const columns = [["cloudwatch-put", false], ...["cloudwatch-put", ...others].map((sink) => [sink, true])];
  const countsOf = (subject) =>
    columns.map(([sink, isGuarded]) => {
      const own = correctness.filter(
        (row) => row.subject === subject && row.job.sink === sink && (row.params.guards ?? true) === isGuarded,
      );
      const cases = (some) => new Set(some.map((row) => row.case)).size;
      const failed = cases(own.filter(({ verdict }) => verdict !== "pass"));
      return own.length > 0 ? `${cases(own) - failed} of ${cases(own)}` : "";
    });
  const cellsOf = (text) => text.split("|", columns.length).map((cell) => cell.trim());
  expect(lines.length).toBeGreaterThan(0);
  expect(lines.map(([, subject, text]) => [subject, ...cellsOf(text)].join())).toEqual(
    lines.map(([, subject]) => [subject, ...countsOf(subject)].join()),
  );
});

test("the sample is of today's rules, and repeats each case that the first screen rests on", () => {
  expect(new Set(rows.map(({ rulesVersion }) => rulesVersion))).toEqual(new Set([RULES_VERSION]));
  const rested = correctness.filter(({ job, params }) => job.sink === "cloudwatch-put" && params.guards !== false);
  expect(rested.length).toBeGreaterThan(100);
  expect(rested.filter(({ runs }) => runs.length < 3).map(nameOf)).toEqual([]);
});
