import { parseCount, parseSize, within } from "../../common/units.ts";
import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import { priceSource } from "../aws/prices.ts";
import { quotaFactor } from "../parameters.ts";
import { FLUENT_BIT_LINE } from "../shapes.ts";
import type { Destination, Limits, SinkTraits } from "../traits.ts";

const MIB = 2 ** 20;

/** A record's partition key counts towards its size. */
export const LIMITS: Limits = {
  bodyBytes: BODY_CAP_BYTES,
  requestBytes: 10 * MIB,
  requestEvents: 500,
  eventBytes: MIB,
  overheadBytes: 0,
  enforcesSpan: false,
};

export const MOST_KEY_LENGTH = 256;
/** For each shard, in a second. */
export const QUOTAS = { bytes: MIB, records: 1000 };
/** Each record is billed as a whole number of these. */
export const UNIT_BYTES = 25 * 1024;

export const destination = {
  title: "Kinesis",
  awsService: "kinesis",
  hosts: ["kinesis.us-east-1.amazonaws.com"],
  variables: { stream: "weir" },
  parameters: {
    shards: {
      description: "The stream's shards. Each takes 1,000 records and 1 MiB a second.",
      default: 4,
      unlimited: 10_000,
      parse: within(parseCount, 1, "100k"),
    },
    quotaFactor: {
      ...quotaFactor,
      description:
        "Multiplies each shard's quota, which AWS does not. It keeps two large records that meet on a shard by chance from being throttled.",
    },
    maxRecordBytes: {
      description: "The largest record that the stream allows.",
      default: LIMITS.eventBytes,
      parse: within(parseSize, "1MiB", "10MiB"),
    },
  },
  price: {
    dollarsPerTerabyte: 0,
    units: { name: "PUT payload units", dollarsPerMillion: 0.014 },
    listed: "$0.014 a million units of 25 KiB, each record rounded up, without the shards' hours",
    source: priceSource("Kinesis Data Streams"),
  },
  words: {},
} satisfies Destination;

export const sinks = {
  kinesis: {
    family: { id: "kinesis", title: "Kinesis", priority: 7, position: 12 },
    transport: "requests",
    storesTime: false,
    takesEnvelopes: true,
    canRoute: false,
    namesAt: [/"StreamName"\s*:\s*"([^"]*)"|"StreamARN"\s*:\s*"[^"]*?stream\\?\/([^"]*)"/],
    path: "/",
    limits: LIMITS,
    limitsWith: ({ maxRecordBytes = LIMITS.eventBytes }) => ({ eventBytes: maxRecordBytes }),
    answersEachRecord: true,
    needsOneWorker: true,
    destination,
    calibration: [{ shape: { envelope: FLUENT_BIT_LINE }, baseline: "json-parse" }],
  },
} satisfies Record<string, SinkTraits>;
