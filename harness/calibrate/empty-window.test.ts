import { expect, test } from "vitest";
import { retryEmptyWindow } from "./empty-window.ts";

async function measuredWhenWarmAfter(neededMs) {
  const steps = [];
  const options = { warmupMs: 200, windowMs: 500, onStep: (what) => steps.push(what) };
  const measure = async ({ warmupMs, windowMs }) => ({ eventsPerSecond: warmupMs < neededMs ? 0 : 7, windowMs });
  return { ...(await retryEmptyWindow(options, "tcp", measure)), steps };
}

test("a window with events in it is measured once", async () => {
  expect(await measuredWhenWarmAfter(200)).toEqual({ eventsPerSecond: 7, windowMs: 500, steps: ["tcp"] });
});

test("an empty window is measured again after a longer warm-up, and the step says so", async () => {
  const steps = ["tcp", "tcp again, after a warm-up of 2.2 s, as nothing arrived in the window"];
  expect(await measuredWhenWarmAfter(1000)).toEqual({ eventsPerSecond: 7, windowMs: 500, steps });
});

test("a window that stays empty is tried three times", async () => {
  const { eventsPerSecond, steps } = await measuredWhenWarmAfter(Number.POSITIVE_INFINITY);
  expect([eventsPerSecond, steps.length]).toEqual([0, 3]);
});
