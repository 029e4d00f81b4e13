import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { connect as connectTls } from "node:tls";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { makeCertificates } from "../../receiver/certificates.ts";
import { createMockServer } from "../../receiver/serving/http-server.ts";
import { batch, ENDPOINTS, fresh, MIB } from "./testing/batches.ts";
import { ROUTES, SIGNED, startMock } from "./testing/mock.ts";

const STALL_MS = 500;
const certificates = await makeCertificates();

function head(name, extra) {
  const headers = Object.entries({ host: "mock", authorization: SIGNED, ...ROUTES[name].headers, ...extra });
  return `POST ${ROUTES[name].path} HTTP/1.1\r\n${headers.map(([key, value]) => `${key}: ${value}\r\n`).join("")}\r\n`;
}

/** A client that speaks raw HTTP. `answer()` resolves with the next thing that it is sent. */
async function open(port, tls) {
  const socket = tls ? connectTls({ port, host: "127.0.0.1", ca: tls.ca }) : connect(port, "127.0.0.1");
  onTestFinished(() => socket.destroy());
  await once(socket, tls ? "secureConnect" : "connect");
  const write = (data) => new Promise((done, fail) => socket.write(data, (error) => (error ? fail(error) : done())));
  const answer = async () => socket.read()?.toString() ?? once(socket, "readable").then(answer);
  return { socket, write, answer };
}

async function expectServing(mock) {
  expect((await mock.send("json", "{}")).status).toBe(200);
}

describe.each([...ENDPOINTS, "otlp"])("%s", (name) => {
  test("refuses by Content-Length alone", async () => {
    const mock = await startMock();
    const client = await open(mock.port);
    await client.write(head(name, { "content-length": 5e9 }));
    expect(await client.answer()).toMatch(/^HTTP\/1.1 400 .*Upload too large: 5000000000 bytes/s);
    expect(mock.refusals).toEqual([{ source: name, rule: "requestBytes", isLimit: true }]);
  });

  test("refuses a body that unzips to 4 GiB", async () => {
    const mock = await startMock();
    const bomb = Buffer.concat(Array(4096).fill(gzipSync(Buffer.alloc(MIB, " "))));
    const { status, text } = await mock.send(name, bomb, { headers: { "content-encoding": "gzip" } });
    expect([status, text]).toEqual([400, expect.stringContaining("Upload too large: more than")]);
    await expectServing(mock);
  });

  test("refuses deep nesting", async () => {
    const mock = await startMock();
    const shallow = name === "otlp" ? '{"unknown":"@"}' : batch(name, fresh("@"));
    expect((await mock.send(name, shallow)).status).toBe(200);
    const body = shallow.replace('"@"', "[".repeat(100_000) + "]".repeat(100_000));
    expect((await mock.send(name, body)).status).toBe(400);
    await expectServing(mock);
  });
});

test.each([
  ["as sent", (bytes) => bytes, {}],
  ["unzipped", (bytes) => gzipSync(bytes, { level: 1 }), { "content-encoding": "gzip" }],
])("a body may have 16 MiB %s, and no more", async (_, wrap, headers) => {
  const mock = await startMock();
  for (const past of [0, 1])
    await mock.send("put", wrap(batch("put", fresh("a")).padEnd(16 * MIB + past)), { headers });
  expect([mock.stored.length, mock.refusals.map(({ rule }) => rule)]).toEqual([1, ["requestBytes"]]);
});

test("does not wait long for a body that is declared just over the limit", async () => {
  const mock = await startMock({ stallMs: 3_600_000 });
  const client = await open(mock.port);
  await client.write(head("ndjson", { "content-length": MIB + 1 }));
  expect(await client.answer()).toContain("Upload too large: 1048577 bytes exceeds limit of 1048576");
});

test.each([
  ["a length", { "content-length": 48 * MIB }, "", ""],
  ["chunks", { "transfer-encoding": "chunked" }, `${(48 * MIB).toString(16)}\r\n`, "\r\n0\r\n\r\n"],
])(
  "a client that sends all of a huge body with %s before it reads gets its refusal",
  async (_, headers, lead, tail) => {
    const mock = await startMock();
    const client = await open(mock.port);
    await client.write(
      Buffer.concat([Buffer.from(head("json", headers) + lead), Buffer.alloc(48 * MIB), Buffer.from(tail)]),
    );
    expect(await client.answer()).toMatch(/^HTTP\/1.1 400 .*Upload too large/s);
    await expectServing(mock);
  },
);

test("many large bodies share one budget, which ordinary requests still get into, and which is given back", async () => {
  const mock = await startMock({ stallMs: 60_000 });
  const filler = Buffer.alloc(15 * MIB, " ");
  const rules = () => mock.refusals.splice(0).map(({ rule, isLimit }) => `${rule} ${isLimit}`);
  const fill = async (count) => {
    const clients = await Promise.all(Array.from({ length: count }, () => open(mock.port)));
    for (const client of clients) await client.write(head("put", { "content-length": filler.length + 2 }));
    await Promise.all(clients.map((client) => client.write(filler)));
    return clients;
  };
  const clients = await fill(8);
  await vi.waitUntil(() => mock.refusals.length >= 4, { timeout: 30_000 });
  await expectServing(mock);
  expect(new Set(rules())).toEqual(new Set(["memoryBudget false"]));
  expect(await Promise.any(clients.map((client) => client.answer()))).toMatch(/^HTTP\/1.1 503 /);

  for (const { socket } of clients) socket.destroy();
  await vi.waitUntil(() => mock.exchanges.every((steps) => steps.length > 0), { timeout: 30_000 });
  rules();
  for (const client of await fill(4)) await client.write("{}").then(client.answer);
  expect(rules()).toEqual(Array(4).fill("missingField true"));
});

test("a client that leaves in the middle of its body abandons the exchange", async () => {
  const mock = await startMock();
  const client = await open(mock.port);
  client.socket.end(`${head("json", { "content-length": 9 })}{}`);
  await vi.waitFor(() => expect(mock.exchanges).toEqual([["abandoned"]]), { timeout: 30_000 });
});

test("a client that does not read its answer is dropped", async () => {
  const mock = await startMock({ stallMs: STALL_MS, call: async () => ({ page: "x".repeat(32 * MIB) }) });
  const closed = once(mock.server, "connection").then(([socket]) => once(socket, "close").then(() => socket));
  const client = await open(mock.port);
  await client.write(head("put", { "x-amz-target": "Logs_20140328.GetLogEvents", "content-length": 0 }));
  expect((await closed).bytesWritten).toBeGreaterThan(0);
  expect(client.socket.bytesRead).toBeLessThan(32 * MIB);
});

describe.each([
  ["HTTP", undefined],
  ["TLS", certificates],
])("a server that is handed its sockets, over %s", (_, tls) => {
  async function start(options) {
    const mock = await startMock({ stallMs: STALL_MS, ...options });
    const server = createMockServer(mock.handler, tls && { key: tls.key, cert: tls.cert }, STALL_MS);
    const front = createServer((socket) => server.emit("connection", socket));
    await once(front.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => front.close());
    return { mock, client: await open(front.address().port, tls) };
  }
  const request = `${head("json", { "content-length": 2 })}{}`;

  test.each([
    ["headers", request.slice(0, 30)],
    ["body", request.slice(0, -1)],
  ])("refuses a client that stalls in its %s, and closes", async (_, part) => {
    const { client } = await start();
    const ended = once(client.socket, "end");
    await client.write(part);
    expect(await client.answer()).toMatch(/^HTTP\/1.1 408 /);
    client.socket.resume();
    await ended;
  });

  test("takes neither a held answer nor an idle connection for a stall", async () => {
    const { client } = await start({ serviceTimeMs: STALL_MS * 1.5 });
    await client.write(request);
    expect(await client.answer()).toMatch(/^HTTP\/1.1 200 .*Keep-Alive: timeout=150/s);
    await sleep(STALL_MS * 1.5);
    await client.write(request);
    expect(await client.answer()).toMatch(/^HTTP\/1.1 200 /);
  });

  test("resets the connection after it stored the batch", async () => {
    const { mock, client } = await start({ nextFault: () => ({ kind: "reset" }) });
    client.socket.resume().write(request);
    expect(await once(client.socket, "error")).toMatchObject([{ code: "ECONNRESET" }]);
    expect(mock.stored).toHaveLength(1);
  });
});
