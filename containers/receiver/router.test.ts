import { once } from "node:events";
import { Agent, request } from "node:http";
import { createServer } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { testEvents } from "../events/testing/events.ts";
import { loadSink } from "../protocols/loaders.ts";
import { sinkTraits } from "../protocols/registry.ts";
import { Connections } from "./connections.ts";
import { Reader } from "./reader.ts";
import { routeRequests } from "./router.ts";
import { eventsIn } from "./testing/requests.ts";

const { spec: payload, event } = testEvents();

/** Answers with the output's name, the path that it was given, and the length of the body. */
const echo = ({ name }) => ({
  handle(incoming, response) {
    let bytes = 0;
    incoming.on("data", (chunk) => (bytes += chunk.length));
    incoming.on("end", () => response.end(`${name} ${incoming.url} ${bytes}`));
  },
});

/** Serves the outputs on one port. All requests share a connection. */
async function serve(specs, openSink = echo) {
  const outputs = [];
  for (const [name, given] of Object.entries(specs)) {
    const spec = { name, hosts: ["logs.test"], tls: false, ...given };
    outputs.push({ spec, sink: await openSink(spec), connections: new Connections(), isDown: false });
  }
  const server = createServer({ pauseOnConnect: true }, routeRequests(outputs));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => {
    agent.destroy();
    server.close();
  });
  /** A list is sent as chunks, with pauses. */
  async function send(path, body = "", headers = {}, method = "POST") {
    const { port } = server.address();
    const outgoing = request({
      host: "127.0.0.1",
      port,
      agent,
      method,
      path,
      headers: { host: "logs.test", ...headers },
    });
    const answered = once(outgoing, "response");
    for (const chunk of Array.isArray(body) ? body : []) await sleep(10, outgoing.write(chunk));
    outgoing.end(Array.isArray(body) ? undefined : body);
    return text((await answered)[0]);
  }
  return { outputs, send, nameFor: async (...args) => (await send(...args)).split(" ")[0] };
}

const put = (...names) => ({ sink: "cloudwatch-put", names });
const call = (logGroupName, logStreamName = "s", message = "x") =>
  JSON.stringify({ logEvents: [{ timestamp: Date.now(), message }], logGroupName, logStreamName });

test("two log groups on one host are two outputs, and each sink reads its whole request", async () => {
  const readers = {};
  async function openSink(output) {
    const reader = new Reader(payload, sinkTraits(output.sink));
    readers[output.name] = reader;
    return (await loadSink[output.sink].sink()).open({ output, serviceTimeMs: 0, reader, nextFault() {} });
  }
  const group = (name) => ({ ...put([name]), acceptsAnyName: { resources: [name] } });
  const { send } = await serve({ app: group("/app"), host: group("/host") }, openSink);
  const headersOf = (name) => ({
    "x-amz-target": `Logs_20140328.${name}`,
    "content-type": "application/x-amz-json-1.1",
    "x-amz-date": new Date().toISOString().replace(/[-:]|\.\d+/g, ""),
    authorization: `AWS4-HMAC-SHA256 Credential=a/20270101/us-east-1/logs/aws4_request, SignedHeaders=host, Signature=${"0".repeat(64)}`,
  });
  for (const logGroupName of ["/app", "/host"])
    await send("/", JSON.stringify({ logGroupName, logStreamName: "s" }), headersOf("CreateLogStream"));
  const headers = headersOf("PutLogEvents");
  const answers = [
    await send("/", call("/host", "s", event(0, 0)), headers),
    await send("/", call("/app", "s", event(0, 1)), headers),
    await send("/", gzipSync(call("/host", "s", event(0, 2))), { ...headers, "content-encoding": "gzip" }),
  ];
  const numbersAt = (name) => eventsIn(readers[name].takeReport()).map(([, number]) => number);
  expect([numbersAt("app"), numbersAt("host")], answers.join("\n")).toEqual([[1], [0, 2]]);
});

test("the output that spells out most of the names gets the request, and the first gets one that fits none", async () => {
  const { nameFor } = await serve({
    first: put(["/other"]),
    any: put(["/app/*"]),
    web: put(["/app/web"]),
    errors: put(["/app/web"], ["error-*"]),
  });
  expect(await nameFor("/", call("/app/db"))).toBe("any");
  expect(await nameFor("/", call("/app/web"))).toBe("web");
  expect(await nameFor("/", call("/app/web").replaceAll("/", "\\/"))).toBe("web");
  expect(await nameFor("/", call("/app/web", "error-1"))).toBe("errors");
  expect(await nameFor("/", call("/app/db", "s", call("/app/web")))).toBe("any");
  expect(await nameFor("/", call("/none"))).toBe("first");
});

test("a body is passed on whole, however it comes", async () => {
  const { send } = await serve({ a: put(["a"]), b: put(["b"]) });
  const [large, small] = [call("b", "s", "x".repeat(2 ** 21)), call("b")];
  expect(await send("/", large)).toBe(`b / ${large.length}`);
  expect(await send("/", [small.slice(0, -30), small.slice(-30)])).toBe(`b / ${small.length}`);
  expect(await send("/", "not gzip", { "content-encoding": "gzip" })).toBe("a / 8");
  expect(await send("/", "", {}, "GET")).toBe("a / 0");
  expect(await send("/", [""], { "transfer-encoding": "chunked" })).toBe("a / 0");
  expect(await send("/", "", { "transfer-encoding": "chunked" })).toBe("a / 0");
});

test("the host name comes before the names, whatever its case and port", async () => {
  const { nameFor } = await serve({ a: put(["a"]), b: { ...put(["b"]), hosts: ["other.test"] } });
  expect(await nameFor("/", call("a"), { host: "Other.test:443" })).toBe("b");
  expect(await nameFor("/", call("b"), { host: "unknown.test" })).toBe("b");
});

test.for([
  ["cloudwatch-otlp", "/b", "/v1/logs", "", { "x-aws-log-group": "/b" }],
  ["cloudwatch-hlc", "/b", "/services/collector/event?logGroup=%2Fb&logStream=s", ""],
  ["firehose", "b", "/", '{"Records":[],"DeliveryStreamName":"b"}'],
  ["kinesis", "b", "/", '{"StreamARN":"arn:aws:kinesis:us-east-1:1:stream/b"}'],
  ["s3", "b", "/b/key%", ""],
  ["s3", "b", "/key", "", { host: "b.s3.us-east-1.amazonaws.com" }],
  ["http", "/b", "/b?c", ""],
  ["loki", "b", "/loki/api/v1/push", "", { "x-scope-orgid": "b" }],
  ["opensearch", "b", "/b/_bulk", ""],
  ["opensearch", "b", "/_bulk", '{"index":{"_index":"b"}}\n{}\n'],
  ["splunk-hec", "b", "/services/collector", "", { authorization: "Splunk b" }],
])("%s finds the name %s in a request to %s", async ([sink, name, ...sent]) => {
  const { nameFor } = await serve({ a: { sink, names: [["a"]] }, b: { sink, names: [[name]] } });
  expect(await nameFor(...sent)).toBe("b");
});

test("two endpoints that write to one log group are told apart by their paths", async () => {
  const { nameFor } = await serve({ put: put(["g"], ["s"]), otlp: { sink: "cloudwatch-otlp", names: [["g"]] } });
  expect(await nameFor("/v1/logs", "", { "x-aws-log-group": "g", "x-aws-log-stream": "s" })).toBe("otlp");
  expect(await nameFor("/", call("g"))).toBe("put");
});

test("a base path is taken off, at the end of a segment only", async () => {
  const { send } = await serve({ a: { sink: "opensearch", basePath: "/es" } });
  expect(await send("/es/_bulk?x")).toBe("a /_bulk?x 0");
  expect(await send("/es")).toBe("a / 0");
  expect(await send("/es?x")).toBe("a /?x 0");
  expect(await send("/essays/_bulk")).toBe("a /essays/_bulk 0");
});

test("a base path tells outputs apart, and is not taken for an index", async () => {
  const at = (basePath, ...names) => ({ sink: "opensearch", basePath, names: [names] });
  const { nameFor } = await serve({ root: at(""), a: at("/es", "a"), b: at("/es", "b"), other: at("/other") });
  const bulk = '{"index":{"_index":"b"}}\n{}\n';
  expect(await nameFor("/es/_bulk", bulk)).toBe("b");
  expect(await nameFor("/other/_bulk", bulk)).toBe("other");
  expect(await nameFor("/_bulk", bulk)).toBe("root");
});

test("an output that is down resets its requests, and the others go on", async () => {
  const { outputs, nameFor } = await serve({ a: put(["a"]), b: put(["b"]) });
  outputs[1].isDown = true;
  await expect(nameFor("/", call("b"))).rejects.toMatchObject({ code: "ECONNRESET" });
  expect(await nameFor("/", call("a"))).toBe("a");
});
