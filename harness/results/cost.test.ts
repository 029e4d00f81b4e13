import { expect, test } from "vitest";
import { costOf } from "./cost.ts";

test("10 TiB of billed bytes cost $5,120, as in AWS's own example", () => {
  const terabytes = (10 * 2 ** 40) / 1e12;
  expect(costOf("cloudwatch-put", 1, null, undefined).total * terabytes).toBeCloseTo(5120);
});
