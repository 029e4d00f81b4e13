import { expect, test } from "vitest";
import { errorTypeOf } from "../../aws/errors.ts";
import { ACCOUNT_LIMITS, Account } from "../account.ts";
import { callApi } from "./call.ts";

const WEB = { logGroupName: "app", logStreamName: "web" };
const newAccount = () => new Account({ group: "app", stream: "web", token: "t" });
function errorOf(call) {
  try {
    call();
  } catch (refusal) {
    return errorTypeOf(refusal);
  }
}

test("a replica that is restored through JSON answers as the original does", () => {
  const [account, replica] = [newAccount(), new Account({ group: "stale" })];
  callApi(account, undefined, "PutRetentionPolicy", { ...WEB, retentionInDays: 3 });
  replica.restore(JSON.parse(JSON.stringify(account.snapshot())));
  for (const name of ["DescribeLogGroups", "DescribeLogStreams"])
    expect(callApi(replica, undefined, name, WEB)).toEqual(callApi(account, undefined, name, WEB));
  expect(replica.groups.get("app")).toMatchObject({ retentionDays: 3, bearerEnabled: true });
});

test("groups and streams are bounded", () => {
  const account = newAccount();
  const { streams } = account.groups.get("app");
  while (account.groups.size < ACCOUNT_LIMITS.groups - 1) account.addGroup(`g${account.groups.size}`, {});
  while (streams.size < ACCOUNT_LIMITS.streams - 1) streams.set(`s${streams.size}`, { createdAtMs: 0 });
  for (const [name, member] of [
    ["CreateLogGroup", "logGroupName"],
    ["CreateLogStream", "logStreamName"],
  ]) {
    const create = (value) => callApi(account, undefined, name, { ...WEB, [member]: value });
    create("n".repeat(512));
    expect(errorOf(() => create("one-more"))).toBe("LimitExceededException");
  }
});

test.for([
  ["CreateLogGroup", { logGroupName: 5 }, "SerializationException"],
  ["CreateLogGroup", {}, "InvalidParameterException"],
  ["DescribeLogGroups", { nextToken: "x" }, "InvalidParameterException"],
  ["constructor", {}, "UnknownOperationException"],
  ["GetLogEvents", WEB, "InvalidOperationException"],
])("without a store, %s with %j is a %s", ([name, input, type]) => {
  expect(errorOf(() => callApi(newAccount(), undefined, name, input))).toBe(type);
});
