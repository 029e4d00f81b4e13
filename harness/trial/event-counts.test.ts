import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, upTo } from "../../containers/common/testing/property.ts";
import { countEvents } from "./event-counts.ts";

function account({
  missing,
  kernelDropped,
  drainEnd = "quiet",
  sink = "tcp",
  overtaken = 0,
  trial,
  doubt,
  forbidsDrops,
  others = [],
  ...report
}) {
  const balance = { sent: 100, delivered: 99 - missing, corrupted: 1, missing, duplicated: 0, reordered: 0 };
  const ledgerReport = {
    balance,
    unexpected: 0,
    notes: {},
    examples: [{ kind: "lost" }],
    missingByCause: {},
    violations: {},
    finalCauses: ["deletedBySubject"],
    ...report,
  };
  ledgerReport.outputs = [ledgerReport, ...others];
  const drained = { end: drainEnd, isLoadDone: true };
  return countEvents(
    {
      pipeline: { outputs: ledgerReport.outputs.map(() => ({ sink, forbidsDrops })) },
      case: { type: "performance" },
      load: { rate: "max" },
      ...trial,
    },
    { ledgerReport, kernelDropped, drained, overtaken, doubt, sent: { excluded: 0 } },
  );
}

test("missing events are excluded only as far as the kernel dropped any", () => {
  expect(account({ missing: 40, kernelDropped: 30 })).toMatchObject({
    events: { sent: 70, lost: 10, excluded: 30 },
    notes: { kernelDropped: 30 },
    examples: [{ kind: "lost" }],
  });
  expect(account({ missing: 40, kernelDropped: 60 })).toMatchObject({
    events: { sent: 60, lost: 0, corrupted: 1, excluded: 40 },
    examples: [],
  });
});

test("the counts add up, whatever was dropped and however the drain ended", () => {
  const drainEnd = fc.constantFrom("quiet", "cap");
  forAll(fc.record({ missing: upTo(99), kernelDropped: upTo(120), drainEnd }), (seen) => {
    const { sent, delivered, corrupted, lost, pending, excluded } = account(seen).events;
    expect([delivered + corrupted + lost + pending, sent + excluded]).toEqual([sent, 100]);
    expect(seen.drainEnd === "cap" ? lost : pending).toBe(0);
  });
});

test("a blackhole verifies nothing, and says so", () => {
  const { events, notes } = account({ missing: 99, kernelDropped: 0, sink: "blackhole" });
  expect([events, notes]).toEqual([null, { unverified: 100 }]);
});

test("a refusal is shown beside a loss only if it is the last that happened to lost events", () => {
  const examples = ["throttle", "error-503"].map((what) => ({ kind: "refused", what }));
  const counted = account({ missing: 40, kernelDropped: 0, missingByCause: { "error-503": 30 }, examples });
  expect(counted.losses).toEqual({ "error-503": 30, neverArrived: 10 });
  expect(counted.examples).toEqual([{ kind: "refused", what: "error-503" }]);
});

test("at the cap, overtaken events are lost and the others pending", () => {
  const { events, losses } = account({ missing: 40, kernelDropped: 0, drainEnd: "cap", overtaken: 15 });
  expect([events.lost, events.pending, losses]).toEqual([15, 25, { overtaken: 15 }]);
});

test.each([
  ["a correctness case", 1, { case: { type: "correctness" }, load: { rate: 1000 } }, { kernelDropped: 1 }],
  ["a fixed rate that the subject does not keep", 94, { load: { rate: 1000 } }, { kernelDropped: 94 }],
  ["a fixed rate's burst", 3, { load: { rate: 1000 } }, {}],
])("what the kernel drops in %s", (_, dropped, trial, losses) => {
  expect(account({ missing: dropped, kernelDropped: dropped, trial }).losses).toEqual(losses);
});

test("a drop that the protocol allows is excluded, unless the trial forbids drops", () => {
  const seen = { missing: 40, kernelDropped: 0, sink: "otlp-http", missingByCause: { "error-500": 40 } };
  expect(account(seen)).toMatchObject({ events: { lost: 0, excluded: 40 }, notes: { notRetried: 40 } });
  expect(account({ ...seen, forbidsDrops: true }).losses).toEqual({ "error-500": 40 });
});

test("an output does not lack the events that it may drop", () => {
  const others = [{ balance: { sent: 0, missing: 0 } }];
  const seen = { missing: 40, kernelDropped: 0, sink: "otlp-http", missingByCause: { "error-500": 30 }, others };
  expect(account(seen)).toMatchObject({
    events: { sent: 70, lost: 10 },
    outputs: [{ owed: 70, missing: 10 }, { missing: 0 }],
  });
});

test("where there is doubt, only events that no wait could bring are lost", () => {
  const missingByCause = { throttle: 30, deletedBySubject: 10 };
  expect(account({ missing: 40, kernelDropped: 0, missingByCause, doubt: "why" })).toMatchObject({
    events: { lost: 10, pending: 30 },
    undecided: "why",
  });
});
