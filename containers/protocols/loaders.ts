// The code of every source and sink, by name. Each is loaded only in a trial that uses it.
import type { RequestListener } from "node:http";
import type { Driver } from "../calibration/driver.ts";
import type { SourceModule } from "../generator/source.ts";
import type { ServiceSpec } from "../receiver/control.ts";
import type { SinkModule } from "../receiver/sink.ts";
import type { Address, ServiceKind, SinkKind, SourceKind } from "./registry.ts";

export const loadSource: Record<SourceKind, () => Promise<SourceModule>> = {
  tcp: () => import("./tcp/source.ts"),
  http: () => import("./http/source.ts"),
  file: () => import("./file/source.ts"),
  "container-logs": () => import("./container-logs/source.ts"),
  netflow: () => import("./netflow/source.ts"),
  "otlp-http": () => import("./otlp/http-source.ts"),
  "otlp-grpc": () => import("./otlp/grpc-source.ts"),
  kafka: () => import("./kafka/source.ts"),
  forward: () => import("./forward/source.ts"),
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
  firehose: { sink: () => import("./firehose/sink.ts"), driver: () => import("./firehose/driver.ts") },
  kinesis: { sink: () => import("./kinesis/sink.ts"), driver: () => import("./kinesis/driver.ts") },
  s3: { sink: () => import("./s3/sink.ts"), driver: () => import("./s3/driver.ts") },
  opensearch: { sink: () => import("./opensearch/sink.ts"), driver: () => import("./opensearch/driver.ts") },
  kafka: { sink: () => import("./kafka/sink.ts"), driver: () => import("./kafka/driver.ts") },
  loki: { sink: () => import("./loki/sink.ts"), driver: () => import("./loki/driver.ts") },
  "splunk-hec": { sink: () => import("./splunk-hec/sink.ts"), driver: () => import("./splunk-hec/driver.ts") },
};

/** For each real server, by its name: what waits for it, and sets it up for a trial. */
export const loadServer: Record<string, () => Promise<{ prepare(address: Address): Promise<void> }>> = {
  kafka: () => import("./kafka/prepare.ts"),
};

export const loadService: Record<
  ServiceKind,
  () => Promise<{ open(spec: Pick<ServiceSpec, "keysLastMs">): RequestListener }>
> = {
  sts: () => import("./aws/sts.ts"),
  "container-keys": () => import("./aws/container-keys.ts"),
  kubernetes: () => import("./kubernetes/api.ts"),
  discard: () => import("./http/discard.ts"),
};

/** What `harness receiver` serves. */
export const loadStandalone = () => import("./aws/standalone/main.ts");
