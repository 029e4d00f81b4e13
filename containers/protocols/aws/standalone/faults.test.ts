import { expect, test } from "vitest";
import { faultShares, spaceEvenly } from "./faults.ts";
import { share } from "./values.ts";

function kinds(flags, count) {
  const next = spaceEvenly(faultShares(flags));
  return Array.from({ length: count }, () => next()?.kind ?? "-");
}

test("faults are evenly spaced, and each kind gets its share", () => {
  expect(kinds({}, 2)).toEqual(["-", "-"]);
  expect(kinds({ throttle: share("25%"), reset: share("0.25") }, 4)).toEqual(["-", "throttle", "-", "reset"]);
  const met = kinds({ throttle: share("10%"), error503: share("0.5%"), slow: 1 }, 1000);
  const counts = ["throttle", "error-503", "slow"].map((kind) => met.filter((each) => each === kind).length);
  expect(counts).toEqual([100, 5, 895]);
});
