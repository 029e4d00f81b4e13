import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import type { Destination, Limits, SinkTraits, SourceTraits } from "../traits.ts";
import { server } from "./server.ts";

export const TOPICS = { source: "weir-in", sink: "weir" };
export const GROUP = "weir";

/** The broker's `message.max.bytes` is for a batch as it is compressed. One value alone may have 72 bytes fewer. */
const LIMITS: Limits = {
  bodyBytes: BODY_CAP_BYTES,
  requestBytes: 1_048_588,
  requestEvents: 100_000,
  eventBytes: 1_048_516,
  overheadBytes: 0,
  enforcesSpan: false,
};

const family = { id: "kafka", title: "Kafka", priority: 7, position: 14 };

export const destination = {
  title: "Kafka",
  hosts: [],
  variables: { topic: TOPICS.sink },
  words: { notes: { brokerError: "requests in which the broker refused a batch" } },
} satisfies Destination;

export const sources = {
  kafka: {
    family,
    transport: "broker",
    acknowledges: false,
    carriesText: true,
    sendsLines: false,
    server,
    variables: { topic: TOPICS.source, group: GROUP },
    mostEventBytes: 500_000,
  },
} satisfies Record<string, SourceTraits>;

export const sinks = {
  kafka: {
    family,
    transport: "requests",
    storesTime: false,
    takesEnvelopes: true,
    canRoute: false,
    limits: LIMITS,
    needsOneWorker: true,
    server,
    destination,
    // Kafka's protocol marks a failed authorization as not to be retried.
    finalFaults: ["expired-credentials"],
    calibration: [{ shape: { envelope: '{"log":"@"}' }, baseline: "json-parse" }],
  },
} satisfies Record<string, SinkTraits>;
