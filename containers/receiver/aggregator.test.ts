import { expect, test } from "vitest";
import { nowMs } from "../common/clock.ts";
import { testEvents } from "../events/testing/events.ts";
import { Aggregator } from "./aggregator.ts";
import { Reader } from "./reader.ts";
import { emptyReport } from "./report.ts";
import { addLines } from "./split-lines.ts";
import { ndjson, readBody } from "./testing/requests.ts";

const { spec, event } = testEvents();

/** Each request is [reader, connection, event numbers]. */
function statementOf(sent, requests) {
  const readers = [new Reader(spec), new Reader(spec)];
  const connections = [{}, {}];
  const aggregator = new Aggregator(2);
  aggregator.begin(nowMs(), { warmupMs: 0, windowMs: 600_000, measureLatency: false });
  for (const [id, connection, numbers] of requests) {
    readBody(readers[id], ndjson(numbers.map((number) => event(0, number))), connections[connection]).exchange.stored();
    aggregator.merge(id, readers[id].takeReport());
  }
  return aggregator.ledgerReport([{ confirmed: sent, written: sent }]);
}

test("finds a duplicate across two readers, and keeps it out of the throughput", () => {
  const { balance, window, examples } = statementOf(6, [
    [0, 0, [0, 1, 2]],
    [1, 1, [2, 3, 4]],
  ]);
  expect(balance).toMatchObject({ sent: 6, delivered: 5, duplicated: 1, missing: 1 });
  expect(window.eventsBySecond.reduce((sum, count) => sum + count)).toBe(5);
  expect(window.bytes).toBe(5 * spec.eventBytes);
  expect(examples).toEqual([
    { kind: "lost", what: "lane 0, event 5" },
    { kind: "duplicated", what: "lane 0, event 2" },
  ]);
});

test("order is judged within a connection", () => {
  const reordered = (connection) =>
    statementOf(4, [
      [0, 0, [2, 3]],
      [0, connection, [0, 1]],
    ]).balance.reordered;
  expect([reordered(0), reordered(1)]).toEqual([2, 0]);
});

test("an event that was never sent is unexpected", () => {
  expect(statementOf(2, [[0, 0, [0, 1, 2]]])).toMatchObject({ unexpected: 1, balance: { delivered: 2 } });
});

test("requests overlap across readers that report at their own pace, and an open one is not idleness", () => {
  const aggregator = new Aggregator(2);
  aggregator.begin(0, { warmupMs: 0, windowMs: 100, measureLatency: false });
  aggregator.merge(0, { ...emptyReport(), atMs: 100, opened: [10], closed: [60] });
  aggregator.merge(1, { ...emptyReport(), atMs: 50, opened: [40] });
  expect(aggregator.progress(150).idleMs).toBe(0);
  aggregator.merge(1, { ...emptyReport(), atMs: 120, closed: [90] });
  expect(aggregator.progress(150).idleMs).toBe(30);
  expect(aggregator.ledgerReport([]).requests).toMatchObject({ total: 2, maxInFlight: 2, meanInFlight: 1 });
});

test("a lane goes on past 2^32 events", () => {
  const aggregator = new Aggregator(1);
  const step = 2 ** 30;
  for (let first = 0; first < 5 * step; first += step) {
    const ranges = [0, first % 2 ** 32, step, step, 0, 0, 0, 0];
    aggregator.merge(0, { ...emptyReport(), ranges, batches: [{ from: 0, to: ranges.length }] });
  }
  const { balance } = aggregator.ledgerReport([{ confirmed: 5 * step, written: 5 * step }]);
  expect(balance).toMatchObject({ delivered: 5 * step, missing: 0, duplicated: 0, reordered: 0 });
});

/** Merges one stored batch of lane 0. */
function store(aggregator, first, count, place) {
  const batches = [{ from: 0, to: 8, place, isUnanswered: false }];
  aggregator.merge(0, {
    ...emptyReport(),
    atMs: 2,
    opened: [0],
    closed: [1],
    ranges: [0, first, count, count, 0, 0, 0, 0],
    batches,
  });
}

test("deleting a place loses its events, but for those with a copy elsewhere", () => {
  const aggregator = new Aggregator(1);
  store(aggregator, 0, 10, "a");
  store(aggregator, 7, 10, "b");
  aggregator.withdraw("a", "deletedBySubject");
  expect(aggregator.ledgerReport([{ confirmed: 17, written: 17 }])).toMatchObject({
    balance: { delivered: 10, missing: 7 },
    missingByCause: { deletedBySubject: 7 },
  });
});

test.each([
  [10, 10],
  [0, 0],
])("after its connection is reset, a copy of the 10 events from %i has %i explained", (first, explained) => {
  const aggregator = new Aggregator(1);
  store(aggregator, 0, 10);
  aggregator.merge(0, { ...emptyReport(), ranges: [0, 10, 10, 10, 0, 0, 0, 0], batches: [{ from: 0, to: 8 }] });
  aggregator.connectionsReset(1);
  store(aggregator, first, 10);
  expect(aggregator.ledgerReport([]).explainedDuplicates).toBe(explained);
});

test("a sink may store some records of a request, and refuse others with or without leave to retry", () => {
  const reader = new Reader(spec);
  const aggregator = new Aggregator(1);
  const send = (numbers, refusals = {}) => {
    const exchange = reader.open({});
    reader.entries.load([Buffer.from(numbers.map((number) => `{"m":${JSON.stringify(event(0, number))}}\n`).join(""))]);
    addLines(reader.entries);
    for (const [index, refusal] of Object.entries(refusals)) reader.entries.refuse(Number(index), refusal);
    exchange.read(reader.entries);
    exchange.stored();
    aggregator.merge(0, reader.takeReport());
    return aggregator.ledgerReport([{ confirmed: 4, written: 4 }]);
  };
  const first = send([0, 1, 2, 3], { 1: { rule: "busy", mayRetry: true }, 2: { rule: "mapping", mayRetry: false } });
  expect(first).toMatchObject({
    balance: { delivered: 2 },
    missingByCause: { busy: 1, mapping: 1 },
    finalCauses: ["mapping"],
  });
  expect(aggregator.retries.dueByMs).toBeDefined();
  expect(send([0, 1])).toMatchObject({ balance: { delivered: 3, duplicated: 1 }, explainedDuplicates: 0 });
});
