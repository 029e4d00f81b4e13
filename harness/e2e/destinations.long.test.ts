import { describe, expect, test } from "vitest";
import { engineMissing } from "../runtime/testing/missing.ts";
import { CASES, DESTINATIONS, expectToPass, isOverQuota } from "./destination-cases.ts";
import { skipIfMissing } from "./needs.ts";

test.for(DESTINATIONS)("%s has cases for throughput, limits, an outage and a graceful stop", (destination) => {
  const kinds = ["throughput", "limits_correctness", "outage_correctness", "graceful_stop_correctness"];
  expect(CASES.map(({ name }) => name)).toEqual(expect.arrayContaining(kinds.map((kind) => `${destination}_${kind}`)));
});

describe.concurrent("reference passes", () => {
  const underQuota = CASES.filter((testCase) => !isOverQuota(testCase));
  test.for(underQuota)("$name", (testCase, context) => expectToPass(context, testCase, "process"));

  const inDocker = ["s3_outage_correctness", "kafka_outage_correctness", "kafka_source_restart_correctness"];
  test.for(CASES.filter(({ name }) => inDocker.includes(name)))("$name in Docker", async (testCase, context) => {
    skipIfMissing(context, await engineMissing());
    await expectToPass(context, testCase, "docker");
  });
});
