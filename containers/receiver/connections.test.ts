import { EventEmitter, once } from "node:events";
import { connect } from "node:net";
import { connect as connectTls, createSecureContext, TLSSocket } from "node:tls";
import { expect, test } from "vitest";
import { makeCertificates } from "./certificates.ts";
import { Connections } from "./connections.ts";
import { Listener } from "./listener.ts";
import { createMockServer } from "./serving/http-server.ts";

const tls = await makeCertificates();

/** Each serves a connection, and gives `onRequest` the socket that it reads from. */
const SINKS = {
  HTTP: (socket, onRequest) => createMockServer((request) => onRequest(request.socket)).emit("connection", socket),
  HTTPS: (socket, onRequest) =>
    createMockServer((request) => onRequest(request.socket), tls).emit("connection", socket),
  TLS(socket, onRequest) {
    const secure = new TLSSocket(socket, { isServer: true, secureContext: createSecureContext(tls) });
    return secure.once("data", () => onRequest(secure));
  },
};

async function openConnection(context, kind) {
  const connections = new Connections();
  const requests = new EventEmitter();
  const sink = (tcp) => SINKS[kind](tcp, (socket) => requests.emit("request", { tcp, socket }));
  const listener = new Listener((tcp) => connections.serve(tcp, sink));
  const address = { host: "127.0.0.1", port: await listener.open("127.0.0.1", 0), allowHalfOpen: true };
  const client = kind === "HTTP" ? connect(address) : connectTls({ ...address, ca: tls.ca });
  context.onTestFinished(() => {
    client.destroy();
    listener.close();
  });
  const failure = once(client, "error");
  client.resume().write("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
  const [served] = await once(requests, "request");
  return { connections, failure, ...served };
}

test.for(Object.keys(SINKS))("an open %s connection is reset", async (kind, context) => {
  const { connections, failure } = await openConnection(context, kind);
  expect(connections.act("reset")).toBe(1);
  expect(await failure).toMatchObject([{ code: "ECONNRESET" }]);
});

test.for(Object.keys(SINKS))("a reset closes a %s connection that is being ended", async (kind, context) => {
  const { connections, socket, tcp } = await openConnection(context, kind);
  socket.end();
  // The shutdown begins in the next tick, and is complete only in the next turn of the event loop.
  await new Promise((resolve) => process.nextTick(resolve));
  connections.act("reset");
  expect(await once(tcp, "close")).toEqual([false]);
});
