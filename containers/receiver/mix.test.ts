import { expect, test } from "vitest";
import { makePayload } from "../events/payload.ts";
import { Codec } from "../events/wasm/codec.ts";
import { splitNdjson } from "../protocols/cloudwatch/ndjson.ts";
import { Reader } from "./reader.ts";
import { DAMAGED, RANGE } from "./report.ts";

const TIME_MS = 1_700_000_000_000;
const mix = [
  { count: 1 },
  { count: 1, json: true, text: 'a "quote"' },
  { count: 1, timeMs: TIME_MS },
  { count: 1, undeliverable: true, oversize: true, bytes: 2000, fill: "€" },
  { count: 1, undeliverable: true, blank: true },
];
const spec = { seed: 1, eventBytes: 256, mix };
const codec = new Codec(makePayload(spec));
const [plain, json, timed, large] = [1, 2, 3, 4].map((form) => codec.text(form, 0, 0, 0));

function receive(values, { refused = false, timeMs = TIME_MS } = {}) {
  const reader = new Reader(spec);
  const { entries } = reader;
  const exchange = reader.open({});
  entries.load([Buffer.from(values.map((value) => JSON.stringify(value)).join("\n"))]);
  splitNdjson(entries);
  for (let i = 0; i < entries.count; i++) entries.setTimeMs(i, timeMs);
  exchange.read(entries);
  if (refused) exchange.refused({ rule: "eventBytes", isLimit: true, message: "too large" });
  else exchange.stored();
  return reader.takeReport();
}

const stateOf = (value, options) =>
  receive([value], options).ranges[RANGE.bytes] === DAMAGED ? "corrupted" : "intact";

test("a line of JSON may arrive as text or as fields, but with equal values", () => {
  const fields = JSON.parse(json);
  expect(stateOf({ message: json })).toBe("intact");
  expect(stateOf({ message: fields })).toBe("intact");
  expect(stateOf({ host: "a", ...fields })).toBe("intact");
  expect(stateOf({ ...fields, http: { ...fields.http, status: "200" } })).toBe("corrupted");
  expect(stateOf({ message: fields.msg })).toBe("corrupted");
  expect(stateOf({ message: json.slice(0, -1) })).toBe("corrupted");
});

test("an event that states its time must be stored under it", () => {
  expect(stateOf({ message: timed })).toBe("intact");
  expect(stateOf({ message: timed }, { timeMs: TIME_MS + 1 })).toBe("corrupted");
});

test("what is left of undeliverable events is noted, and junk is still unexpected", () => {
  const messages = [large, large.slice(0, 300), large.slice(300), large.slice(-5), "", "junk"];
  expect(receive(messages.map((message) => ({ message })))).toMatchObject({
    ranges: [],
    unexpected: 1,
    notes: { unfitStored: 1, unfitCut: 1, unfitPiece: 2, unfitBlank: 1 },
  });
});

test("a refusal is expected only if the request held nothing but undeliverable events", () => {
  expect(receive([large], { refused: true })).toMatchObject({
    expectedRejections: { eventBytes: 1 },
    notes: { unfitRefused: 1 },
  });
  expect(receive([large, plain], { refused: true }).expectedRejections).toEqual({});
  expect(receive([large, "junk"], { refused: true }).expectedRejections).toEqual({});
});
