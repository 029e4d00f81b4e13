import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, range, upTo } from "../common/testing/property.ts";
import { Repeats } from "./repeats.ts";

test("a copy is explained only by a doubt about that very event, as in a plain count for each", () => {
  const action = fc.tuple(fc.constantFrom("allow", "unanswered", "duplicated"), upTo(1), upTo(40), upTo(15));
  forAll(fc.array(action, { maxLength: 15 }), (actions) => {
    const repeats = new Repeats();
    const model = new Map();
    let explained = 0;
    for (const [what, lane, first, count] of actions) {
      repeats[what](lane, first, count);
      for (const number of range(first, count)) {
        const event = model.get(`${lane}:${number}`) ?? { allowed: 0, unexplained: 0 };
        model.set(`${lane}:${number}`, event);
        const [uses, adds] = what === "duplicated" ? ["allowed", "unexplained"] : ["unexplained", "allowed"];
        const isMatched = what !== "allow" && event[uses] > 0;
        event[isMatched ? uses : adds] += isMatched ? -1 : 1;
        explained += Number(isMatched);
      }
    }
    expect(repeats.explained).toBe(explained);
  });
});
