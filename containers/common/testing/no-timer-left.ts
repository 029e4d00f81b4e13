// A setup file. A `vi.waitUntil` that outlives its test file advances the fake clock of the next one in that process.
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect } from "vitest";

const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
const atStart = timers();

afterAll(async () => {
  for (let tries = 0; tries < 100 && timers() > atStart; tries++) await sleep(50);
  expect(timers(), "timers that are still running after this file's tests").toBeLessThanOrEqual(atStart);
});
