import { expect } from "vitest";
import { loadCatalog } from "../catalog/catalog.ts";
import { kafkaMissing } from "../runtime/testing/missing.ts";
import { skipIfMissing } from "./needs.ts";
import { runCase } from "./one-case.ts";

export const DESTINATIONS = ["firehose", "kinesis", "s3", "opensearch", "kafka", "loki", "splunk_hec"];
export const CASES = loadCatalog().cases.filter(({ name }) => DESTINATIONS.some((each) => name.startsWith(`${each}_`)));
export const isOverQuota = ({ name }) => name.includes("_quota_");
const some = expect.toSatisfy((count) => count > 0);

/** What shows that a case met what it is about. */
const EVIDENCE = [
  [/_oversize_events_/, { events: { excluded: some } }],
  [/_quota_/, { notes: { overQuota: some } }],
  [/_too_large_/, { notes: { requestTooLarge: some } }],
  [/_empty_messages_/, { events: { excluded: some } }],
  [/^kafka_/, { harness: { server: { cpuSeconds: some } } }],
];

export async function expectToPass(context, { name, timeline = [], events }, runtime) {
  if (name.startsWith("kafka_")) skipIfMissing(context, await kafkaMissing());
  // Long enough for the whole mix of events, and to use up a quota's burst.
  const flags = events || isOverQuota({ name }) ? ["--duration", "3s"] : [];
  const { status, said, run } = await runCase(context, name, { runtime, flags });
  expect([run.verdict, status], said).toEqual(["pass", 0]);
  expect(run).toMatchObject({ events: { delivered: some, lost: 0 }, violations: {} });
  expect(run.timeline).toMatchObject(timeline.map((step) => ({ step: step.do, confirmed: true })));
  for (const [, evidence] of EVIDENCE.filter(([names]) => names.test(name))) expect(run).toMatchObject(evidence);
}
