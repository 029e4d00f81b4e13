import { expect, test } from "vitest";
import { flawless, startOutput } from "../../receiver/testing/sink.ts";
import { destination } from "./traits.ts";

const CHANNEL = { "x-splunk-request-channel": "11111111-2222-3333-4444-555555555555" };
const objects = (events) => events.map((event) => JSON.stringify({ event })).join("");

async function start(options) {
  const sink = await startOutput("splunk-hec", options);
  async function post(body, { path = "/event", ...headers } = {}) {
    const all = { authorization: `Splunk ${destination.variables.token}`, ...headers };
    const response = await fetch(`${sink.url}/services/collector${path}`, { method: "POST", headers: all, body });
    return { status: response.status, ...(await response.json()) };
  }
  return { ...sink, post };
}

test("events are verified on both endpoints", async () => {
  const { url, post, events, ledger } = await start();
  expect(await post(objects(events(0, 2)))).toEqual({ status: 200, text: "Success", code: 0 });
  await post(
    events(2, 2)
      .map((log) => JSON.stringify({ time: Date.now() / 1000, index: "main", fields: { a: ["b"] }, event: { log } }))
      .join("\n"),
    { path: "" },
  );
  await post(`${events(4, 2).join("\r\n")}\n\n${events(6, 2).join("\r")}`, { path: "/raw/1.0" });
  expect(ledger(8)).toMatchObject(flawless(8));
  expect((await fetch(`${url}/services/collector/health/1.0`)).status).toBe(200);
});

test("an event is not delivered outside `event`, under a wrong time, run together with another, or cut for its length", async () => {
  const { post, event, ledger } = await start({ mix: [{ count: 4 }, { count: 1, bytes: 10_001 }] });
  await post(
    JSON.stringify({ event: "other", source: event(0) }) + JSON.stringify({ event: event(1), time: Date.now() }),
  );
  await post(`${event(2)}${event(3)}\n${event(4)}\n`, { path: "/raw" });
  expect(ledger(5)).toMatchObject({ delivered: 0, missing: 1, corrupted: 4 });
});

test.for([
  ['{"event":""}', 13],
  ['{"event":null}', 13],
  ['{"time":1}', 12],
  ['{"event":"x","fields":{"a":{}}}', 15],
  ['{"event":"x","index":"other"}', 7],
  ['"text"', 6],
  ['{"event":', 6],
  [JSON.stringify({ event: "x".repeat(5 * 2 ** 20 + 1) }), 6],
])("those before an invalid event are stored, and none after (%#)", async ([bad, code]) => {
  const { post, events, ledger } = await start();
  expect(await post(objects(events(0, 2)) + bad + objects(events(2, 3)))).toMatchObject({
    status: 400,
    code,
    "invalid-event-number": 2,
  });
  expect(ledger(5)).toMatchObject({ delivered: 2, missing: 3 });
});

test("a partial failure names the first event that was not stored", async () => {
  const { post, events, ledger, faults } = await start();
  faults.push({ kind: "partial-failure" });
  expect(await post(objects(events(0, 5)))).toMatchObject({ status: 503, code: 9, "invalid-event-number": 2 });
  expect(ledger(5)).toMatchObject({ delivered: 2, missingByCause: { "partial-failure": 3 } });
});

test("a request is acknowledged once, and never if it was not indexed", async () => {
  const { post, events, ledger, faults } = await start({ settings: { indexerAcks: 1 } });
  expect(await post(objects(events(0, 1)))).toMatchObject({ status: 400, code: 10 });
  expect(await post(objects(events(0, 1)), CHANNEL)).toMatchObject({ status: 200, ackId: 0 });
  faults.push({ kind: "special", name: "not-indexed" });
  expect(await post(objects(events(1, 1)), CHANNEL)).toMatchObject({ status: 200, ackId: 1 });
  const poll = async () => (await post('{"acks":[0,1,2]}', { ...CHANNEL, path: "/ack" })).acks;
  expect([await poll(), await poll()]).toEqual([
    { 0: true, 1: false, 2: false },
    { 0: false, 1: false, 2: false },
  ]);
  expect(ledger(2)).toMatchObject({ delivered: 1, missingByCause: { "not-indexed": 1 } });
});

test.for([
  [{ authorization: "Bearer x" }, undefined, 401, 3],
  [{ authorization: "Splunk wrong" }, undefined, 403, 4],
  [{ "x-splunk-request-channel": "no guid" }, undefined, 400, 11],
  [{}, "throttle", 429, 26],
  [{}, "error-500", 500, 8],
  [{}, "error-503", 503, 9],
  [{}, "expired-credentials", 403, 1],
])("it refuses %o with the fault %s in its own words", async ([headers, kind, status, code]) => {
  const { post, events, ledger, faults } = await start();
  faults.push(...(kind ? [{ kind }] : []));
  expect(await post(objects(events(0, 1)), headers)).toMatchObject({ status, code });
  expect(ledger(1).delivered).toBe(0);
});
