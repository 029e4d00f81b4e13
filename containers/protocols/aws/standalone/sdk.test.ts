import * as aws from "@aws-sdk/client-cloudwatch-logs";
import { expect, test, vi } from "vitest";
import { eventsOf, messagesOf, sdkFor, startMock, WEB } from "./testing/sdk.ts";

const APP = { logGroupName: "app" };
const ARN = "arn:aws:logs:us-east-1:123456789012:log-group:app";

async function pagesOf(paginator, pick) {
  const pages = [];
  for await (const page of paginator) pages.push(pick(page));
  return pages;
}

test("creates groups and streams, and pages through them by name", async (context) => {
  const { sdk } = await startMock(context);
  for (const name of ["c", "a", "b"]) {
    await sdk.createLogGroup({ logGroupName: `/team/${name}`, tags: { team: name } });
    await sdk.createLogStream({ ...APP, logStreamName: name });
  }
  const paging = { client: sdk, pageSize: 2 };
  const groups = aws.paginateDescribeLogGroups(paging, { logGroupNamePrefix: "/team/" });
  expect(await pagesOf(groups, (page) => page.logGroups.map((group) => group.logGroupName))).toEqual([
    ["/team/a", "/team/b"],
    ["/team/c"],
  ]);
  const streams = (input) =>
    pagesOf(aws.paginateDescribeLogStreams(paging, input), (page) => page.logStreams.map((s) => s.logStreamName));
  expect(await streams({ logGroupIdentifier: ARN })).toEqual([
    ["a", "b"],
    ["c", "web"],
  ]);
  expect(await streams({ ...APP, logStreamNamePrefix: "none" })).toEqual([[]]);
  await sdk.putLogEvents({ ...APP, logStreamName: "b", logEvents: eventsOf(["x"]) });
  expect((await streams({ ...APP, orderBy: "LastEventTime", descending: true })).flat()).toEqual([
    "b",
    "web",
    "c",
    "a",
  ]);

  await sdk.putRetentionPolicy({ ...APP, retentionInDays: 7 });
  expect((await sdk.describeLogGroups({ logGroupIdentifiers: ["app"] })).logGroups).toMatchObject([
    { retentionInDays: 7, arn: `${ARN}:*`, logGroupArn: ARN },
  ]);
});

test("reads back in order of time, forwards and backwards, until the token repeats", async (context) => {
  const { sdk } = await startMock(context);
  const [a, b, c, d, e] = eventsOf(["a", 'b "é"\n', "c", "d 🎉", "e"]);
  await sdk.putLogEvents({ ...WEB, logEvents: [b, d, e] });
  await sdk.putLogEvents({ ...WEB, logEvents: [a, c] });
  const paging = { client: sdk, pageSize: 2, stopOnSameToken: true };
  const forwards = aws.paginateGetLogEvents(paging, { ...WEB, startFromHead: true });
  expect(await pagesOf(forwards, messagesOf)).toEqual([["a", b.message], ["c", d.message], ["e"], []]);

  const newest = await sdk.getLogEvents({ ...WEB, limit: 2 });
  expect(newest.events).toMatchObject([d, e]);
  expect((await sdk.getLogEvents({ ...WEB, nextToken: newest.nextBackwardToken })).events).toMatchObject([a, b, c]);
  await sdk.putLogEvents({ ...WEB, logEvents: [{ ...e, message: "f" }] });
  expect(messagesOf(await sdk.getLogEvents({ ...WEB, nextToken: newest.nextForwardToken }))).toEqual(["f"]);

  const bounds = { startTime: b.timestamp, endTime: d.timestamp };
  expect((await sdk.getLogEvents({ ...WEB, ...bounds })).events).toMatchObject([b, c]);
  expect((await sdk.filterLogEvents({ ...APP, ...bounds })).events).toMatchObject([b, c, d]);
});

test("a page holds 1 MiB at most", async (context) => {
  const { sdk } = await startMock(context);
  const half = "x".repeat(2 ** 19 - 26);
  for (const message of [half, half, "y"]) await sdk.putLogEvents({ ...WEB, logEvents: eventsOf([message]) });
  const pages = aws.paginateFilterLogEvents({ client: sdk }, { ...APP });
  expect(await pagesOf(pages, (page) => page.events.length)).toEqual([2, 1]);
});

test("filters by expectation and phrases, across streams", async (context) => {
  const { sdk } = await startMock(context);
  await sdk.createLogStream({ ...APP, logStreamName: "db" });
  const [full, lower, other] = eventsOf(["ERROR disk full", "error disk full", "full disk: ERROR"]);
  await sdk.putLogEvents({ ...APP, logStreamName: "db", logEvents: [other] });
  await sdk.putLogEvents({ ...WEB, logEvents: [full, lower] });
  const found = async (input) => (await sdk.filterLogEvents({ ...APP, ...input })).events;
  expect(await found({ filterPattern: "ERROR disk" })).toMatchObject([full, { ...other, logStreamName: "db" }]);
  expect(await found({ filterPattern: '"disk full"' })).toMatchObject([full, lower]);
  expect(await found({ logStreamNames: ["db"] })).toMatchObject([other]);
});

test("a deleted stream or group takes its events with it", async (context) => {
  const { sdk } = await startMock(context);
  const deletes = [() => sdk.deleteLogStream(WEB), () => sdk.deleteLogGroup(APP).then(() => sdk.createLogGroup(APP))];
  for (const remove of deletes) {
    await sdk.putLogEvents({ ...WEB, logEvents: eventsOf(["gone"]) });
    await remove();
    await sdk.createLogStream(WEB);
    expect((await sdk.getLogEvents(WEB)).events).toEqual([]);
  }
});

test("over the memory cap the oldest events go, and that is said once", async (context) => {
  const { sdk, said } = await startMock(context, { memoryCap: 35_000 });
  for (const letters of ["ab", "cd", "ef"])
    await sdk.putLogEvents({ ...WEB, logEvents: eventsOf([...letters].map((letter) => letter.repeat(10_000))) });
  expect(
    messagesOf(await sdk.getLogEvents(WEB))
      .map(([letter]) => letter)
      .sort(),
  ).toEqual(["d", "e", "f"]);
  expect(said).toEqual([expect.stringContaining("--memory-cap")]);
});

test("a bearer token works on a new group once it is enabled there", async (context) => {
  const { sdk, url } = await startMock(context, { token: "t", logGroup: undefined });
  await sdk.createLogGroup(APP);
  await sdk.createLogStream(WEB);
  const headers = { authorization: "Bearer t", "content-type": "application/x-ndjson" };
  const write = () =>
    fetch(`${url}/ingest/bulk?logGroup=app&logStream=web`, { method: "POST", headers, body: '{"a":1}' });
  expect((await write()).status).toBe(403);
  await sdk.putBearerTokenAuthentication({ logGroupIdentifier: ARN, bearerTokenAuthenticationEnabled: true });
  expect((await write()).status).toBe(200);
  expect(messagesOf(await sdk.getLogEvents(WEB))).toEqual(['{"a":1}']);
});

test("each refusal raises its exception class", async (context) => {
  const { sdk, said } = await startMock(context);
  const { InvalidParameterException: Invalid, ResourceNotFoundException: NotFound } = aws;
  const put = (logEvents, to = WEB) => ["putLogEvents", { ...to, logEvents }];
  const tags = (count) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`k${i}`, "v"]));
  await sdk.tagResource({ resourceArn: ARN, tags: tags(50) });
  const refusals = [
    ["createLogGroup", APP, aws.ResourceAlreadyExistsException, /^The specified log group already exists$/],
    ["createLogStream", WEB, aws.ResourceAlreadyExistsException, /^The specified log stream already exists$/],
    ["createLogGroup", { logGroupName: "a b" }, Invalid, /'logGroupName' .* regular expression pattern/],
    ["createLogGroup", { logGroupName: "a".repeat(513) }, Invalid, /less than or equal to 512\.$/],
    ["createLogGroup", { logGroupName: "aws/x" }, Invalid, /aws\//],
    ["createLogStream", { ...APP, logStreamName: "a:b" }, Invalid, /pattern: \[\^:\*\]\*$/],
    ["createLogStream", { ...WEB, logGroupName: "no" }, NotFound, /^The specified log group does not exist\.$/],
    ["deleteLogStream", { ...APP, logStreamName: "no" }, NotFound, /^The specified log stream does not exist\.$/],
    ["describeLogGroups", { limit: 51 }, Invalid, /Value '51' at 'limit'/],
    ["describeLogGroups", { logGroupNamePrefix: "a", logGroupNamePattern: "a" }, Invalid, /mutually exclusive/],
    ["describeLogStreams", { ...APP, logGroupIdentifier: ARN }, aws.ValidationException, /mutually exclusive/],
    ["putRetentionPolicy", { ...APP, retentionInDays: 2 }, Invalid, /^Invalid retention value\. .*3653\]$/],
    ["tagResource", { resourceArn: ARN, tags: { more: "" } }, aws.TooManyTagsException, /50/],
    ["getLogEvents", { ...WEB, nextToken: "x" }, Invalid, /^The specified nextToken is invalid\.$/],
    ...["%a%", "[a, b]", '"open'].map((filterPattern) => {
      return ["filterLogEvents", { ...APP, filterPattern }, Invalid, /cannot filter by/];
    }),
    ["describeQueries", {}, aws.CloudWatchLogsServiceException, /does not support DescribeQueries/],
    [...put(eventsOf([""])), Invalid, /logEvents\.1\.member\.message/],
    [...put(eventsOf(["a", "b"]).reverse()), Invalid, /chronological order/],
    [...put(eventsOf(["x".repeat(2 ** 20)])), Invalid, /^Log event too large/],
    [...put(eventsOf(["a"]), { ...APP, logStreamName: "no" }), NotFound, /log stream does not exist/],
  ];
  for (const [call, input, Exception, message] of refusals) {
    const error = await sdk[call](input).catch((thrown) => thrown);
    expect(error, `${call} ${message}`).toBeInstanceOf(Exception);
    expect(error.message).toMatch(message);
  }
  expect(said).toHaveLength(refusals.length);
});

test.for([
  ["throttle", "ThrottlingException", 400],
  ["error500", "InternalFailure", 500],
  ["error503", "ServiceUnavailableException", 503],
])("--%s at 50%% raises %s on every second write", async ([flag, name, httpStatusCode], context) => {
  const { sdk } = await startMock(context, { [flag]: 500_000 });
  await sdk.putLogEvents({ ...WEB, logEvents: eventsOf(["kept"]) });
  const second = sdk.putLogEvents({ ...WEB, logEvents: eventsOf(["refused"]) });
  await expect(second).rejects.toMatchObject({ name, $metadata: { httpStatusCode } });
  expect(messagesOf(await sdk.getLogEvents(WEB))).toEqual(["kept"]);
});

test("--rate-limit throttles the write past it, until the next second", async (context) => {
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now());
  context.onTestFinished(() => clock.mockRestore());
  const { sdk } = await startMock(context, { rateLimit: 2 });
  const write = (message) => sdk.putLogEvents({ ...WEB, logEvents: eventsOf([message]) });
  await write("a");
  await write("b");
  await expect(write("c")).rejects.toMatchObject({ name: "ThrottlingException" });
  clock.mockReturnValue(Date.now() + 1000);
  await write("d");
  expect(messagesOf(await sdk.getLogEvents(WEB))).toEqual(["a", "b", "d"]);
});

test("--event-limit replaces the limit on one event", async (context) => {
  const { sdk } = await startMock(context, { eventLimit: 2 ** 18 });
  const write = (bytes) => sdk.putLogEvents({ ...WEB, logEvents: eventsOf(["x".repeat(bytes - 26)]) });
  await write(2 ** 18);
  await expect(write(2 ** 18 + 1)).rejects.toThrow("262145 bytes exceeds limit of 262144");
});

test("STS names the account of the groups' ARNs, and refuses its other calls in XML", async (context) => {
  const { url, said } = await startMock(context);
  const ask = (Action) => fetch(url, { method: "POST", body: new URLSearchParams({ Action, Version: "2011-06-15" }) });
  expect(await (await ask("GetCallerIdentity")).text()).toContain(`<Account>${ARN.split(":")[4]}</Account>`);
  const refused = await ask("AssumeRole");
  expect([refused.status, await refused.text()]).toEqual([400, expect.stringContaining("<Code>InvalidAction<")]);
  expect(said).toEqual([expect.stringContaining("refused AssumeRole (unknownCall)")]);
});

test("FilterLogEvents pages backwards, and a token keeps its direction", async (context) => {
  const { sdk } = await startMock(context);
  await sdk.putLogEvents({ ...WEB, logEvents: eventsOf([..."abcde"]) });
  const input = { ...APP, startFromHead: false, startTime: Date.UTC(2024, 0, 1), limit: 2 };
  const first = await sdk.filterLogEvents(input);
  const rest = await sdk.filterLogEvents({ ...APP, startFromHead: true, nextToken: first.nextToken });
  expect([messagesOf(first), messagesOf(rest), rest.nextToken]).toEqual([[..."ed"], [..."cba"], undefined]);
  await expect(sdk.filterLogEvents({ ...input, startTime: input.startTime - 1 })).rejects.toThrow(/January 1, 2024/);
});

test("tags are read and removed, by ARN or by name", async (context) => {
  const { sdk } = await startMock(context, { logGroup: undefined });
  await sdk.createLogGroup({ ...APP, tags: { a: "1", b: "2" } });
  await sdk.tagResource({ resourceArn: ARN, tags: { b: "3", c: "" } });
  await sdk.untagResource({ resourceArn: ARN, tagKeys: ["a", "absent"] });
  expect((await sdk.listTagsLogGroup(APP)).tags).toEqual({ b: "3", c: "" });
  await sdk.tagLogGroup({ ...APP, tags: { d: "4" } });
  await sdk.untagLogGroup({ ...APP, tags: ["b", "c"] });
  expect((await sdk.listTagsForResource({ resourceArn: ARN })).tags).toEqual({ d: "4" });
  await expect(sdk.listTagsForResource({ resourceArn: `${ARN}:*` })).rejects.toThrow(/pattern/);
});

test("a protected group and its streams stay until the protection is off", async (context) => {
  const { sdk } = await startMock(context, { logGroup: undefined });
  await sdk.createLogGroup({ ...APP, deletionProtectionEnabled: true, logGroupClass: "ESSENTIALS" });
  await sdk.createLogStream(WEB);
  const { logGroups } = await sdk.describeLogGroups({ logGroupClass: "INFREQUENT_ACCESS" });
  expect(logGroups).toMatchObject([{ deletionProtectionEnabled: true, logGroupClass: "ESSENTIALS" }]);
  await expect(sdk.deleteLogStream(WEB)).rejects.toThrow(aws.ValidationException);
  await expect(sdk.deleteLogGroup(APP)).rejects.toThrow(aws.ValidationException);
  await sdk.putLogGroupDeletionProtection({ logGroupIdentifier: "app", deletionProtectionEnabled: false });
  await sdk.deleteLogGroup(APP);
  expect((await sdk.describeLogGroups({})).logGroups).toEqual([]);
});

test.for([
  ["eu-west-3", "aws"],
  ["cn-north-1", "aws-cn"],
  ["eusc-de-east-1", "aws-eusc"],
  ["us-isob-east-1", "aws-iso-b"],
])("a caller in %s gets ARNs of %s, and can use them", async ([region, partition], context) => {
  const { url } = await startMock(context);
  const sdk = sdkFor(context, url, { region });
  const arn = `arn:${partition}:logs:${region}:123456789012:log-group:app`;
  expect((await sdk.describeLogGroups({})).logGroups).toMatchObject([{ arn: `${arn}:*`, logGroupArn: arn }]);
  const { logStreams } = await sdk.describeLogStreams({ logGroupIdentifier: arn });
  expect(logStreams).toMatchObject([{ arn: `${arn}:log-stream:web` }]);
  const headers = { authorization: `AWS4-HMAC-SHA256 Credential=k/20260101/${region}/sts/aws4_request` };
  const identity = await fetch(`${url}/?Action=GetCallerIdentity`, { headers });
  expect(await identity.text()).toContain(`arn:${partition}:iam::123456789012:root`);
});
