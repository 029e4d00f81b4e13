import type { SinkKind, SourceKind } from "../../protocols/registry.ts";
import type { Transform } from "../../transforms/registry.ts";

export type Endpoint = "put" | "ndjson" | "json" | "hlc" | "otlp";

/** The keys from `endpoint` to `limits` are there only for CloudWatch, and `destination` for the other services. */
export interface SinkConfig {
  kind: SinkKind;
  url: string;
  caFile?: string;
  path: string;
  parallel: number;
  timeoutMs: number;
  endpoint: Endpoint;
  group: string;
  stream: string;
  token: string;
  limits: { requestBytes: number; requestEvents: number; eventBytes: number };
  batchSize: number;
  destination: Record<"stream" | "bucket" | "index" | "topic" | "token", string> & Pick<SinkConfig, "limits">;
  features: string[];
  /** The config's `field`, which OTLP carries as an attribute. */
  attribute?: Config["field"];
}

export interface SourceConfig {
  kind: SourceKind;
  host: string;
  port: string;
  glob: string;
  topic: string;
  group: string;
}

/** What config.json.liquid renders. */
export interface Config {
  source: SourceConfig;
  transform: Transform | null;
  mask?: { pattern: string; replacement: string };
  field?: { name: string; value: string };
  multiline?: { start: string };
  dataDir: string;
  queueBytes?: number;
  errorUrl?: string;
  sink: SinkConfig;
  extraSources?: SourceConfig[];
  /** Each takes `parallel` and `timeoutMs` from `sink`. */
  extraSinks?: (Omit<SinkConfig, "parallel" | "timeoutMs"> & { name: string })[];
}

/** The pipeline's next stage. It resolves once it has these lines and room for more; this is the only backpressure. */
export type Deliver = (lines: string[], stream?: string) => Promise<void>;

export interface Output {
  deliver: Deliver;
  /** Resolves once the lines of every `deliver` that has resolved would survive a kill: they are sent, or on disk. */
  durable(): Promise<void>;
}

/** Ends a stage's intake, and resolves once it has passed on all that it must. */
export type Stop = () => Promise<unknown>;
