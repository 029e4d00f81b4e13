import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findCase, findSubject, loadCatalog } from "../catalog/catalog.ts";
import { findTargets } from "../validate/targets.ts";
import { validateTargets } from "../validate/validate.ts";

// Users have files like these, and the results are those of real trials. If a test fails, mend the code and not the files.
const FOLDER = join(import.meta.dirname, "format-1");
const RESULTS = join(FOLDER, "results/example/my-shipper.json");

const stored = JSON.parse(readFileSync(RESULTS, "utf8"));
const catalog = loadCatalog(FOLDER);

test("the cases and the subject mean what they meant", () => {
  for (const row of stored.results) expect(findCase(catalog, row.case).hash).toBe(row.provenance.caseHash);
  expect(findSubject(catalog, "my-shipper")).toMatchObject({
    version: "1.0",
    ignores: [{ parameter: "parallel" }],
    waits: { probe: 120_000 },
  });
});

// With no warning either, so each row can be planned again, and the template gives the config that the row records.
test("they all validate", () => {
  expect(validateTargets(findTargets([FOLDER]), catalog)).toEqual({
    valid: true,
    checked: { resultsFiles: 1, rows: 4, cases: 2, subjects: 1 },
    findings: [],
  });
});
