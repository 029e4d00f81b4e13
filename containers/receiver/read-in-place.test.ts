import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { Connections } from "./connections.ts";
import { Listener } from "./listener.ts";
import { readInPlace } from "./read-in-place.ts";

async function listening() {
  const connections = new Connections();
  const served = [];
  const serve = (socket) => {
    const chunks = [];
    const source = readInPlace(socket, (chunk) => chunks.push(Buffer.from(chunk)));
    served.push({ chunks, closed: new Promise((resolve) => source.on("close", resolve)) });
    return source.on("end", () => source.end());
  };
  const listener = new Listener((socket) => connections.serve(socket, serve));
  const port = await listener.open("127.0.0.1", 0);
  onTestFinished(() => listener.close());
  async function client() {
    const before = served.length;
    const socket = connect(port, "127.0.0.1").resume();
    onTestFinished(() => void socket.destroy());
    await expect.poll(() => served.length).toBe(before + 1);
    return { socket, ...served[before] };
  }
  return { connections, client };
}

test("connections that share the buffer each get their own bytes, and are forgotten once closed", async () => {
  const { connections, client } = await listening();
  const clients = [await client(), await client()].map((each) => ({ ...each, sent: randomBytes(3 * 2 ** 20) }));
  for (const { socket, sent } of clients) socket.end(sent);
  await Promise.all(clients.map(({ closed }) => closed));
  for (const { chunks, sent } of clients) expect(Buffer.concat(chunks).equals(sent)).toBe(true);
  expect(connections.stall(false)).toBe(0);
});

test("a stall stops the reading of old and new connections, and loses nothing", async () => {
  const { connections, client } = await listening();
  const old = await client();
  expect(connections.stall(true)).toBe(1);
  const clients = [old, await client()];
  for (const { socket } of clients) socket.end("line\n");
  await sleep(50);
  expect(clients.flatMap(({ chunks }) => chunks)).toEqual([]);
  connections.stall(false);
  await Promise.all(clients.map(({ closed }) => closed));
  expect(clients.map(({ chunks }) => chunks.join(""))).toEqual(["line\n", "line\n"]);
});

test("a reset reaches the client", async () => {
  const { connections, client } = await listening();
  const { socket } = await client();
  expect(connections.act("reset")).toBe(1);
  expect((await once(socket, "error"))[0].code).toBe("ECONNRESET");
});
