import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { request } from "undici";
import { expect, test } from "vitest";
import { streamChannel } from "../../containers/common/channel.ts";
import { range } from "../../containers/common/testing/property.ts";
import { testEvents } from "../../containers/events/testing/events.ts";
import { NAMES as DESTINATION } from "../../containers/protocols/cloudwatch/destination.ts";
import { helpersDir } from "../paths.ts";
import { WAITS } from "../waits.ts";
import { runCli } from "./cli.ts";

const workers = Math.min(availableParallelism() + 1, 17);
const { spec: payload, event } = testEvents();

/** `outputs` is the kind of the only one, or a list. */
async function startReceiver(context, outputs) {
  const child = spawn(process.execPath, [join(helpersDir, "receiver.mjs")], { stdio: ["pipe", "pipe", "ignore"] });
  context.onTestFinished(() => child.kill());
  const receiver = streamChannel(child.stdout, child.stdin);
  receiver.answer({ progress() {} });
  const { ports } = await receiver.call("configure", {
    host: "127.0.0.1",
    inputs: [{ source: "tcp", lanes: 1 }],
    outputs: (Array.isArray(outputs) ? outputs : [{ sink: outputs }]).map((own) => ({
      name: "main",
      port: 0,
      tls: false,
      hosts: [],
      ...own,
    })),
    payload,
    serviceTimeMs: 0,
    reportMs: WAITS.pollMs,
    workers,
  });
  return { child, receiver, port: ports[0] };
}

test.concurrent("one port serves two destinations by host name, each with its own ledger and outage", async (context) => {
  const free = createServer().listen(0, "127.0.0.1");
  await once(free, "listening");
  const { port } = free.address();
  await once(free.close(), "close");
  const { receiver } = await startReceiver(context, [
    { name: "cloud", sink: "cloudwatch-ndjson", port, hosts: ["cloud.example"] },
    { name: "plain", sink: "http", port, hosts: ["plain.example"] },
  ]);
  const names = { "x-aws-log-group": DESTINATION.group, "x-aws-log-stream": DESTINATION.stream };
  const post = (host, number) =>
    request(`http://127.0.0.1:${port}/ingest/bulk`, {
      method: "POST",
      headers: { host, ...names, authorization: `Bearer ${DESTINATION.token}`, "content-type": "application/json" },
      body: JSON.stringify({ message: event(0, number) }),
      reset: true,
    }).then(
      ({ statusCode, body }) => body.dump().then(() => statusCode),
      () => "reset",
    );

  expect([await post("cloud.example", 0), await post("plain.example:80", 0)]).toEqual([200, 200]);
  await receiver.call("takeDown", { output: "cloud" });
  expect([await post("cloud.example", 1), await post("plain.example", 1)]).toEqual(["reset", 200]);
  await receiver.call("bringUp");
  expect(await post("cloud.example", 2)).toBe(200);
  const { outputs, examples } = await receiver.call("ledgerReport", [{ confirmed: 3, written: 3 }]);
  expect(outputs.map(({ balance }) => [balance.delivered, balance.duplicated])).toEqual([
    [2, 0],
    [2, 0],
  ]);
  expect(examples.map(({ what }) => what)).toEqual(["cloud: lane 0, event 1", "plain: lane 0, event 2"]);
});

test.concurrent("the ledger merges exactly over more workers than cores", async (context) => {
  const { receiver, port } = await startReceiver(context, "tcp");
  // Each connection goes to the next worker, and repeats the last 10 events of the one before.
  for (const index of range(0, 2 * workers)) {
    const numbers = range(index * 1000, 1010).filter((number) => number !== 500);
    const lines = numbers.map((number) => `${event(0, number).slice(0, number === 1500 ? -1 : undefined)}\n`);
    await once(connect(port, "127.0.0.1").end(lines.join("")).resume(), "close");
  }
  const sent = 2 * workers * 1000 + 10;
  const { balance, requests } = await receiver.call("ledgerReport", [{ confirmed: sent, written: sent }]);
  const duplicated = (2 * workers - 1) * 10;
  expect(balance).toMatchObject({ sent, delivered: sent - 2, corrupted: 1, missing: 1, duplicated, reordered: 0 });
  expect(requests).toBeNull();
  expect((await receiver.call("usage")).busySeconds).toHaveLength(workers + 1);
});

test.concurrent("workers share the mock's streams and its faults", async (context) => {
  const { receiver, port } = await startReceiver(context, "cloudwatch-put");
  const authorization = `AWS4-HMAC-SHA256 Credential=k/20260101/us-east-1/logs/aws4_request, SignedHeaders=host, Signature=${"0".repeat(64)}`;
  const call = async (name, input) => {
    const headers = {
      authorization,
      "content-type": "application/x-amz-json-1.1",
      "x-amz-target": `Logs_20140328.${name}`,
    };
    const body = JSON.stringify({ logGroupName: DESTINATION.group, logStreamName: "new", ...input });
    const answer = await request(`http://127.0.0.1:${port}/`, { method: "POST", headers, body, reset: true });
    return JSON.parse((await answer.body.text()) || "{}").__type ?? "ok";
  };
  const put = () => call("PutLogEvents", { logEvents: [{ timestamp: Date.now(), message: event(0, 0) }] });

  expect(await put()).toBe("ResourceNotFoundException");
  expect(await call("CreateLogStream")).toBe("ok");
  expect(await call("CreateLogStream")).toBe("ResourceAlreadyExistsException");
  const met = receiver.call("inject", { fault: { kind: "throttle" }, requests: 2 });
  await receiver.call("usage");
  const answers = await Promise.all(range(0, workers + 2).map(put));
  await met;
  expect(answers.toSorted()).toEqual(["ThrottlingException", "ThrottlingException", ...Array(workers).fill("ok")]);
});

test.concurrent.skipIf(process.platform !== "linux")("a receiver that loses a worker ends", async (context) => {
  const { child } = await startReceiver(context, "tcp");
  const [worker] = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").split(" ");
  process.kill(Number(worker), "SIGKILL");
  expect(await once(child, "exit")).toEqual([1, null]);
});

test.concurrent("a trial with many workers accounts for every event", async (context) => {
  const flags = `--set parallel=8 --set lanes=5 --workers 3 --warmup 200ms --duration 1s --runtime process --json`;
  const { rows, stderr } = await runCli(context, `run --case ndjson_throughput --subject reference ${flags}`);
  const [{ verdict, events, harness, requests }] = rows[0].runs;
  expect(verdict, stderr).toBe("pass");
  expect(events.delivered).toBe(events.sent);
  expect(events.sent).toBeGreaterThan(1000);
  expect(requests.maxInFlight).toBeLessThanOrEqual(8);
  expect(harness).toMatchObject({ generator: { workers: 3 }, receiver: { workers: 3 } });
});
