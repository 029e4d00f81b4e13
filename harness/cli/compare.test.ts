import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { HARDWARE, madeUpRow } from "../results/testing/rows.ts";
import { compare } from "./compare.ts";

afterEach(() => vi.restoreAllMocks());

const row = (rate, head = {}, run = {}) =>
  madeUpRow(
    head,
    [0.99, 1, 1.01].map((noise) => ({ eventsPerSecond: rate * noise, limitedBy: "subject", ...run })),
  );
const file = (results, hardware = {}) =>
  JSON.stringify({ formatVersion: 1, hardware: { ...HARDWARE, ...hardware }, subject: results[0].subject, results });
const results = (rows, hardware) => folderWith({ "box/ship.json": file(rows, hardware) });

function compared(base, next, flags = {}) {
  let stdout = "";
  vi.spyOn(process.stdout, "write").mockImplementation((text) => (stdout += text));
  return { status: compare(base, next, flags), stdout };
}

test("a regression shows in each format, with the rows that have no partner", () => {
  const base = results([row(1000), row(1000, { case: "gone" })]);
  const next = results([row(800)]);
  const { status, stdout } = compared(base, next);
  expect(status).toBe(1);
  expect(stdout).toMatch(/1,000 +800 +3, 3 +-20.0% +<0.001 +regression\n/);
  expect(stdout).toContain("1 row only in BASE, of gone");
  expect(compared(base, next, { format: "markdown" }).stdout).toContain("| 1,000 | 800 | 3, 3 | -20.0% |");
  expect(JSON.parse(compared(base, next, { json: true }).stdout)).toMatchObject({
    outcome: "regression",
    rows: [{ case: "mine", change: expect.closeTo(-0.2), new: { runs: 3 } }],
    onlyInBase: [{ case: "gone" }],
  });
});

test("one folder shows its subjects side by side, and two subjects' files can be judged", () => {
  const folder = folderWith({
    "a.json": file([row(1000, { subject: "a" }), row(1500, { subject: "a", params: { parallel: 2 } })]),
    "b.json": file([row(2000, { subject: "b" }, { limitedBy: "harness" })]),
  });
  expect(compared(folder).stdout).toMatch(/1 +b 1.0 +parallel=1 +≥2,000 .*\n +2 +a 1.0 +parallel=2 +1,500 /);
  expect(compared(join(folder, "a.json"), join(folder, "b.json")).stdout).toMatch(/a 1.0 → b 1.0.*faster/s);
});

test.each([
  ["another id", {}, { id: "other" }, /hardware differs/],
  ["another machine under one id", {}, { cpus: 8 }, /hardware differs/],
  ["another case", { provenance: { ...row(1).provenance, caseHash: "sha256:1" } }, {}, /case mine differs/],
])("refuses %s unless told", (_, head, hardware, message) => {
  const [base, next] = [results([row(1000)]), results([row(1000, head)], hardware)];
  expect(() => compared(base, next)).toThrow(message);
  expect(compared(base, next, { allowMismatch: true })).toEqual({ status: 0, stdout: expect.stringMatching(message) });
});

test("nothing to compare is bad input, never a pass", () => {
  const base = results([row(1000)]);
  expect(() => compared(base, results([row(1000, { profile: "publish" })]))).toThrow(/no row in common/);
  expect(() => compared(base, folderWith())).toThrow(/holds no results/);
  expect(() => compared(base, join(base, "absent"))).toThrow(/no such file/);
  expect(() => compared(folderWith({ "a.json": file([row(1)]), "b.json": file([row(1)]) }))).toThrow(/twice/);
  expect(() => compared(base, base, { format: "markdwn" })).toThrow(/Did you mean "markdown"/);
});

test("a subject's words stay text in Markdown", () => {
  const next = results([row(1000, {}, { verdict: "fail", reasons: ["<img> | [x](y)\n# \x1b"] })]);
  const { stdout } = compared(results([row(1000)]), next, { format: "markdown" });
  expect(stdout).toContain(String.raw`regression: \<img\> \| \[x\](y) \# \\x1b`);
});

test("--metric judges CPU and memory, which are otherwise only mentioned", () => {
  const base = results([row(1000)]);
  const next = results([row(1000, {}, { cpuSecondsPerMillionEvents: 7.5, memoryPeakBytes: 3210e6 })]);
  expect(compared(base, next)).toMatchObject({ status: 0, stdout: expect.stringContaining("CPU is up to 200% worse") });
  const { status, stdout } = compared(base, next, { metric: ["throughput,cpu", "memory,latency"], json: true });
  expect([status, ...JSON.parse(stdout).rows.map(({ metric, outcome }) => `${metric}: ${outcome}`)]).toEqual([
    1,
    "throughput: no regression",
    "cpu: regression",
    "memory: regression",
    "latency: inconclusive",
  ]);
  expect(compared(next, base, { metric: ["cpu"] }).stdout).toMatch(/7.50 +2.50 .* better/);
  expect(() => compared(base, next, { metric: ["cpus"] })).toThrow(/Did you mean "cpu"/);
});

test("--case keeps only its rows, and has to be among them", () => {
  const base = results([row(1000), row(1000, { case: "other" })]);
  const next = results([row(500), row(1000, { case: "other" })]);
  expect(compared(base, next, { case: ["other"] }).status).toBe(0);
  expect(() => compared(base, next, { case: ["othr"] })).toThrow(/no row of the case "othr". Did you mean "other"/);
});

test("a batch above the case's own is a contest apart, and so are other rules", () => {
  const at = (subject, batchSize, rate, changes) =>
    file([{ ...row(rate, { subject, case: "ndjson_throughput", params: { batchSize } }), ...changes }]);
  const folder = folderWith({
    "a.json": at("a", 1000, 100),
    "b.json": at("b", 5000, 900),
    "c.json": at("c", 1000, 50),
    "d.json": at("d", 1000, 10, { rulesVersion: 2 }),
  });
  const { rows } = JSON.parse(compared(folder, undefined, { json: true }).stdout);
  expect(Object.fromEntries(rows.map(({ subject, rank }) => [subject, rank]))).toEqual({ a: 1, b: 1, c: 2, d: 1 });
});

test("a warning gives each row's own figure", () => {
  const stolen = (parallel, stealShare) =>
    row(1000, { params: { parallel } }, { host: { stealShare, otherLoadShare: 0 } });
  const folder = results([stolen(1, 0.06), stolen(2, 0.4)]);
  expect(compared(folder, folder).stdout).toMatch(/parallel=1: The hypervisor took 6%.*Also ship parallel=2 \(40%\)/s);
});

test("a row with no partner exits 3, on either side, unless --case leaves it out", () => {
  const [whole, part] = [results([row(1000), row(1000, { case: "other" })]), results([row(1000)])];
  expect(compared(whole, part)).toEqual({ status: 3, stdout: expect.stringMatching(/--case.*Result: inconclusive/s) });
  const { status, stdout } = compared(part, whole, { json: true });
  expect([status, JSON.parse(stdout)]).toMatchObject([3, { outcome: "inconclusive", judged: false }]);
  expect(compared(whole, part, { case: ["mine"] }).status).toBe(0);
});

test("a figure that is missing exits 3", () => {
  const folder = results([row(1000)]);
  expect(compared(folder, folder, { metric: ["latency"] }).status).toBe(3);
});

/** A row of that version, run on that day. */
const version = (subjectVersion, day, rate, head = {}, run = {}) =>
  row(rate, { ...head, provenance: { ...row(1).provenance, subjectVersion, date: `2026-01-0${day}T00:00:00Z` } }, run);

test.each([
  ["a slower version", [version("2.0", 2, 500)], 1],
  ["an equal version", [version("2.0", 2, 1000)], 0],
  ["a slower version beside the old one", [version("1.0", 1, 1000), version("2.0", 2, 500)], 1],
  ["a slower and older version, run later", [version("1.0", 1, 1000), version("0.9", 2, 500)], 1],
  ["a version that never starts", [version("1.0", 2, 1000), version("2.0", 3, 0, {}, { verdict: "error" })], 3],
])("version 1.0 against %s", (_, rows, status) => {
  expect(compared(results([version("1.0", 1, 1000)]), results(rows)).status).toBe(status);
});

test("a row copied from BASE does not stand in for one that the new version lacks", () => {
  const old = [version("1.0", 1, 1000), version("1.0", 1, 1000, { case: "other" })];
  const next = results([...old, version("2.0", 2, 1000)]);
  expect(compared(results(old), next)).toEqual({
    status: 3,
    stdout: expect.stringContaining("only in BASE, of other"),
  });
  expect(compared(next, next).status).toBe(0);
});

test("one folder ranks a subject's newest version, and its versions can be judged against each other", () => {
  const folder = results([version("1.0", 2, 1000), version("2.0", 1, 500)]);
  expect(JSON.parse(compared(folder, undefined, { json: true }).stdout).rows).toMatchObject([
    { subjectVersion: "2.0" },
  ]);
  expect(compared(folder, folder, { baseVersion: "1.0", newVersion: "2.0" })).toEqual({
    status: 1,
    stdout: expect.stringContaining("ship 1.0 → ship 2.0"),
  });
  expect(() => compared(folder, folder, { newVersion: "3" })).toThrow(/version "3". Choose one of: 1.0, 2.0/);
});
