import { setTimeout as sleep } from "node:timers/promises";
import { BEYOND_RECEIVER } from "../../common/counts.ts";
import type { Reader } from "../../receiver/reader.ts";
import type { Sink, SinkContext } from "../../receiver/sink.ts";
import type { Address } from "../traits.ts";
import { Client } from "./client.ts";
import { readBatches } from "./read-batches.ts";
import { relay } from "./relay.ts";
import { PARTITIONS } from "./server.ts";
import { TOPICS } from "./traits.ts";

const RETRY_MS = 200;

/** An event is delivered once a consumer has read it from the broker. */
async function consume(reader: Reader, broker: Address, topic: string): Promise<never> {
  const client = new Client(broker);
  const offsets = new Array<number>(PARTITIONS).fill(0);
  // Order is checked within each.
  const readings = offsets.map(() => {
    const partition = {};
    return { read: () => reader.take(partition) };
  });
  for (;;) {
    const fetched = await client.fetch(topic, offsets).catch(async () => {
      // A user's config has a topic of its own.
      await client.createTopic(topic).catch(() => {});
      return sleep(RETRY_MS, []);
    });
    for (const [partition, bytes] of fetched) {
      const { end, isRead } = readBatches(reader.entries, readings[partition] as (typeof readings)[number], bytes);
      offsets[partition] = end ?? offsets[partition] ?? 0;
      if (!isRead) reader.note(BEYOND_RECEIVER);
    }
  }
}

export function open(context: SinkContext): Sink {
  const { direct, relayed } = context.output.server ?? {};
  if (!direct || !relayed) throw new Error("a Kafka sink needs a broker");
  void consume(context.reader, direct, context.output.names?.[0]?.[0] ?? TOPICS.sink);
  return { serve: (socket) => relay(context, socket, relayed) };
}
