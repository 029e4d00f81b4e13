import type { Variant } from "../transforms/transform.ts";
import type { Trace } from "./traces.ts";

/** What the lines for one input of a user's config look like. Its parsers and filters decide which it takes. */
export type LineForm = "text" | "json" | "dated" | "syslog-3164" | "syslog-5424";

/** One kind of event in a case's mix. */
export interface Shape {
  /** How many of them each lane sends in a row. */
  count: number;
  /** The sink cannot accept it, so it is not in the ledger. What happens to it is reported, but fails nothing. */
  undeliverable?: boolean;
  /** It is undeliverable because it is larger than the sink allows. */
  oversize?: boolean;
  /** By default, the payload's `eventBytes`. An event is never shorter than its fixed texts. */
  bytes?: number;
  /** Follows the marker. */
  text?: string;
  /** Repeated in place of log text. */
  fill?: string;
  /** The line is a JSON object, with the event in `msg`. */
  json?: boolean;
  /** The event is a stack trace, of several lines. */
  trace?: Trace;
  blank?: boolean;
  /** In place of log text, every other byte is one that UTF-8 never uses. */
  invalidUtf8?: boolean;
  /** The time that the event states, and under which it has to be stored. */
  timeMs?: number;
  /** It stands for a line that is logged again and again. A sink that drops equal entries overlooks its marker. */
  equal?: boolean;
  /** The event states this tenant, and has to be stored under it. */
  tenant?: string;
}

/**
 * The bytes of one shape: `head`, the marker, `lead`, `bodyBytes` of seeded log text, the tag, `tail`.
 * The marker names its form, so the receiver can rebuild the event from the marker alone.
 */
export interface Form
  extends Pick<Shape, "fill" | "json" | "blank" | "timeMs" | "oversize" | "invalidUtf8" | "equal" | "tenant">,
    Omit<Variant, "filtered"> {
  /** Only an `event` is numbered in its lane and entered in the ledger. */
  role: "event" | "probe" | "undeliverable" | "filtered";
  head: string;
  lead: string;
  /** What is sent in place of `lead`, which is then these bytes as a decoder repairs them. */
  invalidLead?: Buffer | undefined;
  /** With a sample, this is the maximum. */
  bodyBytes: number;
  tail: string;
  /** The body comes before the marker, and the event may be a part of a longer record. */
  markerLast?: boolean;
  /** How many bytes the transform removes from the event. */
  removedBytes?: number;
}

/** What a lane sends under one config of the subject: probes, then these forms in turn, over and over. */
export interface SendPlan {
  probe: number;
  schedule: Uint8Array;
  /** In place of `probe`: the probes' forms, for probes that take a sample's lines in turn. */
  probes?: Uint8Array | undefined;
}

export interface Payload extends SendPlan {
  seed: number;
  forms: Form[];
  sample?: string[];
  /** With a sample in its own forms: how far each lane is ahead of the one before, in the schedule and the lines. */
  laneStride?: number;
  /** What a subject may have left before a line. */
  prefix?: string;
  reloaded?: SendPlan;
  /** For an input that names its form of line. */
  byLineForm?: Partial<Record<LineForm, SendPlan>>;
}
