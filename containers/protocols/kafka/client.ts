// A client of one broker, with only the calls that a trial needs. It hands over batches as bytes, and makes no object of a record.

import { once } from "node:events";
import { connect, type Socket } from "node:net";
import type { Address } from "../traits.ts";
import { readOutcomes } from "./produce.ts";
import { API, Decoder, Encoder, framesOf } from "./wire.ts";

/** The oldest that Kafka 4 takes and that do what is needed: version 10 of Fetch is the first that gives zstd. */
const VERSIONS = { produce: 3, fetch: 10, metadata: 4, offsetCommit: 2, offsetFetch: 1, findCoordinator: 0 };
const FETCH = { waitMs: 100, bytes: 4 * 2 ** 20, partitionBytes: 2 ** 20 };

export class BrokerError extends Error {
  readonly code: number;

  constructor(code: number) {
    super(`Kafka's error ${code}`);
    this.code = code;
  }
}

function check(code: number): void {
  if (code !== 0) throw new BrokerError(code);
}

/** Makes one call at a time. A call that fails closes the connection, and the next opens another. */
export class Client {
  readonly #address: Address;
  readonly #timeoutMs: number;
  #connection: { socket: Socket; frames: AsyncGenerator<Buffer, undefined> } | undefined;
  #last: Promise<unknown> = Promise.resolve();

  /** With a timeout of 0, a call waits for ever. */
  constructor(address: Address, timeoutMs = 0) {
    this.#address = address;
    this.#timeoutMs = timeoutMs;
  }

  /** Throws until the topic, which it has created, has leaders. */
  async createTopic(topic: string): Promise<void> {
    const answer = await this.#call("metadata", (out) => out.structures([topic], (name) => out.string(name)).int(1, 1));
    answer.int32();
    answer.array(() => [answer.int32(), answer.string(), answer.int32(), answer.string()]);
    answer.string();
    answer.take(8);
    check(answer.int16());
  }

  /** Throws until the broker can keep the group's offsets. */
  async findCoordinator(group: string): Promise<void> {
    check((await this.#call("findCoordinator", (out) => out.string(group))).int16());
  }

  /** Returns the batch's first offset, once all replicas have it. */
  async produce(topic: string, partition: number, batch: Buffer): Promise<number> {
    const { bytes } = await this.#call("produce", (out) =>
      inTopic(out.string(null).int(2, -1).int(4, 30_000), topic, [partition], () => out.blob(batch)),
    );
    const { error, offset } = readOutcomes(bytes, VERSIONS.produce).topics[0]?.[0] ?? { error: -1, offset: 0 };
    check(error);
    return offset;
  }

  /** The batches of each partition from its offset on, by partition. It waits a moment if there are none. */
  async fetch(topic: string, offsets: number[]): Promise<Map<number, Buffer>> {
    const answer = await this.#call("fetch", (out) => {
      out.int(4, -1).int(4, FETCH.waitMs).int(4, 1).int(4, FETCH.bytes).int(1, 0).int(4, 0).int(4, -1);
      inTopic(out, topic, [...offsets.keys()], (partition) =>
        out
          .int(4, -1)
          .int(8, offsets[partition] ?? 0)
          .int(8, -1)
          .int(4, FETCH.partitionBytes),
      ).int(4, 0);
    });
    answer.int32();
    check(answer.int16());
    answer.int32();
    return byPartition(answer, () => {
      check(answer.int16());
      answer.take(24);
      answer.array(() => answer.take(16));
      return answer.blob();
    });
  }

  /** By partition: the next offset that the group will read, or -1. */
  async committed(group: string, topic: string, partitions: number[]): Promise<Map<number, number>> {
    const answer = await this.#call("offsetFetch", (out) => inTopic(out.string(group), topic, partitions, () => {}));
    return byPartition(answer, () => {
      const [offset, , error] = [answer.int64(), answer.string(), answer.int16()];
      check(error);
      return offset;
    });
  }

  /** For a reader that is the group's only one, and so joins none. */
  async commit(group: string, topic: string, offsets: number[]): Promise<void> {
    const answer = await this.#call("offsetCommit", (out) =>
      inTopic(out.string(group).int(4, -1).string("").int(8, -1), topic, [...offsets.keys()], (partition) =>
        out.int(8, offsets[partition] ?? 0).string(null),
      ),
    );
    byPartition(answer, () => check(answer.int16()));
  }

  close(): void {
    this.#connection?.socket.destroy();
    this.#connection = undefined;
  }

  #call(name: keyof typeof API, writeBody: (out: Encoder) => unknown): Promise<Decoder> {
    const out = new Encoder().int(2, API[name]).int(2, VERSIONS[name]).int(4, 0).string("weir");
    writeBody(out);
    const frame = out.frame();
    const answer = this.#last.then(() => this.#exchange(frame));
    this.#last = answer.catch(() => this.close());
    return answer;
  }

  async #exchange(frame: Buffer): Promise<Decoder> {
    if (!this.#connection) {
      const socket = connect({ ...this.#address, noDelay: true }).on("error", () => {});
      this.#connection = { socket, frames: framesOf(socket) };
      await once(socket, "connect");
    }
    const { socket, frames } = this.#connection;
    const timer = this.#timeoutMs > 0 ? setTimeout(() => socket.destroy(), this.#timeoutMs) : undefined;
    socket.write(frame);
    const { value } = await frames.next().finally(() => clearTimeout(timer));
    if (!value) throw new Error("the broker closed the connection");
    const decoder = new Decoder(value);
    decoder.take(8);
    return decoder;
  }
}

function inTopic(out: Encoder, topic: string, partitions: number[], write: (partition: number) => unknown): Encoder {
  return out.structures([topic], () =>
    out.string(topic).structures(partitions, (partition) => {
      out.int(4, partition);
      write(partition);
    }),
  );
}

function byPartition<T>(answer: Decoder, read: () => T): Map<number, T> {
  const topics = answer.array(() => {
    answer.string();
    return answer.array(() => [answer.int32(), read()] as const);
  });
  return new Map(topics.flat());
}
