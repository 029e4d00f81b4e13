import { SHAPES } from "../shapes.ts";
import type { SinkTraits, SourceTraits } from "../traits.ts";

export const OTLP_PATH = "/v1/logs";
export const OTLP_METHOD = "/opentelemetry.proto.collector.logs.v1.LogsService/Export";

/**
 * OTLP lets a client retry only 429, 502, 503 and 504 over HTTP. Over gRPC, UNAVAILABLE and DEADLINE_EXCEEDED are
 * retryable, and INTERNAL and UNAUTHENTICATED are not.
 */
export const OTLP_FINAL_FAULTS = ["error-500", "expired-credentials", "too-large"];

const shared = { family: { id: "otlp", title: "OTLP", priority: 3, position: 5 }, transport: "requests" } as const;
const source = { ...shared, acknowledges: true, carriesText: true, sendsLines: false };
const sink = { ...shared, storesTime: true, canRoute: false, finalFaults: OTLP_FINAL_FAULTS };

export const sources = {
  "otlp-http": { ...source, path: OTLP_PATH },
  "otlp-grpc": source,
} satisfies Record<string, SourceTraits>;

export const sinks = {
  "otlp-http": {
    ...sink,
    path: OTLP_PATH,
    canRoute: true,
    answersByStatus: true,
    namesAt: [/^\w+ [^/]*(\/[^?\s]*)/],
    calibration: [
      { baseline: "json-parse" },
      { form: "add-attribute", transform: "add-attribute", shape: { hasAttributes: true }, baseline: "json-parse" },
      ...SHAPES.otlp,
    ],
  },
  "otlp-grpc": { ...sink, calibration: [{ baseline: "json-parse" }] },
} satisfies Record<string, SinkTraits>;
