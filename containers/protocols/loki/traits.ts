import { LARGEST_BODY_BYTES } from "../../events/sizes.ts";
import { quotaFactor } from "../parameters.ts";
import type { Destination, Limits, SinkTraits } from "../traits.ts";

const [KIB, MIB, MINUTE_MS] = [2 ** 10, 2 ** 20, 60_000];

/** Bytes of lines and their metadata: so many a second, and so many at once. */
export const RATES = { tenant: [4 * MIB, 6 * MIB], stream: [3 * MIB, 15 * MIB] } as const;

/** A push above the tenant's burst never passes. */
export const LIMITS: Limits = {
  bodyBytes: LARGEST_BODY_BYTES,
  requestBytes: RATES.tenant[1],
  requestEvents: 100_000,
  eventBytes: 256 * KIB,
  overheadBytes: 0,
  enforcesSpan: false,
};

export const OVER_BURST = "overBurst";
export const TIME_LIMITS = { pastMs: 7 * 24 * 60 * MINUTE_MS, futureMs: 10 * MINUTE_MS, behindMs: 60 * MINUTE_MS };
export const LABEL_LIMITS = { count: 15, nameBytes: 1024, valueBytes: 2048, streams: 5000 };
export const METADATA_LIMITS = { count: 128, bytes: 64 * KIB };

export const destination = {
  title: "Loki",
  hosts: [],
  variables: {},
  parameters: { quotaFactor },
  words: {
    notes: { equalEntry: "entries that arrived, and were dropped as equal to one that was kept" },
    losses: {
      equalEntry: "were dropped, as an equal line had the same time to the nanosecond",
      invalidLabels: "were refused for their stream's labels",
      invalidEntry: "were refused for their size or their metadata",
      timeRefused: "were refused for their time: too old, too new, or too far behind their stream",
      [OVER_BURST]:
        "were in a push above the tenant's burst, which never passes, and were not sent again in smaller ones",
      otherTenant: "were stored under another tenant",
    },
  },
} satisfies Destination;

export const sinks = {
  loki: {
    family: { id: "loki", title: "Loki", priority: 7, position: 15 },
    transport: "requests",
    storesTime: true,
    canRoute: false,
    namesAt: [/^x-scope-orgid: (.*)/m, /"stream"\s*:\s*(\{[^}]*\})/],
    path: "/loki/api/v1/push",
    limits: LIMITS,
    timeWindow: TIME_LIMITS,
    answersEachRecord: true,
    dropsEqualEntries: true,
    readsLogfmt: true,
    needsOneWorker: true,
    destination,
    answersByStatus: true,
    finalFaults: ["expired-credentials", "too-large"],
    calibration: [
      { shape: { envelope: String.raw`"{\"log\":\"@\"}"` }, baseline: "json-parse" },
      { form: "Vector, snappy protobuf", shape: { dialect: "protobuf" }, baseline: "json-parse" },
    ],
  },
} satisfies Record<string, SinkTraits>;
