import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCatalog } from "./catalog/catalog.ts";
import { packageDir } from "./paths.ts";
import { knownCause } from "./plan/support.ts";
import { isForeignImage } from "./reproduce/choice.ts";
import { planRerun } from "./reproduce/rerun.ts";
import { readResultSet } from "./store/result-set.ts";

const catalog = loadCatalog();
const rows = readResultSet(join(packageDir, "results/sample-2cpu")).map(({ row }) => row);
const subjectOf = (row) => catalog.subjects.find(({ name }) => name === row.subject);
const nameOf = (row) => `${row.subject} ${row.case} ${JSON.stringify(row.params)}`;

test("each failure in the sample has a known cause", () => {
  const failed = rows.filter(({ verdict }) => verdict !== "pass");
  expect(failed.length).toBeGreaterThan(0);
  expect(failed.filter((row) => !knownCause(subjectOf(row), row.case, row.job, row.params)).map(nameOf)).toEqual([]);
});

test("each row of the sample that came from a pinned program can be planned again", () => {
  const pinned = rows.filter(
    (row) => row.provenance.origin.kind !== "local" && !isForeignImage(row.provenance.origin, subjectOf(row)),
  );
  expect(pinned.length).toBeGreaterThan(0);
  for (const row of pinned) expect(() => planRerun(row, catalog, {}), nameOf(row)).not.toThrow();
});

test("the README's findings count the sample's rows", () => {
  const readme = readFileSync(join(packageDir, "README.md"), "utf8");
  const lines = [...readme.matchAll(/^\| \[[^\]]+\]\(docs\/subjects\.md#([\w-]+)\) \|(.*)/gm)];
  const columns = ["put", "ndjson", "json", "hlc", "otlp"].map(
    (endpoint) => (job) => job.sink === `cloudwatch-${endpoint}` && job.source !== "container-logs",
  );
  columns.push((job) => job.source === "container-logs");
  const countsOf = (subject) =>
    columns.map((isIn) => {
      const own = rows.filter((row) => row.subject === subject && row.caseType === "correctness" && isIn(row.job));
      return own.length > 0 ? `${own.filter(({ verdict }) => verdict === "pass").length} of ${own.length}` : "";
    });
  const cellsOf = (text) => text.split("|", columns.length).map((cell) => cell.trim());
  expect(lines.length).toBeGreaterThan(0);
  expect(lines.map(([, subject, text]) => [subject, ...cellsOf(text)].join())).toEqual(
    lines.map(([, subject]) => [subject, ...countsOf(subject)].join()),
  );
});
