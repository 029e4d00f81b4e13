// The traits of every source and sink, by name. It is plain data, which the site's page imports too. Their code is in loaders.ts.

import * as blackhole from "./blackhole/traits.ts";
import { ENDPOINTS, type EndpointName } from "./cloudwatch/limits.ts";
import * as cloudwatch from "./cloudwatch/traits.ts";
import * as containerLogs from "./container-logs/traits.ts";
import * as file from "./file/traits.ts";
import * as firehose from "./firehose/traits.ts";
import * as forward from "./forward/traits.ts";
import * as http from "./http/traits.ts";
import * as kafka from "./kafka/traits.ts";
import * as kinesis from "./kinesis/traits.ts";
import * as loki from "./loki/traits.ts";
import * as netflow from "./netflow/traits.ts";
import * as opensearch from "./opensearch/traits.ts";
import * as otlp from "./otlp/traits.ts";
import * as s3 from "./s3/traits.ts";
import * as splunkHec from "./splunk-hec/traits.ts";
import * as tcp from "./tcp/traits.ts";
import type { Destination, SinkTraits, SourceTraits } from "./traits.ts";

export type {
  Address,
  Baseline,
  CalibrationInput,
  Destination,
  DestinationStep,
  Family,
  Limits,
  Price,
  Server,
  Settings,
  SinkTraits,
  SourceTraits,
  SpecialFault,
} from "./traits.ts";
export { ENDPOINTS, type EndpointName };

const sources = {
  ...tcp.sources,
  ...http.sources,
  ...file.sources,
  ...netflow.sources,
  ...otlp.sources,
  ...containerLogs.sources,
  ...kafka.sources,
  ...forward.sources,
};
const sinks = {
  ...cloudwatch.sinks,
  ...tcp.sinks,
  ...http.sinks,
  ...otlp.sinks,
  ...blackhole.sinks,
  ...firehose.sinks,
  ...kinesis.sinks,
  ...s3.sinks,
  ...opensearch.sinks,
  ...kafka.sinks,
  ...loki.sinks,
  ...splunkHec.sinks,
};

/** The steps that only one destination has. */
export type DestinationStepName =
  | keyof typeof cloudwatch.destination.steps
  | keyof typeof s3.destination.faults
  | keyof typeof opensearch.destination.faults
  | keyof typeof splunkHec.destination.faults;
export const DESTINATIONS: Destination[] = [cloudwatch, firehose, kinesis, s3, opensearch, kafka, loki, splunkHec].map(
  ({ destination }) => destination,
);
/** The receiver's certificate always has these. */
export const USUAL_HOSTS = DESTINATIONS.flatMap(({ hosts }) => hosts);

export function destinationWords(kind: keyof Destination["words"]): Record<string, string> {
  return Object.assign({}, ...DESTINATIONS.map(({ words }) => words[kind]));
}

/** What a user's config may call besides its outputs. `discard` stands in for an output that Weir has no mock of. */
export type ServiceKind = "sts" | "container-keys" | "kubernetes" | "discard";

export type SourceKind = keyof typeof sources;
export type SinkKind = keyof typeof sinks;

export const SOURCES = Object.keys(sources) as [SourceKind, ...SourceKind[]];
export const SINKS = Object.keys(sinks) as [SinkKind, ...SinkKind[]];

/** A stored row may name a source that this release does not have. */
export function sourceTraits(name: SourceKind): SourceTraits;
export function sourceTraits(name: string): SourceTraits | undefined;
export function sourceTraits(name: string): SourceTraits | undefined {
  return Object.hasOwn(sources, name) ? sources[name as SourceKind] : undefined;
}

export function sinkTraits(name: SinkKind): SinkTraits;
export function sinkTraits(name: string): SinkTraits | undefined;
export function sinkTraits(name: string): SinkTraits | undefined {
  return Object.hasOwn(sinks, name) ? sinks[name as SinkKind] : undefined;
}

/** As a case's sink, it leaves the choice to the parameter `endpoint`. */
export const ANY_ENDPOINT = "cloudwatch";

export function sinkOfEndpoint(endpoint: EndpointName): SinkKind {
  return `${ANY_ENDPOINT}-${endpoint}`;
}

/** Every sink that a case's `sink` may stand for. */
export function expandSinks(sink: SinkKind | SinkKind[] | typeof ANY_ENDPOINT): SinkKind[] {
  return sink === ANY_ENDPOINT ? ENDPOINTS.map(sinkOfEndpoint) : [sink].flat();
}
