import { TokenBucket } from "../../common/token-bucket.ts";
import { type destination, QUOTAS } from "./traits.ts";

const HASH_KEYS = 2n ** 128n;
/** With 12 digits more, as long as AWS's. */
export const SEQUENCE_START = "49590338271490256608559692538361571095921575";

export const shardId = (index: number) => `shardId-${String(index).padStart(12, "0")}`;

export type StreamSettings = Record<keyof typeof destination.parameters, number>;

export class Shard {
  readonly index: number;
  readonly #bytes: TokenBucket;
  readonly #records: TokenBucket;

  /** A large record may use the quota of several seconds. */
  constructor(index: number, { maxRecordBytes, quotaFactor }: StreamSettings) {
    this.index = index;
    this.#bytes = new TokenBucket(quotaFactor * QUOTAS.bytes, quotaFactor * maxRecordBytes);
    this.#records = new TokenBucket(quotaFactor * QUOTAS.records);
  }

  /** Whether the record is within the quota. */
  take(size: number, atMs: number): boolean {
    return this.#records.has(1, atMs) && this.#bytes.take(size, atMs) && this.#records.take(1, atMs);
  }
}

/** A stream whose shards divide the hash keys evenly. */
export class Stream {
  readonly createdAtMs = Date.now();
  readonly settings: StreamSettings;
  readonly #shards: Shard[];

  constructor(settings: StreamSettings) {
    this.settings = settings;
    this.#shards = new Array(settings.shards);
  }

  /** `position` is from 0 up to 1. */
  shardAt(position: number): Shard {
    const index = Math.floor(position * this.settings.shards);
    let shard = this.#shards[index];
    if (!shard) {
      shard = new Shard(index, this.settings);
      this.#shards[index] = shard;
    }
    return shard;
  }

  /** Up to `most` shards after the one with this id, as the API describes them. */
  describeShards(after: unknown, most: number) {
    const first = typeof after === "string" ? Number(after.slice(-12)) + 1 || 0 : 0;
    const startOf = (index: number) => (HASH_KEYS * BigInt(index)) / BigInt(this.settings.shards);
    const shards = Array.from({ length: Math.min(most, this.settings.shards - first) }, (_, offset) => ({
      ShardId: shardId(first + offset),
      HashKeyRange: {
        StartingHashKey: `${startOf(first + offset)}`,
        EndingHashKey: `${startOf(first + offset + 1) - 1n}`,
      },
      SequenceNumberRange: { StartingSequenceNumber: `${SEQUENCE_START}${"0".repeat(12)}` },
    }));
    return { shards, hasMore: first + shards.length < this.settings.shards };
  }
}
