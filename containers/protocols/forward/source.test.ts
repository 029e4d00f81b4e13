import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { decode, decodeMultiStream, encode } from "@msgpack/msgpack";
import { expect, onTestFinished, test } from "vitest";
import { range } from "../../common/testing/property.ts";
import { arrivingPayload, makePayload } from "../../events/payload.ts";
import { Codec } from "../../events/wasm/codec.ts";
import { Lane } from "../../generator/lane.ts";
import { askForAck, entriesOf } from "./encode.ts";
import { open } from "./source.ts";

const HOST = "127.0.0.1";
const acknowledge = (socket, chunk) => socket.write(encode({ ack: chunk }));

/** A lane, and a server that gives each message to the next of `answers`, and acknowledges those that come after. */
async function connected({ answers = [], tag, ...more } = {}) {
  const [messages, sockets] = [[], []];
  const server = createServer({ noDelay: true }, async (socket) => {
    sockets.push(socket.on("error", () => {}));
    try {
      for await (const [tag, entries, { chunk }] of decodeMultiStream(socket)) {
        messages.push({ tag, chunk, socket, texts: entries.map(([, { log }]) => log), confirmed: lane.confirmed });
        await (answers.shift() ?? acknowledge)(socket, chunk);
      }
    } catch {}
  });
  await once(server.listen(0, HOST), "listening");
  const spec = { seed: 5, eventBytes: 256, ...more };
  const source = open({ source: { kind: "forward", host: HOST, port: server.address().port, tag }, payload: spec });
  const payload = makePayload(spec);
  const lane = new Lane(3, source, new Codec(payload, source.frame), payload);
  onTestFinished(() => {
    lane.sender.end();
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await lane.sender.ready();
  const arriving = new Codec(arrivingPayload(spec));
  return { lane, messages, texts: (count) => range(0, count).map((number) => arriving.text(1, 3, number, 0)) };
}

test.for(["weir", "é".repeat(15), "é".repeat(16), "t".repeat(300)])("a message decodes, with tag %#", (tag) => {
  const lines = ["", "a", 'café\t€ 😀 "\\', "b", "x".repeat(70_000)];
  const parts = entriesOf(tag, Buffer.from(`${lines.join("\n")}\n`), 1_700_000_000_999);
  const [decodedTag, entries, options] = decode(Buffer.concat([...parts, askForAck("id")]));
  expect([decodedTag, options]).toEqual([tag, { chunk: "id" }]);
  expect(entries.map(([, record]) => record)).toEqual(lines.map((log) => ({ log })));
  for (const [{ type, data }] of entries)
    expect([type, data.length, data.readUInt32BE(0), data.readUInt32BE(4)]).toEqual([0, 8, 1_700_000_000, 999e6]);
});

test.for([
  ["the least events", { eventBytes: 48 }],
  ["large events", { eventBytes: 20_000 }],
  ["a sample", { sample: ['a "quote" and C:\\logs', "café\t€ 😀", "x"] }],
])("it carries %s", async ([, spec]) => {
  const { lane, messages, texts } = await connected(spec);
  await lane.send(10, 0, 0);
  await lane.send(10, 0, 0);
  expect(messages.flatMap((message) => message.texts)).toEqual(texts(20));
  expect(messages.map(({ tag, confirmed }) => [tag, confirmed])).toEqual([
    ["weir", 0],
    ["weir", 10],
  ]);
  expect(messages[1].chunk).not.toBe(messages[0].chunk);
  expect(messages[1].socket).toBe(messages[0].socket);
});

test("an input gives its tag to lines that are no events too", async () => {
  const { lane, messages } = await connected({ tag: "app-firelens-1" });
  await lane.sendLines(["one", '{"two":2}']);
  expect(messages).toMatchObject([{ tag: "app-firelens-1", texts: ["one", '{"two":2}'] }]);
});

test("a message is not sent again while its acknowledgement is late, or comes a byte at a time", async () => {
  async function slowly(socket, chunk) {
    for (const byte of encode({ ack: chunk })) {
      await sleep(5);
      confirmed.add(lane.confirmed);
      socket.write(Buffer.of(byte));
    }
  }
  const confirmed = new Set();
  const { lane, messages } = await connected({ answers: [slowly] });
  await lane.send(5, 0, 0);
  expect([messages.length, [...confirmed], lane.confirmed]).toEqual([1, [0], 5]);
});

test.for([
  ["closes", (socket) => socket.end(), 0],
  ["resets", (socket) => socket.resetAndDestroy(), 0],
  ["closes in the middle of its answer", (socket, ack) => socket.end(encode({ ack }).subarray(0, 9)), 0],
  ["acknowledges another id", (socket) => acknowledge(socket, "other"), 1],
  ["answers with an empty map", (socket) => socket.write(encode({})), 1],
  ["answers with nil", (socket) => socket.write(encode(null)), 1],
  ["echoes the id under another key", (socket, chunk) => socket.write(encode({ chunk })), 1],
  ["answers in HTTP", (socket) => socket.write("HTTP/1.1 400 Bad Request\r\n\r\n"), 1],
  ["announces a huge answer", (socket) => socket.write(Buffer.of(0xdd, 255, 255, 255, 255)), 1],
])("if the server %s, the message is sent again on a new connection", async ([, answer, refusals]) => {
  const { lane, messages, texts } = await connected({ answers: [answer] });
  await lane.send(5, 0, 0);
  expect(messages).toMatchObject(range(0, 2).map(() => ({ texts: texts(5), confirmed: 0 })));
  expect(messages[1].socket).not.toBe(messages[0].socket);
  expect(lane.confirmed).toBe(5);
  expect(Object.values(lane.sender.refusals)).toEqual(refusals ? [refusals] : []);
});

test("a server that closes after each acknowledgement gets each event once", async () => {
  const thenClose = (socket, ack) => socket.end(encode({ ack }));
  const { lane, messages, texts } = await connected({ answers: [thenClose, thenClose, thenClose] });
  for (let round = 0; round < 3; round++) {
    await lane.send(5, 0, 0);
    await expect.poll(() => messages[round].socket.destroyed, { timeout: 30_000 }).toBe(true);
  }
  expect(messages.flatMap((message) => message.texts)).toEqual(texts(15));
});
