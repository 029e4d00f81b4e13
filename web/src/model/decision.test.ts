import { expect, test } from "vitest";
import { peakRowsOf, STEADY_RATE, shortfallOf } from "./decision.ts";

const STEADY = { verdict: "pass", exceeded: [], params: { rate: STEADY_RATE }, limitedBy: "rate", profile: "publish" };

test.each([
  [{}, undefined],
  [{ params: {}, limitedBy: "subject" }, undefined],
  [{ verdict: "fail" }, "fail"],
  [{ limitedBy: "subject" }, "fell behind"],
  [{ limitedBy: "subject", profile: "quick" }, "too short to tell"],
  [{ exceeded: ["parallel"] }, "exceeded its settings"],
  [{ hasPending: true, profile: "quick" }, "fell behind"],
])("a steady row with %j shows %s in the place of its figures", (changes, text) => {
  expect(shortfallOf({ ...STEADY, ...changes })).toBe(text);
});

test("a row with a service time is the peak only on a path that has no other", () => {
  const [atOnce, held, paced] = [{}, { serviceTimeMs: 20 }, { rate: STEADY_RATE }].map((params) => ({ params }));
  expect(peakRowsOf([atOnce, held, paced])).toEqual([atOnce]);
  expect(peakRowsOf([held, paced])).toEqual([held]);
});
