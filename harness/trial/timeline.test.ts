import { expect, test } from "vitest";
import { at, simulatedTrial } from "./testing/simulated-trial.ts";
import { runTimeline } from "./timeline.ts";

async function take(step, act, options) {
  const { trial, running } = simulatedTrial({ timeline: [step], act, ...options });
  const [record] = await runTimeline(trial, running, trial.case.timeline, 0);
  return { ...record, seconds: running.watchdog.nowMs() / 1000 };
}

const refusedAt = (times) => at(times, (model) => model.isRefused());

test("throttling waits for a shipper that backs off for 10, 20, 40, 80 and 160 s", async () => {
  const record = await take({ do: "throttle", requests: 6 }, refusedAt([1, 11, 31, 71, 151, 311]));
  expect(record).toMatchObject({ confirmed: true, evidence: "6 requests met it", seconds: expect.closeTo(311, 0) });
});

test("throttling is not confirmed if the shipper stops sending", async () => {
  const record = await take({ do: "throttle", requests: 3 }, refusedAt([1]));
  expect(record).toMatchObject({ confirmed: false, evidence: "fewer than 3 requests came to meet it" });
});

test.for([
  ["the queued probes have arrived", 3, (model) => model.forwardQueuedProbes()],
  ["an event has arrived", 3, (model) => model.deliver(1)],
  ["5 s have passed", 6, () => {}],
])("a fault spares requests until %s", async ([, seconds, arrive]) => {
  const act = at([1, 2, 3, 6], (model, time) => (time === 2 ? arrive(model) : model.isRefused()));
  const record = await take({ do: "throttle" }, act, { queuedProbes: 10 });
  expect(record).toMatchObject({ confirmed: true, seconds: expect.closeTo(seconds, 0) });
});

test.for([
  [90, { confirmed: true, evidence: "1 request met it, and after 90.0 s the events had come again" }],
  [125, { confirmed: false, failure: expect.stringMatching(/did not come again within 120 s/) }],
])("a request that is never answered, and a shipper with a timeout of %i s", async ([timeout, expected]) => {
  const act = at([1, 1 + timeout], (model, time) => (time === 1 ? model.isRefused() : model.deliver()));
  expect(await take({ do: "hang" }, act)).toMatchObject(expected);
});
