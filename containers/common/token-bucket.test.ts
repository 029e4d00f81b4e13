import { expect, test } from "vitest";
import { TokenBucket } from "./token-bucket.ts";

test.each([
  [undefined, [50, 5, 50]],
  [80, [80, 5, 80]],
])("a quota allows its burst (%s) at once, and then its rate", (burst, expected) => {
  const quota = new TokenBucket(50, burst);
  const allowed = (atMs) => Array.from({ length: 100 }, () => quota.take(1, atMs)).filter(Boolean).length;
  expect([0, 100, 60_000].map(allowed)).toEqual(expected);
});
