import type { Finder } from "../events/match.ts";
import type { Payload } from "../events/payload.ts";
import type { Codec, Frame } from "../events/wasm/codec.ts";
import type { Address } from "../protocols/registry.ts";
import type { FileAction, FileCounts, GeneratorSpec, InputSpec } from "./control.ts";

/** Sends one lane's events to the subject. */
export interface Sender {
  /** Resolves once events can be sent, however long the subject takes to listen. */
  ready(): Promise<void>;
  /** Resolves with whether all were sent. The buffer is then reused. `end` is one past the last event's number. */
  send(events: Buffer, end: number): Promise<boolean>;
  /** For a protocol that takes events apart. */
  write?: Writer;
  /** What `write` would make of a line that is no event. */
  frameLine?(line: Buffer): Buffer;
  /** Of a source that writes files: one past the highest number that has reached the sink. */
  onArrived?(frontier: number): void;
  /** What the paths of its files begin with. */
  readonly ownPath?: string;
  act?(action: FileAction): Promise<FileCounts>;
  /** Events below this number were in files that have been deleted. */
  readonly deleted?: number;
  /** The subject has told the source that it is done with the events below this number. */
  readonly committed?: number;
  /** How often the subject has refused a request, by its answer, such as "HTTP 400". */
  readonly refusals?: Record<string, number>;
  /** Ends the connection. `ready` makes another. */
  end(): void;
}

export type { Address };

/** Writes one event at `to`, and returns its end. */
export type Writer = (to: number, form: number, lane: number, number: number, tick: number) => number;

export const asLine: Frame = () => ["", "\n"];

/** The batch size of request-based protocols. */
export const BATCH = { events: 1000, bytes: 512 * 1024 };
export const RETRY_MS = 25;

/** A protocol that carries events. */
export interface Source {
  sender(lane: number, codec: Codec, payload: Payload): Sender;
  frame: Frame;
  /** Whether the frame makes each event a JSON string. */
  isJson?: boolean;
  /** Limits on one `send`: it ends with the event that reaches `bytes`, and its event count is a multiple of `unit`. */
  chunk?: { events: number; bytes: number; unit?: number };
  /** For events that are not text. */
  writer?(memory: Buffer): Writer;
  /** Whether the subject has to discover each lane, so that each sends probes. */
  probesEveryLane?: boolean;
  /** How many times as long as an event its sender's `write` may make it. By default, 3. */
  growth?: number;
  /** A `send` is done with its buffer before it first waits, so all lanes can share one. */
  sendsAtOnce?: boolean;
}

export type SourceSpec = { source: Omit<InputSpec, "lanes">; lanes?: number } & Pick<GeneratorSpec, "payload"> &
  Partial<Pick<GeneratorSpec, "rate" | "backlog">>;

/** At full speed the writer keeps pace with the subject, so it must not delete what the subject has yet to read. */
export const waitsForSubject = ({ rate, backlog }: SourceSpec) => rate === "max" && backlog !== "off";

/** What a protocol's source module exports. */
export interface SourceModule {
  open(spec: SourceSpec): Source;
  /** Of a source whose events are not text: recognises them in the subject's output. */
  createFinder?(payload: Payload): Finder;
}
