import fc from "fast-check";
import { expect, test } from "vitest";
import { FUZZ_RUNS, forAll, range, upTo } from "../common/testing/property.ts";
import { findMarkers } from "../events/marker.ts";
import { testEvents } from "../events/testing/events.ts";
import { jsonText, mutated, parsed, spelling } from "../events/testing/json.ts";
import { Reader } from "./reader.ts";
import { byLane, eventsIn, ndjson, readBody } from "./testing/requests.ts";

const { spec, event, probe } = testEvents({ eventBytes: 160 });
const reader = new Reader(spec, { takesEnvelopes: true });

function receive(chunks) {
  const { exchange, validLines } = readBody(reader, chunks);
  exchange.stored();
  const report = reader.takeReport();
  return { events: eventsIn(report), unexpected: report.unexpected, validLines, report };
}

function stringsIn(value) {
  if (typeof value !== "string") return Object.values(value ?? {}).flatMap(stringsIn);
  const inner = parsed(value);
  return inner ? stringsIn(inner.value) : [value];
}

function modelEvents(value) {
  const found = new Map();
  for (const text of stringsIn(value)) {
    for (const { lane, number, tick, text: marker } of findMarkers(text)) {
      const sent = event(lane, number, tick);
      if (!sent.startsWith(marker) || found.get(marker)?.[2]) continue;
      found.set(marker, [lane, number, text.replace(/\r?\n$/, "") === sent]);
    }
  }
  return [...found.values()];
}

function model(body) {
  const lines = body
    .toString()
    .split("\n")
    .filter((line) => /[^ \t\r]/.test(line));
  const valid = lines.filter(parsed);
  const invalid = lines.filter((line) => !parsed(line));
  const values = valid.flatMap((line) => JSON.parse(line));
  const unexpected = [...values, ...invalid].filter((value) => modelEvents(value).length === 0).length;
  return {
    values,
    skipped: invalid.length,
    validLines: valid.length,
    events: byLane(values.flatMap(modelEvents)),
    unexpected,
  };
}

test("agrees with a model on JSON.parse, for any lines in any chunks", () => {
  const intact = fc.tuple(upTo(1), upTo(3)).map(([lane, number]) => event(lane, number, number));
  const altered = intact.chain((text) =>
    fc.constantFrom(`${text}\n`, `${text}\r\n`, `${text} `, `> ${text}`, text.slice(0, -1), text + event(2, 0)),
  );
  const value = jsonText(fc.oneof(intact, intact, altered).chain(spelling));
  const line = fc.oneof(
    { weight: 6, arbitrary: mutated(value) },
    { weight: 1, arbitrary: mutated(fc.oneof(intact, fc.constant(""))) },
  );
  const lines = fc.array(fc.tuple(line, fc.constantFrom("\n", "\n", "\r\n", "")), { minLength: 1, maxLength: 4 });

  forAll(
    fc.tuple(lines, fc.array(upTo(2 ** 20), { maxLength: 5 })),
    ([parts, places]) => {
      const body = Buffer.concat(parts.flat().map((part) => Buffer.from(part)));
      const cuts = [0, ...places.map((place) => place % (body.length + 1)).sort((a, b) => a - b)];
      const { events, unexpected, validLines } = receive(cuts.map((cut, i) => body.subarray(cut, cuts[i + 1])));
      const { entries } = reader;
      const values = range(0, entries.total).map((index) => JSON.parse(entries.text(index)));
      expect({ values, skipped: entries.skippedTotal, validLines, events, unexpected }).toEqual(model(body));
      expect(values.map((_, index) => entries.time(index))).toEqual(values.map((entry) => entry?.timestamp));
    },
    FUZZ_RUNS,
  );
});

const quoted = JSON.stringify(event(3, 7));
test.each([
  ["a bare string", quoted, true],
  ["a nested object", `{"a":{"b":[${quoted}]}}`, true],
  ["a twice-encoded object", JSON.stringify({ message: `{"log":${quoted}}` }), true],
  ["an escaped marker", quoted.replace("w", "\\u0077"), true],
  ["two fields, one cut short", `{"message":${quoted.slice(0, 60)}","original":${quoted}}`, true],
  ["the last of two equal keys", `{"message":1,"message":${quoted}}`, true],
  ["a string with a prefix", `"> ${quoted.slice(1)}`, false],
])("finds an event once in %s", (_, line, intact) => {
  expect(receive([line])).toMatchObject({ events: [[3, 7, intact]], unexpected: 0 });
});

test.each([
  ["an equal key", `{"message":${quoted},"message":1}`],
  ["an equal key, escaped", `{"message":${quoted},"m\\u0065ssage":1}`],
  ["an equal key further up", `{"a":[{"b":${quoted}}],"a":1}`],
  ["another seed", JSON.stringify(testEvents({ ...spec, seed: 2 }).event(3, 7))],
])("does not deliver an event that is hidden by %s", (_, line) => {
  expect(receive([line])).toMatchObject({ events: [], unexpected: 1 });
});

test("every single changed bit of an event is found", () => {
  const text = event(3, 7, 9);
  const markerLength = findMarkers(text)[0].text.length;
  for (const at of range(0, text.length)) {
    for (const bit of range(0, 8)) {
      const changed = text.slice(0, at) + String.fromCharCode(text.charCodeAt(at) ^ (1 << bit)) + text.slice(at + 1);
      const expected = at < markerLength ? { events: [], unexpected: 1 } : { events: [[3, 7, false]], unexpected: 0 };
      expect(receive(ndjson([changed])), changed).toMatchObject(expected);
    }
  }
});

test("a corrupted event is shown beside the one that was sent", () => {
  const [expected, received] = [event(3, 7), event(3, 7).slice(0, 100)];
  expect(receive(ndjson([received])).report.examples).toEqual([
    { kind: "corrupted", what: "lane 3, event 7", expected, received },
  ]);
});

test("a probe counts whatever its body, and is no event", () => {
  for (const text of [probe(), probe().slice(0, 40)]) {
    expect(receive(ndjson([text]))).toMatchObject({ events: [], unexpected: 0, report: { probed: true } });
  }
  expect(receive(ndjson([event(0, 0)])).report.probed).toBe(false);
});

test("a refused or abandoned request delivers nothing", () => {
  readBody(reader, ndjson([event(0, 0)])).exchange.refused({ rule: "requestBytes", isLimit: true, message: "big" });
  readBody(reader, ndjson([event(0, 1)])).exchange.abandoned();
  expect(reader.takeReport()).toMatchObject({
    ranges: [],
    rejected: 1,
    violations: { requestBytes: 1 },
    closed: { length: 2 },
  });
});

test("finds a second event whose marker is escaped one level of encoding down", () => {
  const inner = JSON.stringify(event(3, 8)).replace("w", "\\u0077");
  expect(receive([JSON.stringify({ message: event(3, 7), inner })]).events).toEqual([
    [3, 7, true],
    [3, 8, true],
  ]);
});
