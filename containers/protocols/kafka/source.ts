import { setTimeout as sleep } from "node:timers/promises";
import { asLine, BATCH, type Sender, type Source, type SourceSpec } from "../../generator/source.ts";
import type { Address } from "../traits.ts";
import { batchOfLines } from "./batches.ts";
import { Client } from "./client.ts";
import { PARTITIONS } from "./server.ts";
import { GROUP, TOPICS } from "./traits.ts";

const POLL_MS = 200;
/** Of a lane whose subject commits nothing, older batches are forgotten. */
const MOST_BATCHES = 10_000;

/** Writes one lane to a partition, and follows how far the subject's group has committed it. */
export class TopicSender implements Sender {
  committed = 0;
  readonly partition: number;
  readonly #client: Client;
  readonly #topic: string;
  /** Where each batch ends, as an offset and as an event's number, oldest first. */
  #batches: { offset: number; number: number }[] = [];

  constructor(broker: Address, topic: string, lane: number) {
    this.#client = new Client(broker);
    this.#topic = topic;
    this.partition = lane % PARTITIONS;
  }

  async ready(): Promise<void> {}

  /** The broker is the harness's own, so a batch is not sent again: a failure ends the trial. */
  async send(lines: Buffer, end: number): Promise<boolean> {
    const { batch, count } = batchOfLines(lines);
    const offset = count + (await this.#client.produce(this.#topic, this.partition, batch));
    if (this.#batches.push({ offset, number: end }) > 2 * MOST_BATCHES) this.#batches.splice(0, MOST_BATCHES);
    return true;
  }

  onCommitted(offset: number): void {
    const done = this.#batches.findLastIndex((batch) => batch.offset <= offset);
    this.committed = Math.max(this.committed, this.#batches[done]?.number ?? 0);
    this.#batches.splice(0, done + 1);
    const [next] = this.#batches;
    if (next) this.committed = Math.max(this.committed, next.number - (next.offset - offset));
  }

  end(): void {}
}

async function followCommits(broker: Address, senders: TopicSender[]): Promise<never> {
  const client = new Client(broker);
  const partitions = [...Array(PARTITIONS).keys()];
  for (; ; await sleep(POLL_MS)) {
    const offsets = await client.committed(GROUP, TOPICS.source, partitions).catch(() => undefined);
    for (const sender of senders) sender.onCommitted(offsets?.get(sender.partition) ?? 0);
  }
}

export function open({ source: { host, port } }: SourceSpec): Source {
  const senders: TopicSender[] = [];
  void followCommits({ host, port }, senders);
  return {
    frame: asLine,
    chunk: BATCH,
    probesEveryLane: true,
    sender: (lane) => senders[senders.push(new TopicSender({ host, port }, TOPICS.source, lane)) - 1] as Sender,
  };
}
