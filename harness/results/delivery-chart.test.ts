import { expect, test } from "vitest";
import { deliveryChart } from "./delivery-chart.ts";
import { describeDelivery } from "./delivery-text.ts";
import { disturbance, madeUpRun } from "./testing/rows.ts";

const whole = madeUpRun().events;
const lossy = madeUpRun({ ...disturbance(), events: { ...whole, delivered: 990, lost: 10 } });

test("the chart has both lines, each step, and the losses where they were sent", () => {
  const { markup } = deliveryChart(lossy);
  expect(markup.match(/<polyline/g)).toHaveLength(2);
  expect(markup).toContain('<circle cx="42.17%"');
  expect(markup).toContain("<strong>throttle</strong> at 1 s: 3 requests met it.");
  expect(markup).toMatch(/<rect x="42.17%" [^>]*width="19.58%"/);
  expect(markup).toContain(">10 lost<");
  expect(markup, "the site's policy refuses inline styles").not.toMatch(/style/);
});

test("the step that the ledger names is ringed, and not the one in which the lost events were sent", () => {
  const timeline = ["sink-down", "kill"].map((step, index) => ({
    ...lossy.timeline[0],
    step,
    atSeconds: 1 + 2 * index,
  }));
  const { markup } = deliveryChart({ ...lossy, timeline, losses: { heldAtKill: 10 } });
  expect(markup.match(/<circle [^>]*/g).map((circle) => circle.includes("#e0483e"))).toEqual([false, true]);
  expect(markup).toMatch(/when the subject was killed.*step 2 \(kill\)/);
});

test.each([
  [2.5, "died at 2.5 s"],
  [undefined, "had died by 4 s"],
])("a death at %s is marked", (diedAt, words) => {
  const { markup } = deliveryChart({ ...lossy, died: "It exited.", deliveryCurve: { ...lossy.deliveryCurve, diedAt } });
  expect(markup).toContain(">✕<");
  expect(markup).toContain(words);
});

test("its caption says the same in words", () => {
  expect(describeDelivery(lossy.deliveryCurve, lossy)).toBe(
    "Events: 1,000 sent, 990 delivered, 10 lost. Those that never arrived were sent between 1 s and 2 s. " +
      "Delivery was furthest behind at 2 s, by 250 events.",
  );
});

test.each([
  [{ pending: 10 }, "10 still pending"],
  [{ excluded: 10 }, "10 missing through no fault of the subject"],
])("missing events with %o are not marked as lost", (counts, words) => {
  const { markup } = deliveryChart({ ...lossy, events: { ...whole, ...counts } });
  expect(markup).toContain(words);
  expect(markup).not.toMatch(/lost|<rect/);
});

test("a long wait for lost events takes no room from the rest, and the caption says how long it was", () => {
  const { markup } = deliveryChart({ ...lossy, deliveryCurve: { ...lossy.deliveryCurve, seconds: [-1, 1, 2, 3, 33] } });
  expect(markup).toContain('<circle cx="42.17%"');
  expect(markup).toMatch(/Nothing changed .* at 33 s/);
});

test("steps at one moment get markers that do not overlap", () => {
  const { markup } = deliveryChart({ ...lossy, timeline: [...lossy.timeline, ...lossy.timeline] });
  expect(new Set(markup.match(/<circle [^>]*/g)).size).toBe(2);
});

test("a run in which nothing was sent is drawn, and one with no curve is not", () => {
  const deliveryCurve = { seconds: [0, 0], sent: [0, 0], arrived: [0, 0], missing: [0, 0] };
  expect(deliveryChart(madeUpRun({ deliveryCurve })).markup).not.toMatch(/NaN|Infinity/);
  expect(deliveryChart(madeUpRun())).toBeNull();
});
