import { parseCount, within } from "../../common/units.ts";
import { LARGEST_BODY_BYTES } from "../../events/sizes.ts";
import { FRACTION } from "../shapes.ts";
import type { Destination, Limits, SinkTraits } from "../traits.ts";

/** Splunk takes a body of 800 MiB, of which the receiver reads this much. */
export const LIMITS: Limits = {
  bodyBytes: LARGEST_BODY_BYTES,
  requestBytes: LARGEST_BODY_BYTES,
  requestEvents: 100_000,
  eventBytes: 5 * 2 ** 20,
  overheadBytes: 0,
  enforcesSpan: false,
};

export const REAL_BODY_BYTES = 838_860_800;
/** A longer line of the raw endpoint is cut. */
export const RAW_LINE_BYTES = 10_000;
export const INDEXES = ["main", "weir"];
export const NOT_INDEXED = "not-indexed";

export const destination = {
  title: "Splunk HEC",
  hosts: [],
  variables: { token: "00000000-0000-4000-8000-000000000000" },
  parameters: {
    indexerAcks: {
      description: "With 1, the token has indexer acknowledgement on, so every request needs a channel.",
      default: 0,
      parse: within(parseCount, 0, 1),
    },
  },
  faults: {
    [NOT_INDEXED]: {
      description: "The next `requests` are answered 200, but are never indexed, and so never acknowledged.",
    },
  },
  words: {
    notes: {
      [NOT_INDEXED]: "requests that were answered 200 and never indexed",
      invalidEvent: "requests with an invalid event",
    },
    losses: {
      [NOT_INDEXED]: "were in a request that got a 200 and was never acknowledged, and were not sent again",
      invalidEvent: "were refused as invalid, with their invalid-event-number",
      afterInvalidEvent: "came after an invalid event in their request, so were not stored, and were not sent again",
    },
  },
} satisfies Destination;

export const sinks = {
  "splunk-hec": {
    family: { id: "splunk-hec", title: "Splunk HEC", priority: 7, position: 16 },
    transport: "requests",
    storesTime: true,
    canRoute: false,
    namesAt: [/^authorization: Splunk (.*)/m, /"index"\s*:\s*"([^"]*)"/],
    path: "/services/collector/event",
    limits: LIMITS,
    answersEachRecord: true,
    needsOneWorker: true,
    destination,
    finalFaults: ["expired-credentials"],
    calibration: [
      { shape: { envelope: `{"time":"@seconds".${FRACTION},"event":{"log":"@"}}` }, baseline: "json-parse" },
      { form: "Vector, raw", shape: { dialect: "raw" }, baseline: "json-parse" },
    ],
  },
} satisfies Record<string, SinkTraits>;
