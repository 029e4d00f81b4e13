import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { leftoversOf } from "./leftovers.ts";
import { brief, endless, RUNTIMES, startUnruly } from "./unruly.ts";

/** For a subject that will never send again. */
const SILENT = { quietMs: 3000 };

async function judged(context, runtime, testCase, options?) {
  const result = await (await startUnruly(context, runtime, { habits: testCase }, options)).finished;
  expect(result.rows, result.stderr).toHaveLength(1);
  await context.expect.poll(() => leftoversOf(result, runtime), { timeout: 10_000 }).toEqual([]);
  return { ...result, run: result.rows[0].runs[0] };
}

/** The report quotes the subject's last line, and names a log of bounded size that ends with it. */
async function failed(context, runtime, testCase, reason, waits?) {
  const { status, stderr, folder, run } = await judged(context, runtime, testCase, { waits });
  expect([status, run.verdict], stderr).toEqual([1, "fail"]);
  expect(run.reasons.join("\n")).toMatch(reason);
  const lastLine = `unruly: ${testCase.params.habit}\n`;
  expect(stderr).toMatch(new RegExp(`Its last lines:\n.*${lastLine}`, "s"));
  expect(stderr.length).toBeLessThan(10_000);
  const log = readFileSync(resolve(folder, stderr.match(/Full log: (.*)/)[1]), "utf8");
  expect(log.endsWith(lastLine)).toBe(true);
  expect(log.length).toBeLessThanOrEqual(65_536);
  return run;
}

describe.concurrent("a subject that", () => {
  test.for(RUNTIMES)("ignores SIGTERM is killed and started again, in the %s runtime", async (runtime, context) => {
    const restart = { timeline: [{ do: "restart", after: "100ms" }], delivery: "at-least-once" };
    // It keeps nothing, so the grace has to be long enough for it to forward what it has read, on a busy host too.
    const waits = { graceMs: 5000 };
    const { run } = await judged(context, runtime, brief({ habit: "ignore-sigterm" }, restart), { waits });
    expect(run.verdict).toBe("pass");
    expect(run.timeline[0].evidence).toContain("after SIGTERM and 5 s it was ended by SIGKILL, and started again");
  });

  describe.for(RUNTIMES)("in the %s runtime", (runtime) => {
    test("hangs fails", (context) => failed(context, runtime, brief({ habit: "hang" }), /lost/, SILENT));

    test("forks and quits fails, and its children end", (context) =>
      failed(context, runtime, endless({ habit: "fork-and-quit" }), /exited with status 7/));

    test("floods its log has only the end of it kept", (context) =>
      failed(context, runtime, brief({ habit: "flood-log" }), /lost/, SILENT));

    test("passes its memory limit is killed, and fails", (context) =>
      failed(context, runtime, endless({ habit: "hoard" }, { memoryLimit: "128MiB" }), /too much memory/));

    test("sends a line without end fails, and the receiver does not hold it", async (context) => {
      const run = await failed(context, runtime, brief({ habit: "endless-line" }), /1 piece of output was unexpected/);
      expect(run.harness.receiver.memoryPeakBytes).toBeLessThan(250e6);
    });
  });
});
