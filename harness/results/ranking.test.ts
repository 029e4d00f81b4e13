import { expect, test } from "vitest";
import { figuresOf } from "./measure.ts";
import { raisedSettings, rankRows, workloadKey } from "./ranking.ts";
import { madeUpRow, rowAt } from "./testing/rows.ts";

const thrice = (rate) => [rate, rate, rate];
const row = (subject, parallel, rates, run = {}, head = {}) =>
  rowAt(subject, rates, { params: { parallel, batchSize: 1000, serviceTimeMs: 50 }, run, ...head });
const ranked = (rows, rankBy) =>
  rankRows(
    rows.map((each) => ({ ...each, ...figuresOf(each) })),
    rankBy,
  );
const ranks = (rows, rankBy) => ranked(rows, rankBy).map(({ row, rank }) => `${rank} ${row.subject}`);

test("an entry is the best row that passed and kept to its settings", () => {
  const beyond = { requests: { maxInFlight: 9, maxEvents: 1 } };
  const rows = [
    row("broken", 1, thrice(900), { verdict: "fail" }),
    ...[row("a", 1, thrice(100)), row("a", 2, thrice(200))],
    ...[row("a", 3, thrice(800), { verdict: "fail" }), row("a", 4, thrice(700), beyond)],
    row("b", 1, thrice(300)),
    row("rankBy", 1, thrice(500), {}, { baseline: true }),
  ];
  expect(ranked(rows).map(({ row, rank, value }) => [rank, row.subject, row.params.parallel, value?.median])).toEqual([
    [null, "rankBy", 1, 500],
    [1, "b", 1, 300],
    [2, "a", 2, 200],
    [null, "broken", 1, undefined],
  ]);
});

test("a subject ties with a leader whose range holds its median, and its own noise gains it nothing", () => {
  const ranksOf = (rates) => ranks(Object.entries(rates).map(([subject, own]) => row(subject, 1, own)));
  const steady = { a: [95, 100, 110], b: [90, 96, 97], c: [70, 80, 89], d: [59, 60, 61] };
  expect(ranksOf(steady)).toEqual(["1 a", "1 b", "3 c", "4 d"]);
  expect(ranksOf({ ...steady, d: [10, 60, 500] })).toEqual(["1 a", "1 b", "3 c", "4 d"]);
});

test("a row with pending events is not ranked", () => {
  const events = { sent: 1000, delivered: 500, pending: 500 };
  expect(ranks([row("behind", 1, thrice(900), { events }), row("a", 1, thrice(100))])).toEqual(["1 a", "null behind"]);
});

test("only a setting above all of the case's own is raised", () => {
  const listed = { parallel: [1, 8], batchSize: [1000] };
  expect(raisedSettings({ parallel: 8, batchSize: 500 }, listed)).toEqual([]);
  expect(raisedSettings({ parallel: 9, batchSize: 5000 }, listed)).toEqual(["parallel", "batchSize"]);
});

test("under 3 measured runs there is an order, but no rank", () => {
  const rows = [row("slow", 1, thrice(100)), row("twice", 1, [500, 500]), row("once", 1, [900])];
  expect(ranks(rows)).toEqual(["null once", "null twice", "1 slow"]);
});

test("rows at one service-time ceiling rank by CPU, and below a faster row", () => {
  const held = (cpuSecondsPerMillionEvents) => ({ limitedBy: "service-time", cpuSecondsPerMillionEvents });
  const rows = [
    row("dear", 1, thrice(19_000), held(9)),
    row("cheap", 1, thrice(17_000), held(2)),
    row("fast", 2, thrice(35_000), held(20)),
  ];
  expect(ranks(rows)).toEqual(["1 fast", "2 cheap", "3 dear"]);
});

test.each([
  ["cpu", (cpuSecondsPerMillionEvents) => ({ cpuSecondsPerMillionEvents })],
  ["memory", (memoryPeakBytes) => ({ memoryPeakBytes })],
  ["latency", (p99) => ({ latencyMs: p99 && { p50: 1, p99, max: 99 } })],
])("by %s, less is better, the entry is the best by that, and unknown is not zero", (metric, run) => {
  const rows = [
    row("unknown", 1, thrice(100), run(null)),
    row("b", 1, thrice(100), run(5)),
    ...[row("a", 8, thrice(900), run(9)), row("a", 1, thrice(100), run(2))],
  ];
  expect(ranks(rows, { metric })).toEqual(["1 a", "2 b", "null unknown"]);
});

test("a cost is ingestion plus CPU time, so padding outweighs speed", () => {
  const billed = (billedBytes) => ({ billedBytes, logBytes: 1000, limitedBy: "service-time" });
  const rows = [row("padded", 1, thrice(2e9 / 256), billed(13_000)), row("plain", 1, thrice(1e9 / 256), billed(1100))];
  const costs = (tier) =>
    ranked(rows, { metric: "dollars", tier }).map(({ row, value }) => [row.subject, value.median]);
  expect(costs({ dollarsPerHour: 21.6, vcpus: 2 })).toEqual([
    ["plain", expect.closeTo(513.23)],
    ["padded", expect.closeTo(6054.1)],
  ]);
  expect(costs(undefined)).toEqual([
    ["plain", expect.closeTo(512.23)],
    ["padded", expect.closeTo(6053.6)],
  ]);
});

test("a custom profile is never ranked, and other work is another workload", () => {
  expect(ranks([row("a", 1, thrice(100), {}, { profile: "custom" })])).toEqual(["null a"]);
  const key = (head) => workloadKey({ ...madeUpRow(), ...head });
  expect(key({ params: { parallel: 8 } })).toBe(key({ subject: "other" }));
  for (const head of [
    { params: { eventBytes: 1024 } },
    { profile: "publish" },
    { runtime: "docker" },
    { rulesVersion: 2 },
    { raised: ["parallel"] },
    { job: { sink: "tcp" } },
  ]) {
    expect(key(head)).not.toBe(key({}));
  }
});
