import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { CASE, caseFrom, folderWith, SUBJECT, subjectFrom } from "../catalog/testing/files.ts";
import { RULES_VERSION } from "../results/rules.ts";
import { HARDWARE, madeUpRun, ORIGIN } from "../results/testing/rows.ts";
import { countOtherInvocations, prepareSubject, reapDeadInvocations } from "../runtime/select.ts";
import { readResultsFile } from "../store/results-file.ts";
import { Progress } from "../terminal/progress.ts";
import { report } from "../terminal/report.ts";
import { styleFor } from "../terminal/style.ts";
import { runTrial } from "../trial/run-trial.ts";
import { exitStatusOf } from "./request.ts";
import { missingTrials, sweep } from "./sweep.ts";

vi.mock("../runtime/select.ts", () => ({
  prepareSubject: vi.fn(),
  reapDeadInvocations: vi.fn(),
  countOtherInvocations: vi.fn(),
}));
vi.mock("../trial/run-trial.ts", () => ({ runTrial: vi.fn() }));

/** By round. The median run is always one that was not the median when it was saved. */
const RATES = [100, 300, 400, 500, 600];

let resultsDir = "";
const file = () => join(resultsDir, "box/my-shipper.json");
const stored = () => readResultsFile(file()).results;

beforeEach(() => {
  resultsDir = folderWith();
  reapDeadInvocations.mockResolvedValue();
  countOtherInvocations.mockResolvedValue(0);
});

/** `verdicts` are by round, and `gain` is added to each rate. `ran` has the round of each trial. */
async function swept({
  verdicts = [],
  gain = 0,
  stopAfter,
  plan,
  yaml,
  subject,
  prepared,
  host,
  run = sweep,
  ...changes
} = {}) {
  const machine = { hardware: HARDWARE, cores: [[0], [1]], canPin: true, kernel: "6.1", engine: null, ...host };
  prepareSubject.mockResolvedValue({
    runtime: { name: "process", host: async () => machine },
    prepared: { version: "1.0.0", origin: ORIGIN, ...prepared },
  });
  const controller = new AbortController();
  const ran = [];
  runTrial.mockImplementation(async ({ round, seed, warmupMs, windowMs }) => {
    if (ran.push(round) === stopAfter) controller.abort();
    const timing = { seed, warmupSeconds: warmupMs / 1000, windowSeconds: windowMs / 1000 };
    const made = madeUpRun({
      ...timing,
      rulesVersion: RULES_VERSION,
      verdict: verdicts[round] ?? "pass",
      eventsPerSecond: RATES[round] + gain,
    });
    const series = { eventsPerSecond: [made.eventsPerSecond], cpuCores: [1], memoryBytes: [1] };
    return { run: made, series, logFile: null, kept: [] };
  });
  const request = {
    pairs: [{ case: caseFrom(yaml), subject: subject ?? subjectFrom() }],
    plan: { repeats: 3, settings: { parallel: [1] }, windowMs: 1000, ...plan },
    ...{ choice: {}, runtime: "auto", resultsDir, keep: false, resume: true, ...changes },
  };
  let said = "";
  const outcome = await run(request, new Progress({ write: (text) => (said += text) }, controller.signal));
  return { outcome, ran, said };
}

const undated = (rows) => rows.map((row) => ({ ...row, provenance: { ...row.provenance, date: null } }));

test.each([1, 4, 7, 13])("a sweep cut after %i runs and resumed saves what an unbroken one does", async (stopAfter) => {
  const plan = { repeats: 5, settings: {} };
  await swept({ plan });
  const unbroken = stored();
  expect(unbroken[0].series.eventsPerSecond).toEqual([400]);
  resultsDir = folderWith();
  await swept({ plan, stopAfter });
  expect((await swept({ plan, run: missingTrials })).outcome).toHaveLength(15 - stopAfter);
  const { ran, outcome } = await swept({ plan });
  expect(ran).toHaveLength(15 - stopAfter);
  expect(undated(stored())).toEqual(undated(unbroken));
  expect(outcome.rows.map(({ row }) => row)).toEqual(stored());
});

test("a finished sweep is reported and left as it is, until it gets more repeats or no --resume", async () => {
  await swept({ verdicts: ["pass", "fail"] });
  const before = readFileSync(file(), "utf8");
  const { ran, outcome, said } = await swept();
  expect([ran, exitStatusOf(outcome), said]).toEqual([[], 1, "Resuming: 3 of 3 runs are saved already.\n"]);
  expect(readFileSync(file(), "utf8")).toBe(before);
  expect((await swept({ plan: { repeats: 5 } })).ran).toEqual([3, 4]);
  expect(stored()[0].series.eventsPerSecond).toEqual([400]);
  expect((await swept({ resume: false })).ran).toEqual([0, 1, 2]);
});

test.each([
  [["pass", "error", "pass"], [1]],
  [["error", "fail", "pass"], [0]],
  [
    ["error", "error", "error"],
    [0, 1, 2],
  ],
])("of runs that ended in %j, the errors are made again, in their places", async (verdicts, rounds) => {
  await swept({ verdicts });
  expect((await swept()).ran).toEqual(rounds);
  expect(stored()[0].runs.map((run) => run.eventsPerSecond)).toEqual(RATES.slice(0, 3));
});

test.each([
  ["the case", () => ({ yaml: `${CASE}duration: 90s\n` })],
  ["the config", () => ({ subject: subjectFrom(SUBJECT, "[]") })],
  ["the subject", () => ({ prepared: { origin: { ...ORIGIN, digest: "sha256:1" } } })],
  ["the subject's command or variables", () => ({ subject: subjectFrom(`${SUBJECT}env: { THREADS: "2" }\n`) })],
  ["the seed", () => ({ plan: { seed: 2 } })],
  ["the warm-up or the window", () => ({ plan: { windowMs: 2000 } })],
  ["the split of the CPUs", () => ({ cpus: null })],
])("a row starts again, and says so, when %s has changed", async (what, changes) => {
  await swept({ stopAfter: 2 });
  const { ran, said } = await swept(changes());
  expect([ran, stored()[0].runs.length]).toEqual([[0, 1, 2], 3]);
  expect(said).toContain(`start again: ${what} changed.`);
});

test("a resumed row keeps its submitter, and fields that this release does not know", async () => {
  await swept({ stopAfter: 1, submitter: { submittedBy: "Ada", vendor: true } });
  const contents = readResultsFile(file());
  const [row] = contents.results;
  for (const part of [row, row.provenance, row.runs[0]]) part.later = 1;
  writeFileSync(file(), JSON.stringify(contents));
  await swept();
  const provenance = { later: 1, submittedBy: "Ada", vendor: true };
  expect(stored()).toMatchObject([{ later: 1, provenance, runs: [{ later: 1 }, {}, {}] }]);
});

const ratesIn = (rows = []) => rows.map(({ runs }) => runs.map((run) => run.eventsPerSecond));
/** The rates of each stored row, and of each unfinished rerun. */
const storedRates = () => [ratesIn(stored()), ratesIn(readResultsFile(file()).unfinishedReruns)];
const FIRST = [100, 300, 400];

test.each([
  ["is interrupted", { stopAfter: 2 }, [101, 301], [2]],
  ["has an error", { verdicts: ["pass", "error"] }, [101, 401], [1]],
])("a rerun that %s replaces nothing, and --resume finishes it", async (_, trouble, finished, left) => {
  await swept();
  const before = stored();
  const { outcome } = await swept({ resume: false, gain: 1, ...trouble });
  expect(stored()).toEqual(before);
  expect(storedRates()).toEqual([[FIRST], [finished]]);
  expect(report(outcome, styleFor({}))).toMatch(/Not replaced: 1 earlier row.*--resume/s);
  expect((await swept({ gain: 1 })).ran).toEqual(left);
  expect(storedRates()).toEqual([[[101, 301, 401]], []]);
});

test("an unfinished rerun is kept through a sweep of errors, and through a --resume with fewer repeats", async () => {
  await swept();
  await swept({ resume: false, gain: 1, stopAfter: 1 });
  await swept({ resume: false, verdicts: ["error", "error", "error"] });
  expect((await swept({ plan: { repeats: 1 } })).ran).toEqual([]);
  expect(storedRates()).toEqual([[FIRST], [[101]]]);
});

test("a complete rerun replaces the row, even with fewer runs or a failure", async () => {
  await swept();
  await swept({ resume: false, gain: 1, verdicts: ["fail"], plan: { repeats: 1 } });
  expect(stored()).toMatchObject([{ verdict: "fail", runs: [{ eventsPerSecond: 101 }] }]);
});

test("a publish row does not give way to fewer runs than its profile needs", async () => {
  const plan = { profile: "publish", windowMs: undefined };
  await swept({ plan: { ...plan, repeats: 5 } });
  await swept({ resume: false, gain: 1, plan: { ...plan, repeats: 1 } });
  expect(storedRates()).toEqual([[RATES], [[101]]]);
});

test("each version of the subject is resumed in a row of its own", async () => {
  await swept({ stopAfter: 2 });
  expect((await swept({ gain: 1, prepared: { version: "2.0.0" } })).ran).toEqual([0, 1, 2]);
  expect((await swept()).ran).toEqual([2]);
  expect(storedRates()).toEqual([[FIRST, [101, 301, 401]], []]);
});

test("another machine is refused before any trial, until it has a name of its own", async () => {
  await swept();
  const before = readFileSync(file(), "utf8");
  const host = { hardware: { ...HARDWARE, cpus: 4 } };
  runTrial.mockClear();
  await expect(swept({ host })).rejects.toThrow(/4 CPUs, not 2.*--hardware/);
  expect(runTrial).not.toHaveBeenCalled();
  expect((await swept({ host, hardwareId: "larger" })).ran).toEqual([0, 1, 2]);
  expect(readFileSync(file(), "utf8")).toBe(before);
});
