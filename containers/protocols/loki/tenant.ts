import { TokenBucket } from "../../common/token-bucket.ts";
import type { PushStream } from "./push.ts";
import { LABEL_LIMITS, RATES } from "./traits.ts";

const LABEL_NAME = /^[a-zA-Z_][a-zA-Z0-9_]*$/;

export interface Stream {
  /** Tells it from every other, of any tenant. */
  id: number;
  name: string;
  newestMs: number;
  rate: TokenBucket;
}

let streams = 0;

export const streamName = (labels: [string, string][]) =>
  `{${labels
    .map(([name, value]) => `${name}=${JSON.stringify(value)}`)
    .sort()
    .join(", ")}}`;

/** Loki's words for what is wrong with these labels, if anything. */
export function labelProblem(labels: PushStream["labels"]): string | undefined {
  if (!labels || labels.some(([name]) => !LABEL_NAME.test(name))) return "error parsing labels";
  const name = streamName(labels).slice(0, 200);
  if (labels.every(([, value]) => value === "")) return "error at least one label pair is required per stream";
  if (labels.length > LABEL_LIMITS.count)
    return `entry for stream '${name}' has ${labels.length} label names; limit ${LABEL_LIMITS.count}`;
  if (labels.some(([each]) => each.length > LABEL_LIMITS.nameBytes)) return `stream '${name}' has label name too long`;
  const isTooLong = labels.some(([, value]) => Buffer.byteLength(value) > LABEL_LIMITS.valueBytes);
  return isTooLong ? `stream '${name}' has label value too long` : undefined;
}

export class Tenant {
  readonly name: string;
  readonly rate: TokenBucket;
  readonly #factor: number;
  readonly #streams = new Map<string, Stream>();

  constructor(name: string, quotaFactor: number) {
    this.name = name;
    this.#factor = quotaFactor;
    this.rate = this.#bucket(RATES.tenant);
  }

  /** Undefined if it would be one too many. */
  stream(labels: [string, string][]): Stream | undefined {
    const name = streamName(labels);
    if (!this.#streams.has(name) && this.#streams.size < LABEL_LIMITS.streams)
      this.#streams.set(name, { id: ++streams, name, newestMs: 0, rate: this.#bucket(RATES.stream) });
    return this.#streams.get(name);
  }

  #bucket([perSecond, burst]: readonly [number, number]): TokenBucket {
    return new TokenBucket(perSecond * this.#factor, burst * this.#factor);
  }
}
