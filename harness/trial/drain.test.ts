import { expect, test } from "vitest";
import { WAITS } from "../waits.ts";
import { Drain } from "./drain.ts";
import { waitsFor } from "./waits.ts";

const START_MS = 70_000;

/** How the drain ends, and after how long. */
function ending(stateAt) {
  const drain = new Drain(WAITS, START_MS, 4000);
  for (let ms = 0; ms <= 300_000; ms += 100) {
    const end = drain.check(START_MS + ms, {
      accounted: 0,
      uncounted: 0,
      sent: 1e6,
      isLoadDone: true,
      subjectEnded: false,
      ...stateAt(ms),
    });
    if (end) return [end, ms];
  }
  return undefined;
}

test.each([
  ["0.5 s after all is accounted for", (ms) => ({ accounted: ms < 2000 ? ms : 1e6 }), "complete", 2500],
  ["5 s after the last new event", (ms) => ({ accounted: Math.min(ms, 2000) }), "quiet", 7000],
  ["after 5 s if nothing ever arrives", () => ({}), "quiet", 5000],
  ["at the cap while events still trickle", (ms) => ({ accounted: Math.floor(ms / 4900) }), "cap", 60_000],
  ["complete if all arrives just before the cap", (ms) => ({ accounted: ms < 59_900 ? ms : 1e6 }), "complete", 60_400],
  [
    "only once the generator has handed all over",
    (ms) => ({ accounted: 9, sent: 9, isLoadDone: ms >= 3000 }),
    "complete",
    3500,
  ],
  [
    "only once the probes ahead of the load have come",
    (ms) => ({ uncounted: Math.min(ms, 9000), accounted: ms < 12_000 ? 0 : 1e6 }),
    "complete",
    12_500,
  ],
  ["at the cap while a backlog is worked off", (ms) => ({ accounted: 4000 + ms / 2 }), "cap", 60_000],
  [
    "as a trickle if a fast subject has all but stopped",
    (ms) => ({ accounted: 5e5 + Math.floor(ms / 2000) }),
    "trickle",
    60_000,
  ],
  ["at the cap if the load is still queued behind probes", (ms) => ({ uncounted: ms, probesSent: 1e5 }), "cap", 60_000],
  ["as a trickle if only probes keep coming", (ms) => ({ uncounted: ms }), "trickle", 60_000],
  [
    "complete if a trickle can finish, past the cap",
    (ms) => ({ accounted: 1e6 - 1000 + ms / 100 }),
    "complete",
    100_500,
  ],
  [
    "quiet if such a trickle runs dry",
    (ms) => ({ accounted: 1e6 - 1000 + Math.min(ms, 70_000) / 100 }),
    "quiet",
    75_000,
  ],
  ["only 5 s after a retry was due", (ms) => ({ retryWithinMs: 90_000 - ms }), "quiet", 95_000],
  ["at the cap if a quota refuses every retry", (ms) => ({ retryWithinMs: 2000 - (ms % 1000) }), "cap", 60_000],
  ["after 75 s of silence if input is still waiting", () => ({ isLoadDone: false }), "quiet", 75_000],
  ["0.5 s after the subject does", (ms) => ({ subjectEnded: ms >= 1000 }), "quiet", 1500],
  [
    "complete if a dead subject's last events arrive",
    (ms) => ({ subjectEnded: true, accounted: ms < 300 ? 0 : 1e6 }),
    "complete",
    500,
  ],
])("the drain ends %s", (_, stateAt, end, afterMs) => {
  expect(ending(stateAt)).toEqual([end, afterMs]);
});

test("a subject may raise the waits but not lower them, and quiet allows for the service time", () => {
  const waitsOf = (waits) => waitsFor({ case: {}, job: {}, subject: { waits }, load: { serviceTimeMs: 50 } });
  const defaults = { ...WAITS, probeMs: 60_000, quietMs: 5050, lateMs: 5050, drainMs: 60_000 };
  expect(waitsOf({})).toEqual(defaults);
  expect(waitsOf({ probe: 1, quiet: 1, drain: 1 })).toEqual(defaults);
  expect(waitsOf({ probe: 90_000, quiet: 8000, drain: 70_000 })).toEqual({
    ...WAITS,
    probeMs: 90_000,
    flushMs: 90_000,
    lateMs: 5050,
    quietMs: 8050,
    drainMs: 70_000,
  });
});

test("the drain outlasts an answer that the harness itself holds", () => {
  const timeline = [{ do: "slow", delay: 50_000 }];
  const waits = waitsFor({ case: { timeline }, job: {}, subject: { waits: {} }, load: { serviceTimeMs: 3000 } });
  expect(waits).toMatchObject({ quietMs: 83_000, drainMs: 530_000 });
});

test("a subject that held its probe for a minute is waited for twice as long", () => {
  const waits = waitsFor({ case: {}, job: {}, subject: { waits: {} }, load: { serviceTimeMs: 0 } }, 60_000);
  expect(waits).toMatchObject({ quietMs: 120_000, flushMs: 120_000, drainMs: 240_000, lateMs: 5000 });
});
