import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findCase, loadCatalog } from "../catalog/catalog.ts";
import { folderWith } from "../catalog/testing/files.ts";
import { judgeChanges } from "../compare/changes.ts";
import { loadSite } from "../site/load.ts";
import { readResultsFile, readRows } from "../store/results-file.ts";
import { saveRow } from "../store/store.ts";
import { checkResults } from "../validate/results.ts";

// Users have files like these, and the results are those of real trials. If a test fails, mend the code and not the files.
function released(name, path) {
  const folder = join(import.meta.dirname, name);
  return { name, folder, path, stored: jsonIn(join(folder, "results", path)), catalog: loadCatalog(folder) };
}

const jsonIn = (file) => JSON.parse(readFileSync(file, "utf8"));
const RULES_1 = released("format-1", "example/my-shipper.json");
const RULES_2 = released("rules-2", "sample-2cpu/vector.json");

/** A copy of a released file, after `edit`. */
function copyOf({ path, stored }, edit = () => {}) {
  const contents = structuredClone(stored);
  edit(contents);
  return join(folderWith({ [path]: JSON.stringify(contents) }), path);
}

const faultsIn = (file, { catalog }) =>
  checkResults(file, catalog).findings.flatMap(({ level, message }) => (level === "fault" ? message : []));

describe.for([
  { ...RULES_1, rulesVersion: 1, verdicts: ["pass", "fail", "error", "pass"] },
  { ...RULES_2, rulesVersion: 2, verdicts: ["pass", "pass", "fail", "pass"] },
])("the rows of $name", (release) => {
  const { folder, stored, catalog, rulesVersion, verdicts } = release;

  test("open whole, and keep their verdicts and their rules", () => {
    const rows = readRows(copyOf(release)).map(({ row }) => row);
    expect(rows).toMatchObject(stored.results);
    expect(rows).toMatchObject(verdicts.map((verdict) => ({ verdict, rulesVersion })));
  });

  test("have no fault, against the cases that they were run with", () => {
    for (const row of stored.results) expect(findCase(catalog, row.case).hash).toBe(row.provenance.caseHash);
    expect(faultsIn(copyOf(release), release)).toEqual([]);
  });

  test("are all on the site", () => {
    expect(loadSite(join(folder, "results")).site).toMatchObject({ problems: [], hardware: [{ rowCount: 4 }] });
  });

  test("survive a rewrite, with fields that this release does not know", async () => {
    const file = copyOf(release, (contents) => {
      const [row] = contents.results;
      for (const part of [contents, row, row.eventsPerSecond, row.runs[0], row.runs[0].events]) part.later = 1;
    });
    const [before, { results }] = [jsonIn(file), readResultsFile(file)];
    const added = { ...results[0], case: "z_last" };
    await saveRow(file, stored.hardware, added);
    expect(jsonIn(file)).toMatchObject({ ...before, results: [...before.results, added] });
    expect(readResultsFile(file).results).toEqual([...results, added]);
  });
});

test("under rules 1 a disturbance explains every duplicate, and under rules 2 only those that the run counted", () => {
  const repeated = copyOf(RULES_1, ({ results }) => (results[0].runs[0].events.duplicated = 50));
  expect(faultsIn(repeated, RULES_1)).toEqual([]);
  const uncounted = copyOf(RULES_2, ({ results }) => delete results[0].runs[0].explainedDuplicates);
  expect(faultsIn(uncounted, RULES_2)).toEqual([expect.stringMatching(/gives "fail". 3,616 duplicates/)]);
});

test("only a row of rules 1 may lack billed bytes and the proof of its disk buffer, or exceed the machine's memory", () => {
  const unproven = ({ results: [, peak, , buffered] }) => {
    delete peak.runs[0].billedBytes;
    peak.runs[0].memoryPeakBytes = 2 ** 40;
    Object.assign(buffered.runs[0], { timeline: buffered.runs[0].timeline.slice(0, 1), allowsDuplicates: false });
  };
  expect(faultsIn(copyOf(RULES_2, unproven), RULES_2).join()).toMatch(
    /billedBytes.*memoryPeakBytes.*timeline is \["stall"\]/,
  );
  const underRules1 = copyOf(RULES_2, (contents) => {
    unproven(contents);
    for (const part of contents.results.flatMap((row) => [row, ...row.runs])) delete part.rulesVersion;
  });
  expect(faultsIn(underRules1, RULES_2)).toEqual([]);
});

test("the memory of rules 1 is not compared with that of later rules, and the rate is", () => {
  const [base, next] = [readRows(copyOf(RULES_1))[3], readRows(copyOf(RULES_2))[1]];
  expect(judgeChanges([{ base, next }], ["throughput", "memory"]).map(({ reason }) => reason)).toEqual([
    expect.stringMatching(/Too few runs/),
    expect.stringMatching(/measure memory differently/),
  ]);
});
