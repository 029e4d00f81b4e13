import { expect, test } from "vitest";
import { post, startMock as startTrialMock } from "../../cloudwatch/testing/mock.ts";
import { eventsOf, messagesOf, startMock, WEB } from "./testing/sdk.ts";

const EMPTY = { events: 0, records: 0, objects: 0, requests: 0, billedBytes: 0, violations: {}, refusals: {} };

async function start(context, flags) {
  const mock = await startMock(context, flags);
  const control = (name, body = "", options = {}) => post(`${mock.url}/_weir/${name}`, body, options);
  const report = async () => (await control("report", "", { method: "GET" })).json;
  const put = (logEvents = eventsOf(["é"])) =>
    mock.sdk.putLogEvents({ ...WEB, logEvents }).then(
      () => "ok",
      (error) => error.code ?? error.name,
    );
  return { ...mock, control, report, put };
}

test("the report tells broken limits from other refusals, and a reset undoes everything", async (context) => {
  const { sdk, control, report, put } = await start(context);
  await control("faults", { do: "error-503", requests: 1 });
  await put();
  await put([...eventsOf(["old"], 1), ...eventsOf(["é"])]);
  await put(eventsOf(["a", "b"]).reverse());
  expect(await report()).toEqual({
    ...EMPTY,
    events: 1,
    requests: 3,
    billedBytes: 28,
    violations: { tooOld: 1, order: 1 },
    refusals: { "error-503": 1 },
  });

  await sdk.createLogGroup({ logGroupName: "other" });
  await control("faults", [{ do: "sink-down" }, { do: "throttle", for: "1h" }]);
  await control("reset");
  expect([await report(), messagesOf(await sdk.getLogEvents(WEB)), await put()]).toEqual([EMPTY, [], "ok"]);
  expect((await sdk.describeLogGroups({})).logGroups).toMatchObject([{ logGroupName: "app" }]);
});

test("steps take their turns", async (context) => {
  const { sdk, control, put } = await start(context);
  await control("faults", { do: "throttle", requests: 2 });
  await control("faults", [{ do: "reset" }, { do: "sink-down" }]);
  expect([await put(), await put(), await put(), await put()]).toEqual([
    "ThrottlingException",
    "ThrottlingException",
    "ECONNRESET",
    "ECONNRESET",
  ]);
  expect((await control("health", "", { method: "GET" })).status).toBe(200);
  await control("faults", { do: "sink-up" });
  expect(messagesOf(await sdk.getLogEvents(WEB))).toEqual(["é"]);
  await control("faults", [{ do: "delete-stream" }, { do: "error-500", call: "CreateLogStream" }]);
  expect(await put()).toBe("ResourceNotFoundException");
  await expect(sdk.createLogStream(WEB)).rejects.toThrow(/internal error/);
  await sdk.createLogStream(WEB);
  expect(await put()).toBe("ok");
});

test("a write that is held over a reset is not stored after it", async (context) => {
  const { control, report, put } = await start(context, { serviceTime: 1000 });
  const held = put();
  await expect.poll(report).toMatchObject({ requests: 1 });
  await control("reset");
  expect([await held, await report()]).toEqual(["ok", EMPTY]);
});

test.for([
  ["{", /not JSON/],
  [[{ do: "throttle" }, { do: "restart" }], /"restart".*has the steps throttle/],
  [{}, /"do" is missing/],
  [{ do: "throttle", request: 2 }, /does not read "request"/],
  [{ do: "throttle", requests: 0 }, /^requests: /],
  [{ do: "slow", delay: 5 }, /^delay: /],
])("the step %j is refused, and nothing happens", async ([step, message], context) => {
  const { control, put } = await start(context);
  expect(await control("faults", step)).toMatchObject({
    status: 400,
    json: { message: expect.stringMatching(message) },
  });
  expect(await put()).toBe("ok");
});

test.for([
  [{ origin: "http://localhost:3000" }, 403],
  [{ origin: "null" }, 403],
  [{ "sec-fetch-site": "cross-site" }, 403],
  [{ host: "rebound.example:4599" }, 403],
  [{ host: "receiver:4599" }, 200],
  [{ host: "[::1]:4599" }, 200],
  [{ host: "host.docker.internal", "sec-fetch-mode": "cors" }, 200],
])("with the headers %j a control answers %i", async ([headers, status], context) => {
  const { control, report, put } = await start(context);
  await put();
  expect((await control("report", "", { method: "GET", headers })).status).toBe(status);
  expect((await control("reset", "", { headers })).status).toBe(status);
  expect((await control("reset", "", { method: "GET" })).status).toBe(405);
  expect((await report()).events).toBe(status === 200 ? 0 : 1);
});

test("the mock of a trial has no controls", async () => {
  expect((await post(`${(await startTrialMock()).url}/_weir/reset`, "")).status).toBe(404);
});
