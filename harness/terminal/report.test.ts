import { afterEach, expect, test, vi } from "vitest";
import { setVerbose } from "../log.ts";
import { formatDuration } from "../results/format.ts";
import { HARDWARE, madeUpRow, madeUpRun } from "../results/testing/rows.ts";
import { Progress } from "./progress.ts";
import { report } from "./report.ts";
import { styleFor } from "./style.ts";

afterEach(() => vi.unstubAllEnvs());

function reportOf(rows, changes = {}) {
  const outcomes = rows.map((row) => ({
    row,
    hardware: HARDWARE,
    file: "results/a.json",
    saved: "all",
    logFiles: [],
    kept: [],
    ...changes,
  }));
  return report({ rows: outcomes, missing: [], interrupted: false }, styleFor({}));
}

test("shared settings head the table, and the ledger closes it", () => {
  const row = (parallel, run) => madeUpRow({ params: { parallel, serviceTimeMs: 50 } }, [run]);
  const text = reportOf([row(1, { eventsPerSecond: 19_000 }), row(8, { limitedBy: "harness", memoryPeakBytes: null })]);
  expect(text).toContain("mine · ship 1.0 · process runtime · quick profile · serviceTimeMs=50\n");
  expect(text).toMatch(/ 1 +19,000 +█{3} +38.4 +1 +2.50 +321 +service-time +pass\n/);
  expect(text).toMatch(/ 8 +≥150,000 +█{24} +38.4 +1 +2.50 +- +harness +pass\n/);
  expect(text).toContain("Ledger: 2,000 sent = 2,000 delivered + 0 corrupted + 0 lost + 0 pending.");
  expect(text).toMatch(/\nResults: results\/a.json\nNext: .*harness check.*\n$/);
});

test("the mark of a lower bound is explained only under a table that has it", () => {
  const textOf = (caseType) => reportOf([madeUpRow({ caseType }, [{ limitedBy: "harness" }])]);
  expect(textOf("performance")).toContain("≥ A lower bound");
  expect(textOf("correctness")).not.toContain("≥");
});

test("ranges, latency and marks fit in 100 columns", () => {
  const requests = { ...madeUpRun().requests, maxInFlight: 4 };
  const runs = [{ latencyMs: { p50: 52, p99: 180, max: 1200 }, requests }, { eventsPerSecond: 140_000 }];
  const rows = ["otel-collector", "reference"].flatMap((subject) =>
    [1, 8].map((parallel) => madeUpRow({ subject, baseline: subject === "reference", params: { parallel } }, runs)),
  );
  const text = reportOf(rows);
  expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
  expect(text).toMatch(/145,000 .*140k–150k .* 52.0 +180 +1,200 .* pass \*/);
  expect(text).toContain("reference 1.0 (baseline)");
  expect(text).toContain("* reference reached 4 with parallel=1");
});

test("a failure shows its reasons, the place of a difference and its log, as plain text", () => {
  const same = "a".repeat(200);
  const examples = [{ kind: "corrupted", what: "lane 0, event 7", expected: `${same}X`, received: `${same}Y` }];
  const row = madeUpRow({}, [{ verdict: "fail", reasons: ["It said \x1b[2J."], examples }]);
  const text = reportOf([row], { logFiles: ["subject.log"] });
  expect(text).toContain(
    "fail: mine ship parallel=1 (no logs lost)\n  It said \\x1b[2J.\n  corrupted: lane 0, event 7\n",
  );
  expect(text).toMatch(/expected: …a+X\n +received: …a+Y\n {2}Full log: subject.log/);
});

test.each([
  ["", true],
  ["1", false],
])("a terminal's status is erased before a warning, and NO_COLOR=%j decides on colour", (noColor, coloured) => {
  vi.stubEnv("TERM", "xterm").stubEnv("NO_COLOR", noColor);
  const written = [];
  const progress = new Progress({ isTTY: true, columns: 60, write: (text) => written.push(text) }, AbortSignal.abort());
  progress.status("downloading");
  progress.warn("careful");
  progress.close();
  expect(written.slice(0, 2)).toEqual([expect.stringContaining("downloading"), expect.stringContaining("\x1b[2K")]);
  expect(written[2].includes("\x1b[33m")).toBe(coloured);
});

test("with --verbose a terminal gets plain lines", ({ onTestFinished }) => {
  vi.stubEnv("TERM", "xterm");
  setVerbose(true);
  onTestFinished(() => setVerbose(false));
  const written = [];
  const progress = new Progress({ isTTY: true, write: (text) => written.push(text) }, AbortSignal.abort());
  progress.status("downloading");
  progress.close();
  expect(written).toEqual(["downloading\n"]);
});

test("durations read as people say them", () => {
  expect([500, 68_000, 119_700, 7_260_000].map(formatDuration)).toEqual(["0.5 s", "1 min 8 s", "2 min", "2 h 1 min"]);
});
