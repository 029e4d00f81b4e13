import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Config, Output } from "../config.ts";
import { ownTimeMs } from "../own-time.ts";
import { batchingSink } from "./batching.ts";
import { httpClient } from "./post.ts";
import { persist } from "./retry.ts";

const ACK_POLLS = { count: 10, everyMs: 200 };

/** Of a request that was stored in part, it sends the rest again. With acknowledgement, a 200 is not enough. */
export async function open(config: Config): Promise<Output> {
  const { sink } = config;
  const client = await httpClient(sink);
  const isRaw = sink.features.includes("raw-endpoint");
  const channel = sink.features.includes("indexer-acks") && { "x-splunk-request-channel": randomUUID() };
  const headers = { authorization: `Splunk ${sink.destination.token}`, ...channel };

  async function isIndexed(ackId: number): Promise<boolean> {
    for (let left = ACK_POLLS.count; left > 0; left--) {
      const polled = await client("/services/collector/ack", headers, JSON.stringify({ acks: [ackId] })).catch(
        () => {},
      );
      if (polled?.status === 200 && JSON.parse(polled.answer).acks[ackId]) return true;
      await sleep(ACK_POLLS.everyMs);
    }
    return false;
  }

  return batchingSink(sink, {
    mostItems: 5000,
    mostBytes: 2 ** 21,
    wrap(line) {
      const bytes = Buffer.byteLength(line);
      if (bytes > sink.destination.limits.eventBytes) return undefined;
      const time = (ownTimeMs(config, line) ?? Date.now()) / 1000;
      return [isRaw ? `${line}\n` : `{"time":${time},"event":${JSON.stringify(line)}}`, bytes];
    },
    send(batch) {
      let events = batch;
      return persist(async () => {
        const { status, answer } = await client(
          isRaw ? "/services/collector/raw" : sink.path,
          headers,
          events.join(""),
        );
        const { ackId, "invalid-event-number": invalid } = JSON.parse(answer);
        if (status === 200) return ackId === undefined || isIndexed(ackId);
        console.error(`status ${status}: ${answer}`);
        if (invalid !== undefined) events = events.slice(status === 400 ? invalid + 1 : invalid);
        return events.length === 0;
      });
    },
  });
}
