import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Agent } from "node:https";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { parse } from "yaml";
import { eventsOf, messagesOf, sdkFor, WEB } from "../../containers/protocols/aws/standalone/testing/sdk.ts";
import { folderWith } from "../catalog/testing/files.ts";
import { packageDir } from "../paths.ts";
import { serviceOptions } from "../runtime/docker/compose.ts";
import { connect } from "../runtime/docker/engine.ts";
import { baseImage, helperImage } from "../runtime/docker/helper-image.ts";
import { engineMissing } from "../runtime/testing/missing.ts";
import { quiet } from "../runtime/testing/quiet.ts";
import { runCli } from "./cli.ts";
import { skipIfMissing } from "./needs.ts";

const PATIENT = { timeout: 30_000, interval: 20 };

async function startReceiver(context, args) {
  const folder = folderWith({}, context.onTestFinished);
  const words = `receiver --port 0 --log-group app --log-stream web ${args}`.split(" ");
  const child = spawn(process.execPath, [join(packageDir, "harness/bin.js"), ...words], { cwd: folder });
  context.onTestFinished(() => void child.kill("SIGKILL"));
  const closed = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const printed = (text) => vi.waitFor(() => expect(output).toContain(text), PATIENT);
  await printed("AWS_SECRET_ACCESS_KEY");
  const [url, tlsUrl] = output.match(/(?<=listening on )\S+/g);
  const end = async (signal) => child.kill(signal) && (await closed)[0];
  return { url, tlsUrl, folder, printed, end };
}

test.concurrent("serves on loopback, prints refusals harmlessly, and ends on SIGINT", async (context) => {
  const { url, printed, end } = await startReceiver(context, "--token secret");
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const headers = { authorization: "Bearer secret", "content-type": "application/x-ndjson" };
  const write = (body) => fetch(`${url}/ingest/bulk?logGroup=app&logStream=web`, { method: "POST", headers, body });
  expect((await write('{"a":1}\n{"timestamp":1}')).status).toBe(200);
  await printed("dropped 1 of a request's events (tooOld)");
  expect((await write(JSON.stringify("x".repeat(262_143)))).status).toBe(400);
  await printed("refused ndjson (eventBytes): Log event too large: 262145 bytes exceeds limit of 262144");
  const sdk = sdkFor(context, url);
  expect(messagesOf(await sdk.getLogEvents(WEB))).toEqual(['{"a":1}']);
  await expect(sdk.filterLogEvents({ logGroupName: "app", filterPattern: "\x1b[2J" })).rejects.toThrow();
  await printed("\\u{1b}[2J");

  const second = await runCli(context, `receiver --port ${new URL(url).port}`);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error: port \d+ is in use/) });
  expect(await end("SIGINT")).toBe(0);
});

test.concurrent("serves TLS that only its CA vouches for, and resets after storing", async (context) => {
  const { tlsUrl, folder, end } = await startReceiver(context, "--tls-port 0 --ca-file ca.pem --reset");
  const ca = readFileSync(join(folder, "ca.pem"));
  const trusting = (servername) =>
    sdkFor(context, tlsUrl, { requestHandler: { httpsAgent: new Agent({ ca, servername }) } });
  await expect(trusting().putLogEvents({ ...WEB, logEvents: eventsOf(["kept"]) })).rejects.toThrow(/ECONNRESET/);
  for (const name of [undefined, "localhost", "receiver", "logs.us-east-1.amazonaws.com"])
    expect(messagesOf(await trusting(name).getLogEvents(WEB))).toEqual(["kept"]);
  await expect(trusting("other.test").getLogEvents(WEB)).rejects.toThrow(/altnames/);
  await expect(sdkFor(context, tlsUrl).getLogEvents(WEB)).rejects.toThrow(/certificate/);
  expect(await end("SIGTERM")).toBe(0);
});

test.concurrent("an outage closes the port", async (context) => {
  const { url, printed, end } = await startReceiver(context, "--outage 1h --outage-after 0s");
  await printed("outage: not listening");
  await expect(sdkFor(context, url).getLogEvents(WEB)).rejects.toThrow(/ECONNREFUSED/);
  expect(await end("SIGINT")).toBe(0);
});

test.concurrent("after an outage the same port answers again, as late as --slow says", async (context) => {
  const { url, printed } = await startReceiver(context, "--outage 50ms --outage-after 0s --slow 300ms");
  await printed("outage over");
  const startMs = performance.now();
  await sdkFor(context, url).putLogEvents({ ...WEB, logEvents: eventsOf(["late"]) });
  expect(performance.now() - startMs).toBeGreaterThan(290);
});

test.concurrent.for([
  ["--port 65536", "a port from 1 to 65535"],
  ["--throttle 10", "such as 10%"],
  ["--slow 2", "with its unit"],
  ["--throttle 60% --reset 60%", "more than 100%"],
  ["--log-stream web", "--log-stream needs --log-group"],
  ["--log-group a:b", "--log-group is not a name"],
  ["--event-limit 2MiB", "1MiB at most"],
  ["--memory-cap 9000g", "--memory-cap can be"],
  ["--tls-port 0 --ca-file bundle.pem", "other than an earlier mock's CA"],
])("%s is bad usage", async ([args, cause], context) => {
  const { status, stderr, folder } = await runCli(context, `receiver --port 0 ${args}`, {
    files: { "bundle.pem": "mine" },
  });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
  expect(readFileSync(join(folder, "bundle.pem"), "utf8")).toBe("mine");
});

test.concurrent("the Compose service's command serves in the helper image", { timeout: 180_000 }, async (context) => {
  skipIfMissing(context, await engineMissing());
  const engine = await connect();
  const compose = parse(readFileSync(join(packageDir, "docker-compose.base.yml"), "utf8"), { merge: true });
  const { command, ports } = compose.services.receiver;
  const container = await engine.docker.createContainer({
    ...serviceOptions("receiver", { network: "none" }),
    NetworkingConfig: {},
    Image: await helperImage(engine, await baseImage(engine, quiet), quiet),
    Cmd: command,
  });
  context.onTestFinished(() => container.remove({ force: true }));
  await container.start();
  const log = async () => String(await container.logs({ stdout: true, stderr: true }));
  const port = ports[0].split(":").at(-1);
  await vi.waitFor(async () => expect(await log()).toContain(`listening on http://0.0.0.0:${port}`), PATIENT);

  // From inside, since the engine may be remote.
  const request = `fetch("http://127.0.0.1:${port}/ingest/bulk", { method: "POST" })`;
  await (await container.exec({ Cmd: ["node", "-e", request] })).start({ Detach: true });
  await vi.waitFor(async () => expect(await log()).toContain("refused ndjson (noCredentials)"), PATIENT);
  await container.stop();
  expect((await container.inspect()).State.ExitCode).toBe(0);
});
