// The code of every source and sink, by name. Each is loaded only in a trial that uses it.
import type { Driver } from "../calibration/driver.ts";
import type { SourceModule } from "../generator/source.ts";
import type { SinkModule } from "../receiver/sink.ts";
import type { SinkKind, SourceKind } from "./registry.ts";

export const loadSource: Record<SourceKind, () => Promise<SourceModule>> = {
  tcp: () => import("./tcp/source.ts"),
  http: () => import("./http/source.ts"),
  file: () => import("./file/source.ts"),
  "container-logs": () => import("./container-logs/source.ts"),
  netflow: () => import("./netflow/source.ts"),
  "otlp-http": () => import("./otlp/http-source.ts"),
  "otlp-grpc": () => import("./otlp/grpc-source.ts"),
};

interface SinkLoaders {
  sink(): Promise<SinkModule>;
  /** For `harness calibrate`. */
  driver(): Promise<{ driver: Driver }>;
}

const cloudwatch = { sink: () => import("./cloudwatch/sink.ts"), driver: () => import("./cloudwatch/driver.ts") };
const tcp = { sink: () => import("./tcp/sink.ts"), driver: () => import("./tcp/driver.ts") };

export const loadSink: Record<SinkKind, SinkLoaders> = {
  "cloudwatch-ndjson": cloudwatch,
  "cloudwatch-json": cloudwatch,
  "cloudwatch-hlc": cloudwatch,
  "cloudwatch-put": cloudwatch,
  "cloudwatch-otlp": cloudwatch,
  tcp,
  http: { sink: () => import("./http/sink.ts"), driver: () => import("./http/driver.ts") },
  "otlp-http": { sink: () => import("./otlp/http-sink.ts"), driver: () => import("./otlp/http-driver.ts") },
  "otlp-grpc": { sink: () => import("./otlp/grpc-sink.ts"), driver: () => import("./otlp/grpc-driver.ts") },
  // Nothing is sent to it. The port only gives templates an address.
  blackhole: tcp,
};

/** What `harness receiver` serves. */
export const loadStandalone = () => import("./cloudwatch/standalone/main.ts");
