import { expect, onTestFinished, test, vi } from "vitest";
import { FaultQueue } from "./fault-queue.ts";

function armed(injection) {
  const queue = new FaultQueue();
  void queue.inject({ fault: { kind: "throttle" }, requests: 1, ...injection });
  return { queue, send: (count) => Array.from({ length: count }, () => (queue.next() ? "x" : ".")).join("") };
}

test.for([
  [{ requests: 2 }, "xx.."],
  [{ requests: 3, share: 0.5 }, ".x.x.x...."],
  [{ requests: 2, share: 0.1 }, ".........x.........x.."],
  [{ requests: 6, share: 0.75 }, ".xxx.xxx...."],
])("%o is met as in %s", ([injection, pattern]) => {
  expect(armed(injection).send(pattern.length)).toBe(pattern);
});

test("a fault's time runs from the first request that meets it, and its requests have to come too", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const timed = armed({ forMs: 1000 });
  const counted = armed({ forMs: 1000, requests: 3 });
  vi.advanceTimersByTime(5000);
  expect([timed.send(2), counted.send(1)]).toEqual(["xx", "x"]);
  vi.advanceTimersByTime(999);
  expect(timed.send(1)).toBe("x");
  vi.advanceTimersByTime(1);
  expect([timed.send(1), counted.send(3)]).toEqual([".", "xx."]);
  expect(timed.queue.counts).toEqual({ met: 3, seen: 3 });
});

test("each named output meets the fault as often as asked, and no other does", () => {
  const { queue } = armed({ each: ["a", "b"], requests: 2 });
  const send = (outputs) => [...outputs].map((output) => (queue.next(undefined, output) ? "x" : ".")).join("");
  expect([send("aaacb"), queue.armed !== null]).toEqual(["xx..x", true]);
  expect([send("abb"), queue.armed !== null]).toEqual([".x.", false]);
  expect(queue.counts).toEqual({ met: 4, seen: 4 });
});

test("a timed fault waits for an output that sends late, and spares the others meanwhile", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { queue } = armed({ each: ["a", "b"], forMs: 1000 });
  const meets = (output) => queue.next(undefined, output) !== undefined;
  expect([meets("a"), meets("a")]).toEqual([true, true]);
  vi.advanceTimersByTime(1000);
  expect([meets("a"), queue.armed !== null, meets("b"), queue.armed !== null]).toEqual([false, true, true, false]);
});

test("a fault for no output is over at once", async () => {
  const queue = new FaultQueue();
  const over = queue.inject({ fault: { kind: "throttle" }, requests: 1, forMs: 1000, each: [] });
  expect(queue.armed !== null).toBe(false);
  await over;
});
