import { describe, expect, test } from "vitest";
import { loadCatalog } from "../catalog/catalog.ts";
import { engineMissing, kafkaMissing } from "../runtime/testing/missing.ts";
import { skipIfMissing } from "./needs.ts";
import { runCase } from "./one-case.ts";

const DESTINATIONS = ["firehose", "kinesis", "s3", "opensearch", "kafka", "loki", "splunk_hec"];
const CASES = loadCatalog().cases.filter(({ name }) => DESTINATIONS.some((each) => name.startsWith(`${each}_`)));
const some = expect.toSatisfy((count) => count > 0);

/** What shows that a case met what it is about. */
const EVIDENCE = [
  [/_oversize_events_/, { events: { excluded: some } }],
  [/_quota_/, { notes: { overQuota: some } }],
  [/_too_large_/, { notes: { requestTooLarge: some } }],
  [/_empty_messages_/, { events: { excluded: some } }],
  [/^kafka_/, { harness: { server: { cpuSeconds: some } } }],
];

async function expectToPass(context, { name, timeline = [], events }, runtime) {
  if (name.startsWith("kafka_")) skipIfMissing(context, await kafkaMissing());
  // Long enough for the whole mix of events, and to use up a quota's burst.
  const flags = events || name.includes("_quota_") ? ["--duration", "3s"] : [];
  const { status, said, run } = await runCase(context, name, { runtime, flags });
  expect([run.verdict, status], said).toEqual(["pass", 0]);
  expect(run).toMatchObject({ events: { delivered: some, lost: 0 }, violations: {} });
  expect(run.timeline).toMatchObject(timeline.map((step) => ({ step: step.do, confirmed: true })));
  for (const [, evidence] of EVIDENCE.filter(([names]) => names.test(name))) expect(run).toMatchObject(evidence);
}

test.for(DESTINATIONS)("%s has cases for throughput, limits, an outage and a graceful stop", (destination) => {
  const kinds = ["throughput", "limits_correctness", "outage_correctness", "graceful_stop_correctness"];
  expect(CASES.map(({ name }) => name)).toEqual(expect.arrayContaining(kinds.map((kind) => `${destination}_${kind}`)));
});

describe.concurrent("reference passes", () => {
  test.for(CASES)("$name", (testCase, context) => expectToPass(context, testCase, "process"));

  const inDocker = ["s3_outage_correctness", "kafka_outage_correctness", "kafka_source_restart_correctness"];
  test.for(CASES.filter(({ name }) => inDocker.includes(name)))("$name in Docker", async (testCase, context) => {
    skipIfMissing(context, await engineMissing());
    await expectToPass(context, testCase, "docker");
  });
});
