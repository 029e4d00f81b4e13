import { SHAPES } from "../shapes.ts";
import type { SinkTraits, SourceTraits } from "../traits.ts";

/** The sink takes any other path too. */
export const HTTP_PATH = "/ingest";

const shared = {
  family: { id: "http", title: "HTTP", priority: 1, position: 3 },
  transport: "requests",
  path: HTTP_PATH,
} as const;

export const sources = {
  http: { ...shared, acknowledges: true, carriesText: true, sendsLines: false },
} satisfies Record<string, SourceTraits>;

export const sinks = {
  http: {
    ...shared,
    storesTime: false,
    takesEnvelopes: true,
    canRoute: true,
    namesAt: [/^\w+ [^/]*(\/[^?\s]*)/],
    answersByStatus: true,
    // HTTP tells a client not to repeat a request that got 403 with the same credentials, or one that got 413.
    finalFaults: ["expired-credentials", "too-large"],
    calibration: [{ baseline: "json-parse" }, ...SHAPES.http],
  },
} satisfies Record<string, SinkTraits>;
