import { expect, test } from "vitest";
import { TICKS_PER_MS } from "../common/clock.ts";
import { Window } from "./window.ts";

const EPOCH_MS = 5000;

function totalsOf(batches, measureLatency = true) {
  const window = new Window(EPOCH_MS, { warmupMs: 1000, windowMs: 2500, measureLatency });
  for (const { count = 1, atMs, plannedMs = 1000, stepMs = 0 } of batches) {
    window.add(count, count * 10, EPOCH_MS + atMs, plannedMs * TICKS_PER_MS, stepMs * TICKS_PER_MS);
  }
  return window.totals();
}

test("counts by second what arrives from its start up to, but not at, its end", () => {
  const batches = [999, 1000, 1999, 2000, 3499, 3500].map((atMs, i) => ({ atMs, count: 2 ** i }));
  expect(totalsOf(batches, false)).toEqual({ eventsBySecond: [6, 8, 16], bytes: 300, latencyMs: null });
});

test("latency runs from each event's planned time, and leaves out the warm-up's", () => {
  const { latencyMs } = totalsOf([{ count: 200, plannedMs: 900, stepMs: 1, atMs: 1100 }]);
  expect(latencyMs).toEqual({ p50: expect.closeTo(50, 0), p99: expect.closeTo(99, 0), max: expect.closeTo(100, 0) });
});

test("a stall past the window's end shows as latency", () => {
  const { latencyMs, eventsBySecond } = totalsOf([{ plannedMs: 3000, atMs: 63_000 }]);
  expect(eventsBySecond).toEqual([0, 0, 0]);
  expect(latencyMs.max / 60_000).toBeCloseTo(1, 2);
});

test("latency is unknown when no event of the window arrived", () => {
  expect(totalsOf([{ plannedMs: 999, atMs: 1500 }]).latencyMs).toBeNull();
});

/** The rate that a 3 s window reads from [time, events] deliveries. */
function rateOf(deliveries, { measureLatency = true, isUndisturbed = true } = {}) {
  const window = new Window(0, { warmupMs: 1000, windowMs: 3000, measureLatency, isUndisturbed });
  for (const [atMs, count] of deliveries) window.add(count, count, atMs, 0, 0);
  return window.totals().eventsBySecond.reduce((sum, count) => sum + count) / 3;
}

/** 2,000 events a second until the window's end, flushed on a timer. */
function flushed(periodMs, phaseMs) {
  const times = Array.from({ length: Math.ceil((4000 - phaseMs) / periodMs) + 1 }, (_, i) => phaseMs + i * periodMs);
  return times.map((atMs, i) => [atMs, 2 * (Math.min(4000, atMs) - Math.min(4000, times[i - 1] ?? 0))]);
}

test.for([200, 700, 1000, 1300, 2100])("a flush every %i ms reads as the true rate at any phase", (periodMs) => {
  for (let phaseMs = 50; phaseMs <= periodMs; phaseMs += 50) {
    expect(Math.abs(rateOf(flushed(periodMs, phaseMs)) / 2000 - 1), `at ${phaseMs}`).toBeLessThan(0.01);
  }
});

test("a subject gains nothing by saving a large delivery for after the window", () => {
  const slow = [
    [500, 500],
    [1500, 1000],
    [2500, 1000],
    [3500, 1000],
  ];
  for (const measureLatency of [true, false]) {
    expect(rateOf([...slow, [4100, 900_000]], { measureLatency })).toBeCloseTo(1000, 0);
  }
});

test.for([true, false])(
  "a subject that sleeps through the window is credited only with what came in it",
  (measureLatency) => {
    const warmUp = Array.from({ length: 100 }, (_, i) => [i * 10, 100]);
    const flush = [4200, 30_000];
    expect(rateOf([flush], { measureLatency })).toBe(0);
    expect(rateOf([...warmUp, flush], { measureLatency })).toBe(0);
    expect(rateOf([...warmUp, [1000, 300], flush], { measureLatency })).toBe(100);
  },
);

test("a stall in steady output, and any gap that a step caused, is counted as it was", () => {
  const steady = Array.from({ length: 300 }, (_, i) => [i * 10, 20]);
  expect(rateOf([...steady, [4500, 2000]])).toBeCloseTo(4000 / 3);
  expect(rateOf(flushed(5000, 5000), { isUndisturbed: false })).toBe(0);
});

test("latency is right after the ticks have wrapped", () => {
  const window = new Window(0, { warmupMs: 1000, windowMs: 86_400_000, measureLatency: true });
  const plannedMs = 20 * 3_600_000;
  window.add(1, 1, plannedMs + 30, (plannedMs * TICKS_PER_MS) % 2 ** 32, 0);
  expect(window.totals().latencyMs.max).toBeCloseTo(30, 0);
});
