import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FUZZ_RUNS, forAll, forAllWhere, range, upTo } from "../../common/testing/property.ts";
import { makePayload } from "../../events/payload.ts";
import { testEvents } from "../../events/testing/events.ts";
import { mutated } from "../../events/testing/json.ts";
import { RECORD_LANE, RECORD_NUMBER, RECORD_TICK } from "../../events/wasm/assembly/layout.ts";
import { Entries } from "../../receiver/entries.ts";
import { TextFinder } from "../../receiver/finder.ts";
import { RecordsAsJson } from "./as-json.ts";
import { JSON_TYPE, PROTOBUF_TYPE, splitLogs } from "./logs.ts";
import { DEPTH_CAP } from "./protobuf.ts";
import { MalformedOtlp, MESSAGE_CAP } from "./request.ts";
import { ENCODINGS, field, fromProtobuf, logs, pair, text, toJson, toProtobuf } from "./testing/requests.ts";

const { codec, event, spec } = testEvents({ eventBytes: 64 });
const entries = new Entries(codec);
const finder = new TextFinder(codec, makePayload(spec));
const inRecord = (...parts) => field(1, field(2, field(2, ...parts)));

/** Also checks that the slow path finds in each matched entry just what the codec did. */
function split(bytes, contentType = PROTOBUF_TYPE) {
  entries.load([Buffer.from(bytes)]);
  const request = splitLogs(entries, contentType);
  const { sizes } = request;
  const indices = range(0, entries.count);
  const asJson = new RecordsAsJson(entries, request);
  asJson.measure();
  expect(indices.map((i) => entries.storedBytes(i))).toEqual(indices.map((i) => Buffer.byteLength(asJson.text(i))));
  for (const i of indices.filter((index) => entries.isMatched(index))) {
    const [lane, number, tick] = [RECORD_LANE, RECORD_NUMBER, RECORD_TICK].map((at) => entries.field(i, at) >>> 0);
    expect(finder.find(entries.value(i))).toMatchObject([{ mismatch: undefined, marker: { lane, number, tick } }]);
  }
  const records = indices.map((i) => ({ text: entries.text(i), timeMs: entries.timeMs(i) }));
  return {
    sizes,
    stored: indices.map((i) => asJson.text(i)),
    records,
    values: indices.map((i) => entries.value(i)),
    matched: indices.map((i) => entries.isMatched(i)),
  };
}

test("a request is not stored or sized as the one before it, which had other bytes of the same length", () => {
  const withText = (word) => {
    const attributes = [pair("k", text(word))];
    return logs([{ severityText: word, body: text(event(0, 0)) }], { attributes }, { name: word });
  };
  for (const word of ["ab", "ab", 'a"', "é", "è", "\n\n", "ab"]) {
    const { stored, matched } = split(toProtobuf(withText(word)));
    expect(matched).toEqual([true]);
    const expected = { resource: { attributes: { k: word } }, scope: { name: word }, severityText: word };
    expect(JSON.parse(stored[0])).toMatchObject(expected);
  }
});

describe.each(ENCODINGS)("%s", (contentType, encode) => {
  const read = (...records) => split(encode(logs(records)), contentType);

  test("a record's value is plain JSON", () => {
    const values = [
      { intValue: "-7" },
      { intValue: "9007199254740993" },
      { doubleValue: 0.5 },
      { boolValue: false },
      {},
    ];
    const body = { kvlistValue: { values: [pair("list", { arrayValue: { values } }), pair("__proto__", text("é"))] } };
    const { records } = read({ body }, { attributes: [pair("raw", { bytesValue: btoa("abc") })] });
    expect(records.map((record) => record.text)).toEqual([
      '{"body":{"list":[-7,"9007199254740993",0.5,false,null],"__proto__":"é"},"attributes":{}}',
      '{"body":null,"attributes":{"raw":"abc"}}',
    ]);
  });

  test("time is timeUnixNano, else the observed time, in whole milliseconds", () => {
    const { records } = read(
      { timeUnixNano: "1700000000123000000", observedTimeUnixNano: "5000000" },
      { timeUnixNano: "1700000000123999999" },
      { timeUnixNano: "0", observedTimeUnixNano: "5000000" },
      { timeUnixNano: "1" },
      {},
    );
    expect(records.map((record) => record.timeMs)).toEqual([1700000000123, 1700000000123, 5, 0, Number.NaN]);
  });

  test("only an intact event with no marker beside it is matched", () => {
    const body = text(event(1, 2, 3));
    const beside = (value) => ({ body, attributes: [pair("k", { arrayValue: { values: [value] } })] });
    const matched = [{ body }, beside(text("a")), { body: text(`${body.stringValue}\n`) }];
    const unmatched = [
      beside(text(event(1, 3))),
      beside({ bytesValue: btoa(event(1, 3)) }),
      beside(text(`"\\u0077${event(1, 3).slice(1)}"`)),
      ...["\0", " ", "\r", "\n\n"].map((more) => ({ body: text(body.stringValue + more) })),
      { body: text(body.stringValue.slice(0, -1)) },
    ];
    expect(read(...matched, ...unmatched).matched).toEqual([...matched.map(() => true), ...unmatched.map(() => false)]);
  });

  test("one changed byte is found, wherever it is", () => {
    const intact = Buffer.from(event(1, 2, 3));
    const changed = [...intact].map((byte, at) => `${Buffer.from(intact).fill(byte ^ 1, at, at + 1)}`);
    const { matched, values } = read(...changed.map((body) => ({ body: text(body) })));
    expect(matched).toEqual(changed.map(() => false));
    expect(finder.find(values).filter((match) => !match.mismatch)).toEqual([]);
  });

  test("a record is measured with its own resource and scope", () => {
    const origin = (bytes) => ({ attributes: [pair("k", text("x".repeat(bytes - 1)))] });
    const record = { body: text("é"), attributes: [pair("n", { intValue: "1" })] };
    const small = logs([record, { body: text("abc") }], origin(10), { name: "ab", version: "1" });
    const large = logs([], origin(15), origin(5));
    const { sizes } = split(encode({ resourceLogs: [...small.resourceLogs, ...large.resourceLogs] }), contentType);
    expect(sizes).toEqual({ recordsBytes: 2 + 9 + 3 + 2 * 13, recordBytes: 2 + 9 + 13, originBytes: 15 + 8 });
  });

  test("as JSON, a record has its own resource and scope, and all its fields", () => {
    const id = (hex) => (contentType === JSON_TYPE ? hex : Buffer.from(hex, "hex"));
    const attributes = [pair("k", text("v"))];
    const labels = { severityNumber: 9, severityText: "INFO" };
    const full = { timeUnixNano: "1700000000123456789", ...labels, body: text("é"), attributes, traceId: id("0aff") };
    const scopeLogs = [{ scope: { name: "none" } }, { scope: { name: "s" }, logRecords: [full] }, { logRecords: [{}] }];
    const resourceLogs = [
      { resource: { attributes }, scopeLogs },
      { schemaUrl: "u", scopeLogs: [{ logRecords: [{}] }] },
    ];
    expect(split(encode({ resourceLogs }), contentType).stored).toEqual([
      '{"resource":{"attributes":{"k":"v"}},"scope":{"name":"s"},"timeUnixNano":1700000000123456789,"severityNumber":9,"severityText":"INFO","body":"é","attributes":{"k":"v"},"traceId":"0aff"}',
      '{"resource":{"attributes":{"k":"v"}},"scope":{},"body":null}',
      '{"resource":{"schemaUrl":"u"},"scope":{},"body":null}',
    ]);
  });

  test("intact events are measured as JSON without being decoded, whatever is beside them", () => {
    const others = [
      {},
      { timeUnixNano: "5" },
      { timeUnixNano: "1700000000123456789" },
      { observedTimeUnixNano: "1700000000123456789" },
      { severityText: "é" },
      { severityText: '""' },
    ];
    const records = [...others, ...others].map((other, i) => ({
      ...other,
      body: text(event(1, i, 3) + (i < 2 ? "\r\n" : "")),
    }));
    expect(read(...records).matched).toEqual(records.map(() => true));
  });
});

test("JSON may give 64-bit integers as numbers, and has unknown fields ignored", () => {
  const record = '{"timeUnixNano":1700000000123000000,"body":{"intValue":7},"attributes":null,"new":[]}';
  const { records } = split(`{"resourceLogs":[{"scopeLogs":[{"logRecords":[${record}]}]}]}`, JSON_TYPE);
  expect(records).toEqual([{ text: '{"body":7,"attributes":{}}', timeMs: 1700000000123 }]);
});

test("a resource may follow its records, and a second body hides the first", () => {
  const record = field(2, field(5, field(1, event(1, 2))), field(5, field(1, "")));
  const { sizes, matched, values } = split(field(1, field(2, record), field(1, field(1, field(1, "key")))));
  expect([sizes.originBytes, matched, values]).toEqual([8, [false], [{ body: "", attributes: {} }]]);
});

const nested = (depth) => range(1, depth - 1).reduce((inner, up) => field((depth - up) % 2 ? 5 : 1, inner), "");

test("protobuf may nest up to the cap", () => {
  expect(split(inRecord(field(5, nested(DEPTH_CAP)))).records[0].text).toContain("[".repeat(DEPTH_CAP / 2));
});

test.each([
  ["a cut field", toProtobuf(logs([{}, { body: text("abc") }])).subarray(0, -1), "cut short"],
  ["a field longer than its message", Buffer.concat([inRecord([0x2a, 2]), field(9)]), "cut short"],
  ["a length of 4 GB", [0x0a, 255, 255, 255, 255, 15], "too large"],
  ["an endless number", [0x10, ...Buffer.alloc(10, 128), 0], "too long"],
  ["field 0", [0, 0], "number 0"],
  ["a group", [0x13, 0x14], "wire type 3"],
  ["a time that is no fixed64", inRecord([8, 1]), "wire type 0, not 1"],
  ["nesting past the cap", inRecord(field(5, nested(DEPTH_CAP + 1))), "nested more than"],
  ["too many messages", inRecord(Buffer.alloc(2 * MESSAGE_CAP, field(6))), "parts"],
])("protobuf with %s is malformed, and leaves no entry", (_, bytes, reason) => {
  expect(() => split(bytes)).toThrow(reason);
  expect(entries.total).toBe(0);
});

test.each([
  ["nothing", "", "not one JSON object"],
  ["two objects", "{}{}", "not one JSON object"],
  ["deep nesting", `{"a":${"[".repeat(100_000)}${"]".repeat(100_000)}}`, "nested too deeply"],
  ["too many objects", `{"a":[${"{},".repeat(MESSAGE_CAP)}0]}`, "parts"],
  ["records that are no array", toJson(logs({})), "logRecords must be an array"],
  ["a bare body", toJson(logs([{ body: "text" }])), "body must be an object"],
  ["a number for a string", toJson(logs([{ body: text(1) }])), "stringValue must be a string"],
  ["a fraction for an integer", toJson(logs([{ body: { intValue: 1.5 } }])), "intValue holds"],
  ["a date for a time", toJson(logs([{ timeUnixNano: "2026-01-01" }])), "timeUnixNano must be"],
])("JSON with %s is malformed", (_, bytes, reason) => {
  expect(() => split(bytes, JSON_TYPE)).toThrow(reason);
});

describe("fuzz", () => {
  const few = (item) => fc.array(item, { maxLength: 2 });
  const some = (model) => fc.record(model, { requiredKeys: [] });
  const anEvent = upTo(3).map((number) => event(1, number, 7));
  const string = fc.oneof(anEvent, fc.string({ unit: "grapheme", maxLength: 4 }));
  const { value, pairs } = fc.letrec((tie) => ({
    pairs: few(fc.record({ key: fc.constantFrom("a", "b", ""), value: tie("value") })),
    value: fc.oneof(
      { maxDepth: 2 },
      string.map(text),
      anEvent.map((bytes) => ({ bytesValue: btoa(bytes) })),
      fc.record({ boolValue: fc.boolean() }),
      fc.record({ intValue: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String) }),
      fc.record({ doubleValue: fc.constantFrom(0, -1.5, 1e300, "NaN", "-Infinity") }),
      fc.record({ arrayValue: fc.record({ values: few(tie("value")) }) }),
      fc.record({ kvlistValue: fc.record({ values: tie("pairs") }) }),
    ),
  }));
  const time = fc.bigInt(0n, 2n ** 64n - 1n).map(String);
  const body = fc.oneof(anEvent.map(text), value);
  const record = some({ timeUnixNano: time, observedTimeUnixNano: time, body, attributes: pairs });
  const scopeLogs = few(some({ scope: some({ name: string, attributes: pairs }), logRecords: few(record) }));
  const resourceLogs = some({ resource: some({ attributes: pairs }), scopeLogs });
  const request = fc.tuple(few(resourceLogs), record).map(([others, one]) => ({
    resourceLogs: [...others, ...logs([one]).resourceLogs],
  }));

  function attempt(bytes, contentType) {
    try {
      return split(bytes, contentType);
    } catch (error) {
      if (!(error instanceof MalformedOtlp)) throw error;
    }
  }

  test("both encodings of a request give the same entries and sizes", () => {
    const check = (given) => {
      const { sizes, records, stored } = split(toJson(given), JSON_TYPE);
      expect(split(toProtobuf(given))).toMatchObject({ sizes, records, stored });
    };
    forAll(request, check, FUZZ_RUNS);
  });

  // The walker is the stricter of the two: protobufjs looks at no known field's wire type.
  test("what the walker accepts of mutated messages, protobufjs reads as the same records", () => {
    const check = (bytes) => {
      expect(split(bytes, PROTOBUF_TYPE).records).toEqual(split(toJson(fromProtobuf(bytes)), JSON_TYPE).records);
    };
    forAllWhere(
      mutated(request.map((given) => toProtobuf(given))),
      (bytes) => attempt(bytes, PROTOBUF_TYPE),
      check,
      FUZZ_RUNS,
    );
  });

  test("mutated JSON is read or called malformed, and nothing else", () => {
    const check = (bytes) => expect(JSON.parse(bytes)).toBeTypeOf("object");
    forAllWhere(mutated(request.map(toJson)), (bytes) => attempt(bytes, JSON_TYPE), check, FUZZ_RUNS);
  });
});
