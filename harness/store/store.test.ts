import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { HARDWARE, madeUpRow, rowAt } from "../results/testing/rows.ts";
import { readResultsFile } from "./results-file.ts";
import { checkStore, resultsPath, saveRow } from "./store.ts";

const newFile = () => resultsPath(folderWith(), "box", "ship");

test("a rerun replaces its own row only, whatever the order of its parameters", async () => {
  const file = newFile();
  const params = { a: 1, b: 2 };
  const heads = [{}, { variant: "tuned" }, { profile: "custom" }, { runtime: "docker" }, { case: "other" }];
  for (const head of heads) await saveRow(file, HARDWARE, madeUpRow({ params, ...head }));
  const rerun = madeUpRow({ params: { b: 2, a: 1 } }, [{ verdict: "fail" }]);
  await saveRow(file, HARDWARE, rerun);
  const { results } = readResultsFile(file);
  expect(results).toHaveLength(5);
  expect(results).toContainEqual(rerun);
  expect(await saveRow(file, HARDWARE, madeUpRow({ params }, [{ verdict: "error" }]))).toBe("nowhere");
  expect(readResultsFile(file).results).toEqual(results);
});

test("another version of the subject adds a row, and so does an unknown one", async () => {
  const file = newFile();
  const rows = ["1.9", "1.10", null].map((subjectVersion) => rowAt("ship", [1], { provenance: { subjectVersion } }));
  for (const row of [...rows, ...rows]) await saveRow(file, HARDWARE, row);
  expect(readResultsFile(file).results).toEqual(rows);
});

test.each([{ cpus: 4 }, { cpuModel: "other" }, { memoryBytes: 2 * HARDWARE.memoryBytes }, { architecture: "arm64" }])(
  "a machine with %j is refused, also if the file appears during its sweep",
  async (changes) => {
    const [file, other] = [newFile(), { ...HARDWARE, ...changes }];
    await saveRow(file, HARDWARE, madeUpRow());
    const before = readFileSync(file, "utf8");
    expect(() => checkStore(file, "ship", other)).toThrow(/another machine: .* --hardware NAME/);
    await expect(saveRow(file, other, madeUpRow({ case: "other" }))).rejects.toThrow(/another machine/);
    expect(readFileSync(file, "utf8")).toBe(before);
  },
);

test("the same machine, read a little differently, adds rows and keeps the file's description", async () => {
  const file = newFile();
  await saveRow(file, HARDWARE, madeUpRow());
  const again = { ...HARDWARE, cpuModel: null, memoryBytes: HARDWARE.memoryBytes - 2 ** 20 };
  await saveRow(file, again, madeUpRow({ case: "other" }));
  expect(readResultsFile(file)).toMatchObject({ hardware: HARDWARE, results: [{}, {}] });
});

test("writers at the same moment lose no row, and leave them in order", async () => {
  const file = newFile();
  await Promise.all([10, 2, 1, 9].map((parallel) => saveRow(file, HARDWARE, madeUpRow({ params: { parallel } }))));
  expect(readResultsFile(file).results.map(({ params }) => params.parallel)).toEqual([1, 2, 9, 10]);
  expect(readdirSync(dirname(file))).toEqual(["ship.json"]);
});

test("unknown fields survive a rewrite, of a UTF-16 file too", async () => {
  const file = newFile();
  await saveRow(file, { ...HARDWARE, gpu: 1 }, madeUpRow({ later: 2 }, [{ newer: 3 }]));
  writeFileSync(file, `\ufeff${JSON.stringify({ ...readResultsFile(file), top: 4 })}`, "utf16le");
  await saveRow(file, HARDWARE, madeUpRow({ params: { parallel: 2 } }));
  const results = [{ later: 2, runs: [{ newer: 3 }] }, {}];
  expect(readResultsFile(file)).toMatchObject({ top: 4, hardware: { gpu: 1 }, results });
});

test.each([
  ['{"formatVersion": 1, "res', /not valid JSON/],
  ["{\n<<<<<<< HEAD\n", /merge-conflict marks, from line 2/],
  ['{"formatVersion": 2}', /formatVersion is 2/],
  ['{"formatVersion": 1}', /not a results file, at hardware/],
  ["[".repeat(50) + "]".repeat(50), /nested deeper/],
])("names and never overwrites %j", async (contents, cause) => {
  const file = join(folderWith({ "ship.json": contents }), "ship.json");
  expect(() => checkStore(file, "ship", HARDWARE)).toThrow(new RegExp(`ship.json: .*${cause.source}`));
  await expect(saveRow(file, HARDWARE, madeUpRow())).rejects.toThrow(cause);
  expect(readFileSync(file, "utf8")).toBe(contents);
});

test("no name leads outside the folder, and a file is no folder", () => {
  expect(() => resultsPath("results", "..", "ship")).toThrow(/not a name/);
  expect(() => resultsPath("results", "box", "a/../../b")).toThrow(/not a name/);
  expect(() => checkStore(join(folderWith({ box: "" }), "box/ship.json"), "ship", HARDWARE)).toThrow(/is not a folder/);
});
