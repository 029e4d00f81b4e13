import { test } from "vitest";
import { CASES, expectToPass, isOverQuota } from "./destination-cases.ts";

// On a busy host, `reference` may be too slow to exceed a quota.
test.for(CASES.filter(isOverQuota))("reference passes $name", (testCase, context) =>
  expectToPass(context, testCase, "process"),
);
