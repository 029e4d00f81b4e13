import { batchesIn, eachValue } from "../../../protocols/kafka/batches.ts";
import { Client } from "../../../protocols/kafka/client.ts";
import { PARTITIONS } from "../../../protocols/kafka/server.ts";
import type { Output, SourceConfig, Stop } from "../config.ts";

/** Reads every partition from its committed offset, and commits only what is durable. The batches are not compressed. */
export async function readTopic({ host, port, topic, group }: SourceConfig, output: Output): Promise<Stop> {
  const client = new Client({ host, port: Number(port) });
  const committed = await client.committed(group, topic, [...Array(PARTITIONS).keys()]);
  const offsets = Array.from({ length: PARTITIONS }, (_, partition) => Math.max(0, committed.get(partition) ?? 0));
  let isStopping = false;

  async function read(): Promise<void> {
    while (!isStopping) {
      const lines: string[] = [];
      for (const [partition, bytes] of await client.fetch(topic, offsets)) {
        for (const { end, records } of batchesIn(bytes)) {
          if (records) eachValue(records, (start, valueEnd) => lines.push(records.toString("utf8", start, valueEnd)));
          offsets[partition] = end;
        }
      }
      if (lines.length === 0) continue;
      await output.deliver(lines);
      await output.durable();
      await client.commit(group, topic, offsets);
    }
  }

  const reading = read();
  return () => {
    isStopping = true;
    return reading;
  };
}
