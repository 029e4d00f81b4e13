import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FUZZ_RUNS, forAll, forAllWhere, range, upTo } from "../../common/testing/property.ts";
import { testEvents } from "../testing/events.ts";
import { jsonText, mutated, parsed, spelling } from "../testing/json.ts";
import { MAX_DEPTH, RECORD_FORM, RECORD_LANE, RECORD_NUMBER, RECORD_TICK, RECORD_WORDS } from "./assembly/layout.ts";

/** A codec with room for one input and one record. */
function bench(eventBytes) {
  const { codec, event, form } = testEvents({ eventBytes });
  const input = codec.allocate(2 ** 20);
  const record = codec.allocate(RECORD_WORDS * 4);
  const lengthBy =
    (call) =>
    (bytes, withinLine = 0) => {
      codec.bytes.set([...Buffer.from(bytes), 0], input);
      const end = call(input, record, withinLine);
      return end === 0 ? 0 : end - input;
    };
  const recorded = () =>
    [RECORD_FORM, RECORD_LANE, RECORD_NUMBER, RECORD_TICK].map((at) => codec.words[record / 4 + at] >>> 0);
  return { event, form, recorded, walk: lengthBy(codec.walk), matchLines: lengthBy(codec.matchLines) };
}

describe("walk", () => {
  const { event, form, recorded, walk } = bench(80);

  function expectAgreement(bytes) {
    // Space before the value is the caller's to skip.
    const value = Buffer.from(bytes.toString("latin1").replace(/^[ \t\r\n]+/, ""), "latin1");
    for (const withinLine of [0, 1]) {
      const length = walk(value, withinLine);
      const accepted = length > 0 && /^[ \t\r\n]*$/.test(value.toString("latin1", length));
      const spansLines = value.toString().trimEnd().includes("\n");
      expect(accepted, value.toString()).toBe(parsed(value.toString()) !== undefined && !(withinLine && spansLines));
    }
  }

  test("accepts exactly what JSON.parse accepts, of mutated values", () => {
    forAll(mutated(jsonText(spelling(event(1, 2, 3)))), expectAgreement, FUZZ_RUNS);
  });

  test("accepts exactly what JSON.parse accepts, after any change of one byte", () => {
    const original = Buffer.from('{"a":[-0.5e+1,10,true,false,null,{}],"\\u00aF\\n":[]}');
    for (const at of original.keys()) {
      for (const byte of range(0, 256)) expectAgreement(Buffer.from(original).fill(byte, at, at + 1));
    }
  });

  test("refuses nesting past its limit, without overflowing the stack", () => {
    const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
    expect([MAX_DEPTH, MAX_DEPTH + 1, 100_000].map((depth) => walk(nested(depth)))).toEqual([2 * MAX_DEPTH, 0, 0]);
  });

  test("knows an intact event in any spelling, with no need of the slow path", () => {
    const spellings = spelling(event(200, 2 ** 32 - 1, 2 ** 31));
    const walked = (text) => walk(`{"host":"a","log":{"message":${text}},"n":1}`);
    forAll(spellings, (text) => void expect(walked(text)).toBeGreaterThan(0));
    // An escape inside the marker is left to the slow path.
    const hasPlainMarker = (text) => !text.slice(0, 33).includes("\\");
    forAllWhere(spellings, hasPlainMarker, (text) => {
      walked(text);
      expect(recorded()).toEqual([form, 200, 2 ** 32 - 1, 2 ** 31]);
    });
  });
});

// Sizes on either side of a whole number of vectors.
test.each([63, 64, 65, 256])("matchLines takes just an intact event of %i bytes and its line end", (eventBytes) => {
  const { event, form, recorded, matchLines } = bench(eventBytes);
  const line = fc.tuple(upTo(255), upTo(2 ** 32 - 1), upTo(2 ** 32 - 1)).chain((fields) => {
    const text = fc.constantFrom("\n", "\r\n", "\nnext", "", "\r", " \n", "\0\n").map((end) => event(...fields) + end);
    return fc.tuple(fc.constant(fields), mutated(text));
  });
  forAll(
    line,
    ([fields, bytes]) => {
      const whole = ["\n", "\r\n"]
        .map((end) => event(...fields) + end)
        .find((text) => bytes.toString().startsWith(text));
      const length = matchLines(bytes);
      expect(length > 0 && [length, ...recorded()]).toEqual(whole ? [whole.length, form, ...fields] : false);
    },
    FUZZ_RUNS,
  );
});
