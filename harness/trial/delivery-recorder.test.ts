import { expect, test, vi } from "vitest";
import { addPoint, DeliveryRecorder, MOST_POINTS } from "./delivery-recorder.ts";

test("a long run keeps few points: its ends, and the corners of a short stall", () => {
  const points = [];
  for (let tick = 0; tick <= 3000; tick++) {
    const arrived = tick > 1000 && tick < 1010 ? 1000 : tick;
    addPoint(points, { seconds: tick, sent: tick * 100, arrived: arrived * 100, lanes: [] });
  }
  expect(points).toHaveLength(MOST_POINTS);
  expect(points.map(({ seconds }) => seconds)).toEqual(expect.arrayContaining([0, 1000, 1009, 1010, 3000]));
});

const lanesAt = (count) => [{ confirmed: count, written: count }];

test("the curve ends at the ledger's balance, and tells when the missing events were sent", async () => {
  const counts = [10, 20];
  const generator = {
    wait: vi.fn(async () =>
      counts.length > 0 ? { lanes: lanesAt(counts.shift()) } : Promise.reject(new Error("gone")),
    ),
  };
  // Events 12 to 16 never arrive.
  const receiver = { call: async (_name, [{ confirmed }]) => ({ balance: { missing: confirmed > 12 ? 5 : 0 } }) };
  const recorder = new DeliveryRecorder({
    generator,
    receiver,
    subject: {},
    progress: { accounted: 8 },
    owedOf: ([lane]) => lane.confirmed,
    watchdog: { nowMs: () => 0, pause: async () => {} },
  });
  recorder.start(0);
  await expect.poll(() => generator.wait.mock.calls.length, { timeout: 20_000 }).toBe(3);
  expect(await recorder.finish(lanesAt(30), { sent: 30, missing: 5 })).toMatchObject({
    sent: [10, 20, 30],
    arrived: [8, 8, 25],
    missing: [0, 5, 5],
  });
});

test("a run that did not start it has no curve", async () => {
  expect(await new DeliveryRecorder({}).finish(lanesAt(1), { sent: 1, missing: 0 })).toBeUndefined();
});
