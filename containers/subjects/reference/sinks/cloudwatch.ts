import type { Config, Output, SinkConfig } from "../config.ts";
import { ownTimeMs } from "../own-time.ts";
import { Batcher } from "./batcher.ts";
import { FORMATS, signed } from "./formats.ts";
import { type HttpClient, httpClient, poster } from "./post.ts";

/** How long a part-filled batch waits. With a stream for each container, a short wait would make many tiny requests. */
const LINGER_MS = { one: 20, many: 500 };
const FORGET_STREAMS_MS = 5000;

async function createStream(client: HttpClient, sink: SinkConfig): Promise<unknown> {
  const body = JSON.stringify({ logGroupName: sink.group, logStreamName: sink.stream });
  return client("/", await signed("CreateLogStream")(body, sink), body);
}

/** Sends up to `parallel` batches at a time, and applies backpressure once as many more are queued. */
export async function cloudWatchSink(config: Config): Promise<Output> {
  const { sink } = config;
  const client = await httpClient(sink);
  const post = poster(client, sink.path);
  const queue: (() => Promise<void>)[] = [];
  const unstored = new Set<Promise<void>>();
  const awaitingRoom: (() => void)[] = [];
  /** Part-filled batches that have lingered, oldest first. They go on filling until a request is free. */
  const due = new Set<Batcher>();
  let inFlight = 0;

  function sendDue(): void {
    for (const batcher of due) {
      if (inFlight >= sink.parallel) return;
      due.delete(batcher);
      batcher.flush();
    }
  }

  async function work(): Promise<void> {
    inFlight++;
    for (let send = queue.shift(); send; send = queue.shift()) {
      if (queue.length < sink.parallel) for (const wake of awaitingRoom.splice(0)) wake();
      await send();
    }
    inFlight--;
    sendDue();
  }

  function openStream(stream: string): Batcher {
    const streamSink = { ...sink, stream };
    return new Batcher(streamSink, (body) => {
      const headers = () => FORMATS[sink.endpoint].headers(body, streamSink);
      const stored: Promise<void> = new Promise<void>((resolve) => {
        queue.push(() => post(body, headers, () => createStream(client, streamSink)).then(() => resolve()));
      }).then(() => void unstored.delete(stored));
      unstored.add(stored);
      if (inFlight < sink.parallel) void work();
    });
  }

  const streams = new Map<string, Batcher>();
  // Containers come and go, and each has a stream.
  setInterval(() => {
    for (const [name, batcher] of streams) if (batcher.isEmpty) streams.delete(name);
  }, FORGET_STREAMS_MS).unref();
  return {
    async deliver(lines, name = sink.stream) {
      const batcher = streams.get(name) ?? openStream(name);
      streams.set(name, batcher);
      const timeMs = Date.now();
      for (const line of lines) batcher.add(line, ownTimeMs(config, line) ?? timeMs);
      batcher.linger(name === sink.stream ? LINGER_MS.one : LINGER_MS.many, () => {
        due.add(batcher);
        sendDue();
      });
      if (queue.length >= sink.parallel) await new Promise<void>((wake) => awaitingRoom.push(wake));
    },
    async durable() {
      await Promise.all([...streams.values()].map((batcher) => batcher.flushed()));
      await Promise.all(unstored);
    },
  };
}
