import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import { perTerabyte, priceSource } from "../aws/prices.ts";
import { quotaFactor } from "../parameters.ts";
import { FLUENT_BIT_LINE } from "../shapes.ts";
import type { Destination, Limits, SinkTraits } from "../traits.ts";

export const LIMITS: Limits = {
  bodyBytes: BODY_CAP_BYTES,
  requestBytes: 4 * 2 ** 20,
  requestEvents: 500,
  eventBytes: 1_024_000,
  overheadBytes: 0,
  enforcesSpan: false,
};

/** For each stream, in a second, in us-east-1. */
export const QUOTAS = { bytes: 5 * 2 ** 20, requests: 2000, records: 500_000 };
/** Each record is billed as a multiple of this. */
export const BILLED_STEP_BYTES = 5120;

export const destination = {
  title: "Firehose",
  awsService: "firehose",
  hosts: ["firehose.us-east-1.amazonaws.com"],
  variables: { stream: "weir" },
  parameters: { quotaFactor },
  price: {
    dollarsPerTerabyte: perTerabyte(0.029),
    listed: "$0.029 a GiB, each record rounded up to 5 KiB",
    source: priceSource("Data Firehose"),
  },
  words: {},
} satisfies Destination;

export const sinks = {
  firehose: {
    family: { id: "firehose", title: "Firehose", priority: 7, position: 11 },
    transport: "requests",
    storesTime: false,
    takesEnvelopes: true,
    canRoute: false,
    namesAt: [/"DeliveryStreamName"\s*:\s*"([^"]*)"/],
    path: "/",
    limits: LIMITS,
    answersEachRecord: true,
    needsOneWorker: true,
    destination,
    calibration: [
      { shape: { envelope: FLUENT_BIT_LINE }, baseline: "json-parse" },
      {
        form: "Fluent Bit, aggregated with gzip",
        shape: { envelope: FLUENT_BIT_LINE, recordEvents: 1000, gzip: true },
        baseline: "json-parse",
      },
    ],
  },
} satisfies Record<string, SinkTraits>;
