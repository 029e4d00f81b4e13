import { batchOfLines } from "../../../protocols/kafka/batches.ts";
import { Client } from "../../../protocols/kafka/client.ts";
import { PARTITIONS } from "../../../protocols/kafka/server.ts";
import type { Config, Output } from "../config.ts";
import { batchingSink } from "./batching.ts";
import { persist } from "./retry.ts";

/** Of a batch's header, and of each record. */
const FRAMING_BYTES = { batch: 61, record: 11 };

/** A record for each line, to the partitions in turn. A batch is held until the broker has acknowledged it. */
export async function open({ sink }: Config): Promise<Output> {
  const { hostname: host, port } = new URL(sink.url);
  const { topic, limits } = sink.destination;
  const idle = Array.from({ length: sink.parallel }, () => new Client({ host, port: Number(port) }, sink.timeoutMs));
  let batches = 0;
  return batchingSink(sink, {
    mostItems: 5000,
    mostBytes: limits.requestBytes - FRAMING_BYTES.batch,
    wrap(line) {
      const bytes = Buffer.byteLength(line);
      return bytes > limits.eventBytes ? undefined : [line, bytes + FRAMING_BYTES.record];
    },
    async send(lines) {
      const [client, partition] = [idle.pop() as Client, batches++ % PARTITIONS];
      const { batch } = batchOfLines(Buffer.from(`${lines.join("\n")}\n`));
      await persist(async () => (await client.produce(topic, partition, batch)) >= 0);
      idle.push(client);
    },
  });
}
