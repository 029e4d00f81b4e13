import { expect, onTestFinished, test, vi } from "vitest";
import { RunError } from "../errors.ts";
import { setVerbose } from "../log.ts";
import { EMPTY_SANDBOX } from "../runtime/runtime.ts";
import { runTrial } from "./run-trial.ts";

async function failingWith(error) {
  setVerbose(true);
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => {
    write.mockRestore();
    setVerbose(false);
  });
  const trial = {
    case: {},
    job: {},
    pipeline: { inputs: [], outputs: [] },
    subject: { waits: {} },
    sandbox: EMPTY_SANDBOX,
    load: { serviceTimeMs: 0 },
  };
  const prepared = { open: () => Promise.reject(error) };
  const { run } = await runTrial(trial, { prepared, signal: new AbortController().signal, onPhase() {} });
  return { run, logged: write.mock.calls.join("") };
}

test("a bug inside a trial is called one, and --verbose has its stack", async () => {
  const { run, logged } = await failingWith(new TypeError("x is undefined"));
  expect(run).toMatchObject({ verdict: "error", reasons: [expect.stringMatching(/x is undefined.*--verbose/)] });
  expect(logged).toMatch(/TypeError: x is undefined\n +at /);
});

test("a failure of the host is not called a bug", async () => {
  const { run, logged } = await failingWith(new RunError("The engine is gone."));
  expect([run.reasons, logged]).toEqual([["The engine is gone."], ""]);
});
