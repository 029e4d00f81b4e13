// Derives an input at each bound of AWS's service model, and one past it, for every call that the mock has.

import { describe, expect, test } from "vitest";
import { startMock } from "../../aws/standalone/testing/sdk.ts";
import model from "../testing/constraints.json" with { type: "json" };
import { post, SIGNED } from "../testing/mock.ts";
import { INPUTS } from "./inputs.ts";

const range = (count) => Array.from({ length: count }, (_, i) => i);
const REFUSED = /validation errors? detected|must have length less|SerializationException/;

/** With `size` as its length or value. `variant` makes keys differ. */
function example(shape, size = shape.min ?? 1, variant = "") {
  if (shape.type === "string") return shape.enum?.[0] ?? `${variant}`.padStart(size, "7");
  if (shape.type === "list") return range(size).map(() => example(shape.member));
  if (shape.type === "map")
    return Object.fromEntries(range(size).map((i) => [example(shape.key, 2, i), example(shape.value)]));
  if (shape.type === "structure")
    return Object.fromEntries((shape.required ?? []).map((name) => [name, example(shape.members[name])]));
  return shape.type === "boolean" ? true : size;
}

/** [what it is, the value, whether the model allows it] */
function* edges(shape) {
  const { type, min, max, pattern } = shape;
  const inside = (child, wrap, label) =>
    [...edges(child)].map(([what, value, isValid]) => [`${label}: ${what}`, wrap(value), isValid]);
  yield ["another type", type === "string" ? 7 : "7", false];
  if (min !== undefined) yield ["the least", example(shape, min), true];
  if (min > 0 || (min === 0 && type === "long")) yield ["too little", example(shape, min - 1), false];
  if (max !== undefined)
    yield* [
      ["the most", example(shape, max), true],
      ["too much", example(shape, max + 1), false],
    ];
  if (shape.enum) yield* [...shape.enum.map((word) => [word, word, true]), ["another word", "other", false]];
  for (const mark of pattern ? ":*# é@!\n" : []) {
    const value = example(shape).slice(1) + mark;
    yield [JSON.stringify(mark), value, new RegExp(`^(?:${pattern})$`, "u").test(value)];
  }
  if (type === "list") yield* inside(shape.member, (value) => [value], "an element");
  if (type === "map") {
    yield* inside(shape.key, (key) => ({ [key]: "v" }), "a key").slice(1);
    yield* inside(shape.value, (k) => ({ k }), "a value");
  }
  for (const name of shape.required ?? []) yield [`no ${name}`, { ...example(shape), [name]: undefined }, false];
  // A bad entity costs no event, and has tests of its own.
  for (const [name, member] of Object.entries(shape.members ?? {}).filter(([key]) => key !== "entity")) {
    yield* inside(member, (value) => ({ ...example(shape), [name]: value }), name);
  }
}

test("the model has each call of the mock", () => {
  expect(Object.keys(model.calls)).toEqual([...Object.keys(INPUTS), "PutLogEvents"].sort());
});

describe.for(Object.entries(model.calls))("%s", ([name, shape]) => {
  test("is refused for a constraint exactly when the model says", async (context) => {
    const { url } = await startMock(context);
    const headers = {
      authorization: SIGNED,
      "content-type": "application/x-amz-json-1.1",
      "x-amz-target": `Logs_20140328.${name}`,
    };
    const [answers, expected] = [[], []];
    for (const [what, input, isValid] of edges(shape)) {
      const { status, text } = await post(url, JSON.stringify(input), { headers });
      answers.push([what, status < 500 && !REFUSED.test(text)]);
      expected.push([what, isValid]);
    }
    expect(answers).toEqual(expected);
    expect(expected.length).toBeGreaterThan(10);
  });
});
