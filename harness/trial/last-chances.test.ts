import { expect, test } from "vitest";
import { drain } from "./drain-phase.ts";
import { giveLastChances } from "./last-chances.ts";
import { Lateness } from "./lateness.ts";
import { at, SENT, simulatedTrial } from "./testing/simulated-trial.ts";

const LOAD = { state: { done: true }, lengthMs: 4000, dropped: async () => 0 };
const THROTTLED = [{ do: "throttle" }];
const TERMINATED = { exit: { status: null, signal: "SIGTERM" } };
const deliversAt = (seconds) => at([seconds], (model) => model.deliver());

/** Drains the trial, and gives the last chances if events are missing. */
async function settle(shipper) {
  const { trial, running, lanes } = simulatedTrial(shipper);
  const lateness = new Lateness(running.waits.lateMs, 0, 0);
  const { end } = await drain(trial, running, LOAD, lateness);
  const shortfall = { end, lanes, owed: SENT, loadMs: LOAD.lengthMs, takesInput: true };
  const { late, doubt } = end === "complete" ? lateness : await giveLastChances(trial, running, shortfall, lateness);
  return { missing: SENT - running.progress.accounted, late, doubt, seconds: running.watchdog.nowMs() / 1000 };
}

test("a prompt shipper waits for nothing", async () => {
  const { seconds, ...rest } = await settle({ act: deliversAt(0.1) });
  expect([rest, seconds < 1]).toEqual([{ missing: 0 }, true]);
});

test.for([
  ["flushes every 60 s", { probeDelayMs: 60_000, act: deliversAt(59) }, "wait", 59],
  ["flushes every 60 s, and had its probe just before a flush", { act: deliversAt(59) }, "push", 59],
  ["uploads every 10 minutes", { probeDelayMs: 400_000, act: deliversAt(599) }, "wait", 599],
  ["pauses for 10 s", { act: deliversAt(10) }, "push", 10],
  ["sends only full batches", { act: (_, model) => model.isPushed && model.deliver() }, "push", 5],
  ["holds everything until it is stopped", { onStop: (model) => model.deliver() }, "stop", 85],
  ["keeps everything for its next start", { onStart: (model) => model.deliver() }, "restart", 86],
])("a shipper that %s is late, and loses nothing", async ([, shipper, after, seconds]) => {
  const late = { events: SENT, after, seconds: expect.closeTo(seconds, -0.5) };
  expect(await settle(shipper)).toMatchObject({ missing: 0, late });
});

test.for([
  [10, 3],
  [10, 5],
  [1, 8],
])("a shipper that backs off from %i s is waited for, through %i waits that double", async ([first, waits]) => {
  const times = Array.from({ length: waits + 1 }, (_, index) => first * (2 ** index - 1));
  const act = at(times, (model, time) => (time === times.at(-1) ? model.deliver() : model.isRefused()));
  expect(await settle({ timeline: THROTTLED, act })).toMatchObject({ missing: 0, late: { after: "wait" } });
});

test("a shipper that drops a batch and goes on has lost it, and that is known within 20 s", async () => {
  function act(_, model) {
    model.deliver(SENT - 50);
    model.forwardTrailingEvents();
  }
  const { seconds, ...rest } = await settle({ act, onStop: () => TERMINATED });
  expect([rest, seconds < 20]).toEqual([{ missing: 50 }, true]);
});

test.for([
  ["has to be killed", { onStop: () => ({ ...TERMINATED, wasForced: true }) }, /had to be killed/],
  [
    "was refused, and is ended by the signal",
    { timeline: THROTTLED, act: at([0], (model) => model.isRefused()), onStop: () => TERMINATED },
    /waiting to retry/,
  ],
])("nothing is proved of a silent shipper that %s", async ([, shipper, doubt]) => {
  expect(await settle(shipper)).toMatchObject({ missing: SENT, doubt: expect.stringMatching(doubt) });
});
