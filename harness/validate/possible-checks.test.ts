import { expect, test } from "vitest";
import { HARDWARE, madeUpRow } from "../results/testing/rows.ts";
import { runChecks } from "./finding.ts";
import { POSSIBLE_CHECKS } from "./possible-checks.ts";

/** The CPU seconds are those of a window of 3 s, on 2 CPUs. */
function faultsOf(rate, [subject, generator, receiver], changes = {}) {
  const figures = { eventsPerSecond: rate, bytesPerSecond: rate * 256, cpuSeconds: subject };
  const harness = { generator: { cpuSeconds: generator }, receiver: { cpuSeconds: receiver } };
  const row = madeUpRow({}, [{ ...figures, harness, ...changes }]);
  return runChecks(POSSIBLE_CHECKS, { run: row.runs[0], row, hardware: HARDWARE }).map(({ message }) => message);
}

test.each([
  ["377 million events/s", 377e6, [3, 1.5, 1.5], {}, /the receiver used 1.5 CPU seconds/],
  ["the same with no output", 377e6, [3, 3, 0], { events: null }, /the generator used 3 CPU seconds/],
  ["the same with CPU time to match", 377e6, [6, 18, 18], {}, /the subject and the helpers had 2 CPUs/],
  ["a rate beyond the receiver's CPU time", 5e6, [3, 1, 0.1], {}, /the receiver used 0.1/],
  ["large events at 100 GB/s", 1e5, [3, 1, 1], { bytesPerSecond: 1e11 }, /the receiver used 1/],
  ["a subject with no CPU time", 19_000, [0, 1, 1], {}, /the subject used 0 CPU seconds/],
  ["a subject with next to none", 2e6, [0.001, 1, 1], {}, /the subject used 0.001/],
  ["a receiver with no CPU time", 19_000, [1, 1, null], {}, /the receiver used 0/],
])("refuses %s", (_, rate, cpuSeconds, changes, message) => {
  expect(faultsOf(rate, cpuSeconds, changes)).toContainEqual(expect.stringMatching(message));
});

test.each([
  ["a subject as fast as the helpers", 10e6, [1, 2.5, 2.5], {}],
  ["a load too light for a tick of CPU time", 200, [0, 0.001, 0.001], {}],
  ["a window in which nothing arrived", 0, [0, 0, 0], {}],
  ["a backlog from the warm-up", 1e6, [3, 0, 1], {}],
  ["an idle receiver where there is no output", 3e6, [3, 1, 0], { events: null }],
  ["a host that cannot read the subject's usage", 1e6, [null, 1, 1], { memoryPeakBytes: null }],
  ["the failure of a subject that slept", 19_000, [0, 1, 1], { verdict: "fail" }],
  ["a subject that died before its memory was read", 0, [0, 1, 1], { died: "It exited.", memoryPeakBytes: 0 }],
  ["a window of 100 ms", 1000, [0.12, 0.08, 0.08], { windowSeconds: 0.1 }],
])("accepts %s", (_, rate, cpuSeconds, changes) => {
  expect(faultsOf(rate, cpuSeconds, changes)).toEqual([]);
});
