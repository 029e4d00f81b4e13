import type { RequestListener } from "node:http";
import type { Socket } from "node:net";
import type { Certificates } from "./certificates.ts";
import type { OutputSpec } from "./control.ts";
import type { Reader } from "./reader.ts";
import type { Fault } from "./serving/faults.ts";
import type { Arriving, BatchContext } from "./serving/store-batch.ts";

export interface SinkContext {
  output: OutputSpec;
  /** For how long each accepted write is held. */
  serviceTimeMs: number;
  /** Each lane's events belong in a place of their own, if the sink has places. */
  needsPlacePerLane: boolean;
  tls: Certificates | undefined;
  reader: Reader;
  /** For a write, or for this call of the sink's API. */
  nextFault(call?: string, write?: Arriving): Fault | undefined | Promise<Fault | undefined>;
  /** Sends a request to the sink's shared state. */
  askShared(request: unknown): Promise<unknown>;
}

/** One worker's part of a sink. */
export interface Sink {
  /** A sink that wraps or replaces the socket returns what it reads from, so that a stall can pause it. */
  serve(socket: Socket): unknown;
  /** Of a sink over HTTP/1.1, which can therefore share its port with others. */
  handle?: RequestListener;
  /** Takes what the shared state has published. */
  update?(snapshot: unknown): void;
}

/** Answers the workers' requests. Requests and answers cross processes, so they are JSON. */
export type SharedState = (request: unknown) => Promise<unknown>;

/** What the shared state may ask of the receiver. */
export interface SharedContext<Snapshot = unknown> {
  /** Resolves once each worker has the snapshot. */
  publish(snapshot: Snapshot): Promise<unknown>;
  /** The records that were stored in these places are gone, for this cause. */
  withdraw(places: string[], cause: string): Promise<void>;
}

/** What a protocol's sink module exports. */
export interface SinkModule {
  open(context: SinkContext): Sink;
  /** Of a sink with state that all workers have to agree on. */
  share?(output: OutputSpec, context: SharedContext): SharedState;
}

export function batchContextOf({ reader, serviceTimeMs, nextFault }: SinkContext): BatchContext & { observer: Reader } {
  return { entries: reader.entries, observer: reader, serviceTimeMs, nextFault };
}
