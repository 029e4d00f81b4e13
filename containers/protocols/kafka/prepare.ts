import { setTimeout as sleep } from "node:timers/promises";
import type { Address } from "../traits.ts";
import { Client } from "./client.ts";
import { PARTITIONS } from "./server.ts";
import { GROUP, TOPICS } from "./traits.ts";

const RETRY_MS = 100;

/** Resolves once the broker has both topics, and can keep a group's offsets. */
export async function prepare(address: Address): Promise<void> {
  const client = new Client(address);
  const attempt = async () => {
    await Promise.all([
      ...Object.values(TOPICS).map((topic) => client.createTopic(topic)),
      client.findCoordinator(GROUP),
    ]);
    for (const topic of Object.values(TOPICS)) await client.fetch(topic, new Array(PARTITIONS).fill(0));
    await client.committed(GROUP, TOPICS.source, [0]);
    return true;
  };
  while (!(await attempt().catch(() => false))) await sleep(RETRY_MS);
  client.close();
}
