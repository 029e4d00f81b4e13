import { expect, test } from "vitest";
import { NAMES } from "./destination.ts";
import { share } from "./sink.ts";

test("in a trial, CreateLogStream is throttled past its quota", async () => {
  const call = share({}, { publish: async () => {} });
  const create = (index) =>
    call({ name: "CreateLogStream", input: { logGroupName: NAMES.group, logStreamName: `${index}` } });
  const outcomes = await Promise.all(Array.from({ length: 300 }, (_, index) => create(index)));
  expect(outcomes.slice(0, 50).filter(({ refusal }) => refusal)).toEqual([]);
  expect(outcomes.find(({ refusal }) => refusal).refusal).toMatchObject({ status: 400, type: "ThrottlingException" });
});

test("deleting a log group withdraws what each of its streams held", async () => {
  const withdrawn = [];
  const context = { publish: async () => {}, withdraw: async (places) => withdrawn.push(...places) };
  const call = share({}, context);
  await call({ name: "CreateLogStream", input: { logGroupName: NAMES.group, logStreamName: "t" } });
  await call({ name: "DeleteRetentionPolicy", input: { logGroupName: NAMES.group } });
  expect(withdrawn).toEqual([]);
  await call({ name: "DeleteLogGroup", input: { logGroupName: NAMES.group } });
  expect(withdrawn).toEqual(["weir:events", "weir:t"]);
});
