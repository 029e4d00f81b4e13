import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { parse } from "yaml";
import { post, ROUTES, SIGNED } from "../../containers/protocols/cloudwatch/testing/mock.ts";
import { field, logs, toJson } from "../../containers/protocols/otlp/testing/requests.ts";
import { folderWith } from "../catalog/testing/files.ts";
import { packageDir } from "../paths.ts";
import { connect } from "../runtime/docker/engine.ts";
import { baseImage, helperImage } from "../runtime/docker/helper-image.ts";
import { quiet } from "../runtime/testing/quiet.ts";
import { skipIfMissing } from "./needs.ts";

const NETNS = process.env.WEIR_TEST_LOAD_NETNS;
const LARGE = 15_000_000;
const PROTOBUF = "application/x-protobuf";
const times = (count, bytes) => Buffer.alloc(count * Buffer.byteLength(bytes), bytes);
const inRecord = (...parts) => field(1, field(2, field(2, ...parts)));
const inJsonRecord = (members) => `{"resourceLogs":[{"scopeLogs":[{"logRecords":[{${members}}]}]}]}`;
const manyKeys = (count) => Array.from({ length: count }, (_, i) => `"${i.toString(36)}_":0`);

const HEAVY = {
  "2 million empty attributes": () => ["otlp", inRecord(times(2_000_000, field(6))), PROTOBUF],
  "an array of empty values": () => ["otlp", inRecord(field(5, field(5, times(600_000, field(1))))), PROTOBUF],
  "a long severity": () => ["otlp", inRecord(field(3, times(LARGE, "x"))), PROTOBUF],
  "a body that is not UTF-8": () => ["otlp", inRecord(field(5, field(1, Buffer.alloc(LARGE, 255)))), PROTOBUF],
  "a long severity in JSON": () => ["otlp", toJson(logs([{ severityText: `€${"x".repeat(LARGE)}` }]))],
  "a long id": () => ["otlp", toJson(logs([{ traceId: "0".repeat(LARGE) }]))],
  "empty attributes in JSON": () => ["otlp", inJsonRecord(`"attributes":[${times(690_000 / 2, "{},")}{}]`)],
  "many numbers": () => ["otlp", inJsonRecord(`"other":[${times(LARGE / 2, "0,")}0]`)],
  "many keys": () => ["otlp", inJsonRecord(`${manyKeys(650_000)},"severityText":"${"x".repeat(2 ** 21)}"`)],
  "a long message": () => [
    "put",
    `{"logGroupName":"g","logStreamName":"s","logEvents":[{"timestamp":1,"message":"€${"x".repeat(LARGE)}"}]}`,
  ],
  "a long name": () => ["put", `{"logGroupName":"g","logStreamName":"€${"x".repeat(LARGE)}","logEvents":[]}`],
  "broken JSON": () => ["put", `{"logEvents":[${times(LARGE / 2, "0,")}`],
  "many lines": () => ["ndjson", times(LARGE / 2, "0\n")],
  "many batches": () => ["hlc", times(100_000, `{"event":[${Array(10).fill('{"event":0}')}]}`)],
};

test("in 256 MB the mock starts, refuses each heavy request, and goes on", async (context) => {
  skipIfMissing(context, NETNS ? undefined : "the engine's namespace is unknown. Run the tests under .ci/with-engines");
  const engine = await connect();
  const compose = parse(readFileSync(join(packageDir, "docker-compose.base.yml"), "utf8"), { merge: true });
  const container = await engine.docker.createContainer({
    Image: await helperImage(engine, await baseImage(engine, quiet), quiet),
    Entrypoint: compose.services.receiver.entrypoint,
    Cmd: "--port 0 --log-group group --log-stream stream".split(" "),
    HostConfig: { NetworkMode: "host", Memory: 256e6, MemorySwap: 256e6 },
  });
  context.onTestFinished(() => container.remove({ force: true }));
  await container.start();
  const log = async () => String(await container.logs({ stdout: true, stderr: true }));
  const url = await vi.waitFor(async () => /listening on (\S+)/.exec(await log())[1], { timeout: 30_000 });

  // The engine's loopback is in a network namespace of its own.
  const socketPath = join(folderWith({}, context.onTestFinished), "mock.sock");
  const relay = `net.createServer((near) => stream.pipeline(near, net.connect(${new URL(url).port}, "127.0.0.1"), near, () => {})).listen(process.argv[1])`;
  const child = spawn("nsenter", [`--net=/run/netns/${NETNS}`, process.execPath, "-e", relay, socketPath]);
  context.onTestFinished(() => void child.kill());
  await vi.waitUntil(() => existsSync(socketPath), { timeout: 30_000 });

  async function send(endpoint, body, type = ROUTES[endpoint].headers["content-type"]) {
    const { path, headers } = ROUTES[endpoint];
    const all = { ...headers, authorization: SIGNED, "content-type": type, "content-encoding": "gzip" };
    return (await post(url + path, gzipSync(body, { level: 1 }), { headers: all, socketPath })).status;
  }
  const full = times(4, `"${"x".repeat(250_000)}"\n`);
  for (let i = 0; i < 40; i++) expect(await send("ndjson", full)).toBe(200);
  for (const [name, make] of Object.entries(HEAVY)) {
    const request = make();
    expect([await send(...request).catch(String), await send(...request).catch(String)], name).toEqual([400, 400]);
  }
  expect(await send("otlp", inRecord(times(131_000, field(6))), PROTOBUF)).toBe(200);
  expect(await log()).toContain("the oldest now go");
});
