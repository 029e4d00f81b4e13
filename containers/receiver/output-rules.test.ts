import { describe, expect, test } from "vitest";
import { range } from "../common/testing/property.ts";
import { Owed } from "../events/owed.ts";
import { makePayload } from "../events/payload.ts";
import { slotOf } from "../events/sample-forms.ts";
import { testEvents } from "../events/testing/events.ts";
import { Codec } from "../events/wasm/codec.ts";
import { LineStream } from "../protocols/tcp/sink.ts";
import { Aggregator } from "./aggregator.ts";
import { Reader } from "./reader.ts";
import { eventsIn, ndjson, readBody } from "./testing/requests.ts";

const { spec, event } = testEvents();

function asRequest(reader, texts) {
  readBody(reader, ndjson(texts)).exchange.stored();
  return reader.takeReport();
}

function asStream(reader, texts) {
  const stream = new LineStream(reader);
  stream.add(Buffer.from(`${texts.join("\n")}\n`));
  stream.end();
  return reader.takeReport();
}

const areIntact = (rules, texts) =>
  eventsIn(asRequest(new Reader(spec, rules), texts)).map(([, , isIntact]) => isIntact);

test.for([
  [undefined, [true, false, false, false]],
  ["around", [true, true, false, false]],
  [true, [true, true, true, true]],
])("with mayChange %s, an event may be the same, wrapped, changed inside or cut: %j", ([mayChange, expected]) => {
  const texts = [event(0, 0), `<11> ${event(0, 1)} end`, event(0, 2).replace(" ", "  "), event(0, 3).slice(0, -1)];
  expect(areIntact({ routes: [{ firstLane: 0, lanes: 1, mayChange }] }, texts)).toEqual(expected);
});

test("only with mayPack may a record hold several events", () => {
  const record = [event(0, 0), event(0, 1)];
  expect([areIntact({}, [record]), areIntact({ mayPack: true }, [record])]).toEqual([
    [false, false],
    [true, true],
  ]);
});

describe("keepsRecords", () => {
  const texts = [event(0, 0), event(0, 1), "no event", event(0, 2)];

  test("keeps each value of a request and each line of a stream, with a marker or none", () => {
    const valuesBy = (receive) =>
      receive(new Reader(spec, { keepsRecords: true }), texts).records.map(({ value }) => value);
    expect(valuesBy(asRequest)).toEqual(texts.map((message) => ({ message })));
    expect(valuesBy(asStream)).toEqual(texts);
  });

  test("keeps nothing of a refused request, and nothing unless it is set", () => {
    const reader = new Reader(spec, { keepsRecords: true });
    readBody(reader, ndjson(texts)).exchange.refused({ rule: "throttle", message: "" });
    expect([reader.takeReport().records, asRequest(new Reader(spec), texts).records]).toEqual([undefined, undefined]);
  });
});

describe.for([
  ["a request", asRequest, false],
  ["a request, with the marker last", asRequest, true],
  ["a stream", asStream, false],
])("a route of some lines of a sample, in %s,", ([, receive, markerLast]) => {
  const sample = ["keep 0", "drop 1", "keep 2", "drop 3", "drop 4"];
  const sampled = { ...spec, sample, sampleStyle: { markerLast } };
  const routes = [{ firstLane: 0, lanes: 2, lines: [0, 2] }];
  const payload = makePayload(sampled);
  const codec = new Codec(payload);
  const sent = [0, 1].flatMap((lane) =>
    range(0, 20).map((number) => codec.text(payload.schedule[slotOf(payload, lane, number)], lane, number, 0)),
  );
  const kept = sent.filter((text) => text.includes("keep"));

  function ledgerOf(texts) {
    const aggregator = new Aggregator(1, new Owed(routes, payload));
    aggregator.merge(0, receive(new Reader(sampled, { routes }), texts));
    const { balance, unexpected } = aggregator.ledgerReport([0, 1].map(() => ({ confirmed: 20, written: 20 })));
    return { ...balance, unexpected };
  }
  const flawless = { sent: 16, delivered: 16, missing: 0, corrupted: 0, duplicated: 0, unexpected: 0 };

  test("is owed those lines alone", () => {
    expect(ledgerOf(kept)).toMatchObject({ ...flawless, deliveredByLane: [8, 8] });
    expect(ledgerOf(kept.slice(1))).toMatchObject({ ...flawless, delivered: 15, missing: 1 });
  });

  test("counts any other line as unexpected, and never in the place of one that is owed", () => {
    expect(ledgerOf(sent)).toMatchObject({ ...flawless, unexpected: 24 });
    const dropped = sent.filter((text) => !kept.includes(text));
    expect(ledgerOf(dropped)).toMatchObject({ ...flawless, delivered: 0, missing: 16, unexpected: 24 });
  });
});
