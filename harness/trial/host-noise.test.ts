import { expect, test } from "vitest";
import { readHostTimes } from "../../containers/collector/host-times.ts";
import { hostNoise } from "./host-noise.ts";

const snapshot = (stat, cpuSeconds) => ({
  subject: { cpuSeconds, host: readHostTimes(stat) },
  generator: { cpuSeconds },
  receiver: { cpuSeconds },
});

test("other load is what the host did beyond the trial's own parts", () => {
  const from = snapshot("cpu  100 0 100 100 0 0 0 0 0 0\ncpu0 1", 1);
  const to = snapshot("cpu  400 100 200 400 0 0 100 100 0 0\ncpu0 1", 2);
  expect(hostNoise(from, to)).toEqual({ stealShare: 0.1, otherLoadShare: 0.2 });
});

test("it is unknown without procfs", () => {
  expect(hostNoise(snapshot(null, 1), snapshot(null, 2))).toBeNull();
});

test("the CPU time of a trial's own server is no other load", () => {
  const after = (seconds) => ({
    subject: { cpuSeconds: 0, host: { totalSeconds: 2 * seconds, busySeconds: seconds, stealSeconds: 0 } },
    ...{ generator: { cpuSeconds: 0 }, receiver: { cpuSeconds: 0 }, server: { cpuSeconds: seconds } },
  });
  expect(hostNoise(after(0), after(1)).otherLoadShare).toBe(0);
});
