import { expect, test } from "vitest";
import { STEADY_RATE, shortfallOf } from "./decision.ts";

const STEADY = { verdict: "pass", exceeded: [], params: { rate: STEADY_RATE }, limitedBy: "rate", profile: "publish" };

test.each([
  [{}, undefined],
  [{ params: {}, limitedBy: "subject" }, undefined],
  [{ verdict: "fail" }, "fail"],
  [{ limitedBy: "subject" }, "fell behind"],
  [{ limitedBy: "subject", profile: "quick" }, "too short to tell"],
  [{ hasPending: true, profile: "quick" }, "fell behind"],
])("a steady row with %j shows %s in the place of its figures", (changes, text) => {
  expect(shortfallOf({ ...STEADY, ...changes })).toBe(text);
});
