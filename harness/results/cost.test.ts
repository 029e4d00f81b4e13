import { expect, test } from "vitest";
import { costOf } from "./cost.ts";

test("10 TiB of billed bytes cost $5,120, as in AWS's own example", () => {
  const terabytes = (10 * 2 ** 40) / 1e12;
  expect(costOf("cloudwatch-put", { billedRatio: 1 }).total * terabytes).toBeCloseTo(5120);
});

test("a request of S3 for each megabyte costs $5 a terabyte, beside its storage", () => {
  const at = (unitsPerTerabyte) => costOf("s3", { billedRatio: 1, unitsPerTerabyte }).total;
  expect(at(1e6) - at(0)).toBeCloseTo(5);
  expect(at(null)).toBeNull();
});
