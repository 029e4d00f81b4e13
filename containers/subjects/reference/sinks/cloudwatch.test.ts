import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { cloudWatchSink } from "./cloudwatch.ts";

async function openSink(context) {
  const stored = [];
  const server = createServer(async (request, response) => {
    stored.push(...(await text(request)).split("\n").map((line) => JSON.parse(line).message));
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.onTestFinished(() => server.close().closeAllConnections());
  const sink = await cloudWatchSink({
    sink: {
      url: `http://127.0.0.1:${server.address().port}`,
      path: "/",
      endpoint: "ndjson",
      group: "g",
      stream: "s",
      token: "t",
      parallel: 1,
      timeoutMs: 30_000,
      batchSize: 2,
      limits: { requestBytes: 1000, requestEvents: 1000, eventBytes: 100 },
    },
  });
  return { sink, stored };
}

const stall = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

test("a part-filled batch is durable only once it is stored, even if the process stalls", async (context) => {
  const { sink, stored } = await openSink(context);
  // Node runs the timers of one length together, so after a stall a later one can overtake the batch's own.
  const others = Array.from({ length: 20 }, (_, i) => sleep(21 + i));
  stall(25);
  await sink.deliver(["a"]);
  const durable = sink.durable();
  stall(50);
  await durable;
  expect(stored).toEqual(["a"]);
  await Promise.all(others);
});

test("with no open batch, durable waits for the requests alone", async (context) => {
  const { sink, stored } = await openSink(context);
  await sink.deliver(["a", "b", ""]);
  await sink.durable();
  expect(stored).toEqual(["a", "b"]);
});

test("the part-filled batches of many streams are sent in turn, after one wait for them all", async (context) => {
  const { sink, stored } = await openSink(context);
  const streams = Array.from({ length: 20 }, (_, i) => `stream-${i}`);
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  context.onTestFinished(() => void vi.useRealTimers());
  for (const stream of streams) await sink.deliver([stream], stream);
  vi.runOnlyPendingTimers();
  await sink.durable();
  expect(stored).toEqual(streams);
});
