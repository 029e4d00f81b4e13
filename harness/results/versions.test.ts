import { expect, test } from "vitest";
import { HARDWARE, rowAt } from "./testing/rows.ts";
import { newestVersions } from "./versions.ts";

/** Each row is run a day after the one before it. */
function keptOf(...rows) {
  const placed = rows.map(([subjectVersion, { hardware = HARDWARE, ...head } = {}], day) => {
    const provenance = { subjectVersion, date: `2026-01-0${day + 1}T00:00:00.000Z` };
    return { hardware, row: rowAt("ship", [1], { ...head, provenance }) };
  });
  return newestVersions(placed).map(({ row }) => row.provenance.subjectVersion);
}

test.each([
  [["1.10.0", "1.9.0"], "1.10.0"],
  [["2.0.0", "2.0.0-rc1", "1.0"], "2.0.0"],
  [["2.0.0rc10", "2.0.0rc2", "v1.0-debian"], "2.0.0rc10"],
  [["2.0", "nightly"], "nightly"],
  [[null, "2.0", "1.0"], "1.0"],
  [["2.0", null], null],
])("of the versions %j, run in that order, the newest is %s", (versions, newest) => {
  expect(keptOf(...versions.map((version) => [version]))).toEqual([newest]);
});

const ERROR = { run: { verdict: "error" } };
const CHECK = { caseType: "correctness" };

test.each([
  ["is replaced at settings that the newer one lacks", {}, { params: { parallel: 2 } }, ["2"]],
  ["is replaced by one that fails", {}, { run: { verdict: "fail" } }, ["2"]],
  ["is replaced under later rules", { run: { rulesVersion: 2 } }, {}, ["2"]],
  ["is replaced in a correctness case of any runtime", CHECK, { ...CHECK, runtime: "docker" }, ["2"]],
  ["is replaced if neither could be run", ERROR, ERROR, ["2"]],
  ["stays if the newer one could not be run", {}, ERROR, ["1"]],
  ["stays in a case that the newer one did not run", CHECK, { ...CHECK, case: "other" }, ["1", "2"]],
  ["stays in the ranking of another profile", { profile: "publish" }, {}, ["1", "2"]],
  ["stays on other hardware", {}, { hardware: { ...HARDWARE, id: "other" } }, ["1", "2"]],
])("an older version %s", (_, older, newer, kept) => {
  expect(keptOf(["1", older], ["2", newer])).toEqual(kept);
});
