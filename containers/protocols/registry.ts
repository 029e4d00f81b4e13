// The traits of every source and sink, by name. It is plain data, which the site's page imports too. Their code is in loaders.ts.

import * as blackhole from "./blackhole/traits.ts";
import { ENDPOINTS, type EndpointName } from "./cloudwatch/limits.ts";
import * as cloudwatch from "./cloudwatch/traits.ts";
import * as containerLogs from "./container-logs/traits.ts";
import * as file from "./file/traits.ts";
import * as http from "./http/traits.ts";
import * as netflow from "./netflow/traits.ts";
import * as otlp from "./otlp/traits.ts";
import * as tcp from "./tcp/traits.ts";
import type { Destination, SinkTraits, SourceTraits } from "./traits.ts";

export type { Baseline, CalibrationInput, Destination, Family, SinkTraits, SourceTraits } from "./traits.ts";
export { ENDPOINTS, type EndpointName };

const sources = {
  ...tcp.sources,
  ...http.sources,
  ...file.sources,
  ...netflow.sources,
  ...otlp.sources,
  ...containerLogs.sources,
};
const sinks = { ...cloudwatch.sinks, ...tcp.sinks, ...http.sinks, ...otlp.sinks, ...blackhole.sinks };

/** The steps that only one destination has. */
export type DestinationStepName = keyof typeof cloudwatch.destination.steps;
export const DESTINATIONS: Destination[] = [cloudwatch.destination];
/** The receiver's certificate always has these. */
export const USUAL_HOSTS = DESTINATIONS.map(({ host }) => host);

export function destinationWords(kind: keyof Destination["words"]): Record<string, string> {
  return Object.assign({}, ...DESTINATIONS.map(({ words }) => words[kind]));
}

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
