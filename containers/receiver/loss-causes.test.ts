import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, range, upTo } from "../common/testing/property.ts";
import { Ledger } from "../events/ledger.ts";
import { LossCauses } from "./loss-causes.ts";

test("each missing event has the last cause that was recorded, as in a plain map", () => {
  const action = fc.tuple(fc.constantFrom("arrive", "a", "b", "stop"), upTo(80), upTo(20));
  forAll(fc.array(action, { maxLength: 20 }), (actions) => {
    const ledger = new Ledger();
    const causes = new LossCauses(ledger);
    const model = new Map();
    for (const [what, first, count] of actions) {
      if (what === "arrive") {
        ledger.intact(0, first, count, 0);
        causes.forget(0, first, count);
      } else causes[what === "stop" ? "recordIfUnknown" : "record"](what, 0, first, count);
      for (const number of range(first, count)) {
        if (what === "stop" ? !model.has(number) : model.get(number) !== "arrive") model.set(number, what);
      }
    }
    const expected = range(0, 100).map((number) => (model.get(number) === "arrive" ? undefined : model.get(number)));
    expect(range(0, 100).map((number) => causes.causeOf(0, number))).toEqual(expected);
    expect(causes.counts([50]).a ?? 0).toBe(expected.slice(0, 50).filter((cause) => cause === "a").length);
  });
});
