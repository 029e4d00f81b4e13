import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { caseFrom, folderWith, SUBJECT, subjectFrom } from "../catalog/testing/files.ts";
import { RunError } from "../errors.ts";
import { HARDWARE, madeUpRun, ORIGIN } from "../results/testing/rows.ts";
import { countOtherInvocations, prepareSubject, reapDeadInvocations } from "../runtime/select.ts";
import { readResultsFile } from "../store/results-file.ts";
import { Progress } from "../terminal/progress.ts";
import { runTrial } from "../trial/run-trial.ts";
import { exitStatusOf } from "./request.ts";
import { sweep } from "./sweep.ts";

vi.mock("../runtime/select.ts", () => ({
  prepareSubject: vi.fn(),
  reapDeadInvocations: vi.fn(),
  countOtherInvocations: vi.fn(),
}));
vi.mock("../trial/run-trial.ts", () => ({ runTrial: vi.fn() }));

const record = (changes) => ({ run: madeUpRun(changes), series: null, logFile: null, kept: [] });
const named = (name, template = "{{ sink.url }}") => subjectFrom(SUBJECT.replace("my-shipper", name), template);

beforeEach(() => {
  vi.resetAllMocks();
  const host = async () => ({ hardware: HARDWARE, cores: [[0], [1]], canPin: true, kernel: "6.1", engine: null });
  prepareSubject.mockImplementation(async ({ name }) => {
    if (name === "absent") throw new RunError("absent is not on PATH. Install it.");
    return { runtime: { name: "process", host }, prepared: { version: "1.0.0", origin: ORIGIN } };
  });
  reapDeadInvocations.mockResolvedValue();
  countOtherInvocations.mockResolvedValue(0);
  runTrial.mockResolvedValue(record());
});

async function swept({ subjects = [named("ship")], signal = new AbortController().signal, ...changes } = {}) {
  const pairs = subjects.map((subject) => ({ case: caseFrom(), subject }));
  const request = { pairs, plan: {}, choice: {}, runtime: "auto", resultsDir: folderWith(), keep: false, ...changes };
  let said = "";
  const outcome = await sweep(request, new Progress({ write: (text) => (said += text) }, signal));
  const stored = () => readResultsFile(outcome.rows[0].file).results;
  return { ...outcome, said, stored, status: exitStatusOf(outcome) };
}

test("saves every row with its provenance", async () => {
  const { status, rows, stored, said } = await swept({ plan: { repeats: 2, seed: 9 }, hardwareId: "mine" });
  expect(status).toBe(0);
  expect(rows[0].file).toMatch(/mine\/ship.json$/);
  expect(stored()).toEqual(rows.map(({ row }) => row));
  expect(stored().map(({ runs }) => runs.length)).toEqual([2, 2, 2]);
  const cpuSplit = { subject: [1], harness: [0] };
  expect(stored()[0].provenance).toMatchObject({ seed: 9, config: "http://<sink-host>:<sink-port>", cpuSplit });
  expect(said).toMatch(/\[1\/6\] mine ship parallel=\d: pass, 150,000 events\/s, about .* left\n/);
  expect(said).not.toContain("\x1b");
});

test.each([
  [["error", "fail"], 1],
  [["error"], 3],
])("runs that end in %s give exit status %i", async (verdicts, status) => {
  for (const verdict of verdicts) runTrial.mockResolvedValueOnce(record({ verdict }));
  expect((await swept()).status).toBe(status);
});

test("a subject that is not available gives 3, and the others go on", async () => {
  const { status, rows, said } = await swept({ subjects: [named("absent"), named("ship")] });
  expect([status, rows.length]).toEqual([3, 3]);
  expect(said).toContain("Install it.");
});

test("when the only subject is not available, no trial runs and nothing is saved", async () => {
  const resultsDir = folderWith();
  const { status, rows, missing } = await swept({ subjects: [named("absent")], resultsDir });
  expect([status, rows, missing, readdirSync(resultsDir)]).toEqual([3, [], ["absent"], []]);
  expect(runTrial).not.toHaveBeenCalled();
});

test("an abort keeps the finished runs", async () => {
  const controller = new AbortController();
  runTrial.mockResolvedValueOnce(record()).mockImplementationOnce(async (_, { signal }) => {
    controller.abort();
    signal.throwIfAborted();
  });
  const { status, stored } = await swept({ signal: controller.signal });
  expect([status, stored().length, runTrial.mock.calls.length]).toEqual([130, 1, 2]);
});

test("one repeat that errs does not cost the others", async () => {
  runTrial.mockResolvedValueOnce(record()).mockResolvedValueOnce(record({ verdict: "error" }));
  const { status, stored } = await swept({ plan: { repeats: 3, settings: { parallel: [1] } } });
  expect([status, stored()[0].verdict, stored()[0].runs.length]).toEqual([3, "pass", 2]);
});

test("no trial starts with a bad template, nothing supported, or a damaged results file", async () => {
  const late = named("ship", "{% if params.parallel == 3 %}{{ oops }}{% endif %}");
  await expect(swept({ subjects: [late] })).rejects.toThrow(/unknown variable "oops"/);
  await expect(swept({ subjects: [subjectFrom(SUBJECT.replace("[tcp]", "[file]"))] })).rejects.toThrow(/no tcp source/);
  await expect(swept({ resultsDir: folderWith({ "box/ship.json": "{" }) })).rejects.toThrow(/ship.json: .*not valid/);
  expect(runTrial).not.toHaveBeenCalled();
});

test("a row that cannot be saved is still reported, with exit status 3", async () => {
  const resultsDir = folderWith();
  runTrial.mockImplementationOnce(async () => {
    mkdirSync(join(resultsDir, "box"));
    writeFileSync(join(resultsDir, "box/ship.json"), "{");
    return record();
  });
  const { status, rows, said } = await swept({ resultsDir });
  expect([status, rows.length]).toEqual([3, 3]);
  expect(said).toContain("was not saved");
});

test("a row that could not be saved is tried again at the end", async () => {
  const resultsDir = folderWith();
  const obstacle = join(resultsDir, "box");
  runTrial
    .mockImplementationOnce(async () => writeFileSync(obstacle, "") ?? record())
    .mockImplementationOnce(async () => rmSync(obstacle) ?? record());
  const { status, stored, said } = await swept({ resultsDir });
  expect(said).toContain("was not saved");
  expect([status, stored().length]).toEqual([0, 3]);
});

test("stored messages hold no path or port of the host", async () => {
  const subject = named("ship");
  const reasons = [`No ${subject.dir}/ship.mjs for 127.0.0.1:4312/ingest/bulk on port 4313, see /home/me/x/log.txt`];
  runTrial.mockResolvedValue(record({ verdict: "fail", reasons }));
  expect((await swept({ subjects: [subject] })).stored()[0].reasons).toEqual([
    "No <path>/ship.mjs for <host>:<port>/ingest/bulk on port <port>, see <path>/log.txt",
  ]);
});

test("warns once of a run that starts later", async () => {
  countOtherInvocations.mockResolvedValueOnce(0).mockResolvedValue(1);
  expect((await swept()).said.match(/disturb/g)).toHaveLength(1);
});
