// Stands between a subject and the broker, to count requests and to apply faults. It stores and verifies nothing.

import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { nowMs } from "../../common/clock.ts";
import { resetSocket } from "../../common/reset-socket.ts";
import type { Exchange } from "../../receiver/observer.ts";
import { type Fault, faultRefusal } from "../../receiver/serving/faults.ts";
import { Refusal } from "../../receiver/serving/refusal.ts";
import { SHORTEST_TIMEOUT_MS } from "../../receiver/serving/store-batch.ts";
import type { SinkContext } from "../../receiver/sink.ts";
import type { Address } from "../traits.ts";
import { isProduce, type Produce, readOutcomes, readProduce, refuseAll } from "./produce.ts";
import { readBatches } from "./read-batches.ts";
import { framesOf } from "./wire.ts";

/** KAFKA_STORAGE_ERROR, NOT_ENOUGH_REPLICAS and TOPIC_AUTHORIZATION_FAILED. */
const ERRORS: Partial<Record<Fault["kind"], number>> = { "error-500": 56, "error-503": 19, "expired-credentials": 29 };
/** The broker's own errors for what a batch holds: MESSAGE_TOO_LARGE, RECORD_LIST_TOO_LARGE and INVALID_TIMESTAMP. */
const LIMIT_ERRORS: Record<number, string> = { 10: "eventBytes", 18: "requestBytes", 32: "invalidTimestamp" };
const THROTTLE_MS = 500;
/** An answer that is this fresh may be unread when its connection is reset. A producer has up to 5 on their way. */
const FRESH = { ms: 200, answers: 5 };

/** One connection. Like the broker, it takes one request at a time. */
class Relay {
  readonly #context: SinkContext;
  readonly #client: Socket;
  readonly #broker: Socket;
  readonly #answers: AsyncGenerator<Buffer, undefined>;
  #answered: { produce: Produce; atMs: number }[] = [];

  constructor(context: SinkContext, client: Socket, broker: Address) {
    this.#context = context;
    this.#client = client.on("error", () => {});
    this.#broker = connect({ ...broker, noDelay: true }).on("error", () => {});
    this.#answers = framesOf(this.#broker);
    client.once("close", () => this.#doubtFreshAnswers());
  }

  async run(): Promise<void> {
    try {
      for await (const frame of framesOf(this.#client)) {
        if (isProduce(frame)) await this.#produce(frame, readProduce(frame));
        else this.#client.write(await this.#ask(frame));
      }
    } catch {
      // One side has gone, or the subject does not speak Kafka's protocol. The broker would close the connection too.
    }
    this.#client.end();
    this.#broker.end();
  }

  async #ask(frame: Buffer): Promise<Buffer> {
    this.#broker.write(frame);
    const { value } = await this.#answers.next();
    if (!value) throw new Error("the broker closed the connection");
    return value;
  }

  /** Lets the exchange know which events these partitions' batches hold. */
  #read(exchange: Exchange, partitions: Produce["topics"][number]["partitions"]): Exchange {
    for (const { records } of partitions) readBatches(this.#context.reader.entries, exchange, records);
    return exchange;
  }

  async #produce(frame: Buffer, produce: Produce): Promise<void> {
    const { reader, serviceTimeMs } = this.#context;
    const exchange = reader.open(this.#client);
    const all = produce.topics.flatMap(({ partitions }) => partitions);
    const answerAtMs = nowMs() + serviceTimeMs;
    const fault = await this.#context.nextFault();
    // A broker throttles a client by storing its batch, and then reading nothing for a while.
    const injected = fault?.kind === "throttle" ? undefined : fault && faultRefusal(fault);
    if (fault && injected) {
      this.#read(exchange, all).refused(injected);
      return this.#refuse(produce, fault);
    }
    if (fault) reader.note(fault.kind);
    if (produce.acks === 0) {
      if (!this.#broker.write(frame)) await once(this.#broker, "drain");
      return exchange.abandoned();
    }
    const answer = await this.#ask(frame).catch((error) => {
      this.#read(exchange, all).inDoubt();
      throw error;
    });
    const delayMs = fault?.kind === "slow" ? fault.delayMs : 0;
    if (answerAtMs + delayMs > nowMs()) await sleep(answerAtMs + delayMs - nowMs());
    const { topics, throttleAt } = readOutcomes(answer, produce.version);
    const failed = topics.flat().filter(({ error }) => error !== 0);
    if (fault?.kind === "reset" || delayMs >= SHORTEST_TIMEOUT_MS || !this.#client.writable)
      this.#read(exchange, all).inDoubt();
    else if (failed[0]) {
      const refused = all.filter(({ index }) => failed.some((each) => each.index === index));
      this.#read(exchange, refused).refused(brokerRefusal(failed[0].error));
    } else exchange.abandoned();
    if (fault?.kind === "reset") return resetSocket(this.#client);
    if (fault?.kind === "throttle") answer.writeInt32BE(THROTTLE_MS, throttleAt);
    this.#client.write(answer);
    this.#answered = [...this.#answered.slice(1 - FRESH.answers), { produce, atMs: nowMs() }];
    if (fault?.kind === "throttle") await sleep(THROTTLE_MS);
  }

  async #refuse(produce: Produce, { kind }: Fault): Promise<void> {
    const error = ERRORS[kind];
    if (kind === "hang") await new Promise((closed) => this.#client.once("close", closed).once("end", closed));
    // A producer that waits for no answer learns of an error only by the end of its connection.
    if (error === undefined || produce.acks === 0) resetSocket(this.#client);
    else this.#client.write(refuseAll(produce, error));
  }

  #doubtFreshAnswers(): void {
    const fresh = this.#client.readableEnded ? [] : this.#answered.filter(({ atMs }) => nowMs() - atMs < FRESH.ms);
    const partitions = fresh.flatMap(({ produce }) => produce.topics.flatMap((topic) => topic.partitions));
    if (partitions.length > 0) this.#read(this.#context.reader.open(this.#client), partitions).inDoubt();
  }
}

function brokerRefusal(error: number): Refusal {
  const limit = LIMIT_ERRORS[error];
  const details = limit ? { isLimit: true } : { mayRetry: true };
  return new Refusal(400, limit ?? "brokerError", `The broker answered with its error ${error}.`, details);
}

export function relay(context: SinkContext, client: Socket, broker: Address): void {
  void new Relay(context, client, broker).run();
}
