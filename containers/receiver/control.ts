import type { Usage } from "../common/usage.ts";
import type { Balance, LaneSent } from "../events/ledger.ts";
import type { PayloadSpec } from "../events/payload.ts";
import type { Feedback } from "../generator/control.ts";
import type { SinkKind, SourceKind } from "../protocols/registry.ts";
import type { Fault } from "./serving/faults.ts";

export interface ReceiverSpec {
  /** Unset in a calibration. */
  source?: SourceKind;
  /** Port 0 picks a free one. */
  sink: { kind: SinkKind; host: string; port: number; tls: boolean };
  destination: { group: string; stream: string; token: string };
  /** For a user's own config: the sink answers to these host names, has these groups, and takes any destination. */
  open?: { hosts: string[]; groups: string[] } | undefined;
  payload: PayloadSpec;
  serviceTimeMs: number;
  /** Between reports of progress. */
  reportMs: number;
  workers: number;
}

export interface Progress extends Feedback {
  probed: boolean;
  /** How many lanes have had a probe stored. */
  probedLanes: number;
  /** Whether a probe has shown the effect of a reload. */
  reloaded: boolean;
  /** Distinct events that have arrived, intact or not. */
  accounted: number;
  /** Output that has arrived and is outside the ledger. */
  probes: number;
  unfit: number;
  /** How long a subject that backs off may yet wait. Negative once that is past, and unset if nothing called for a retry. */
  retryWithinMs?: number;
}

export interface Example {
  kind: "lost" | "corrupted" | "duplicated" | "unexpected" | "refused";
  what: string;
  /** What last happened to the first of the lost events, or what is wrong with a corrupted one, where that is known. */
  cause?: string | undefined;
  expected?: string;
  received?: string;
}

export interface Requests {
  total: number;
  rejected: number;
  /** Requests refused for a limit that the unfit events in them, whole and alone, cannot meet. They do not fail the trial. */
  excused: number;
  maxInFlight: number;
  /** Over the window. */
  meanInFlight: number;
  /** The most events in one request. */
  maxEvents: number;
}

export interface WindowTotals {
  /** Intact, distinct events accepted in each second of the window. The last second may be a part of one. */
  eventsBySecond: number[];
  bytes: number;
  latencyMs: { p50: number; p99: number; max: number } | null;
}

export interface LedgerReport {
  balance: Balance;
  /** Of `balance.missing`, those of which something is known. */
  missingByCause: Record<string, number>;
  explainedDuplicates: number;
  unexpected: number;
  /** Over the whole trial: what the sink would charge for, and the delivered events as they were sent. */
  billedBytes: number;
  logBytes: number;
  window: WindowTotals;
  /** Null for a sink that is a stream. */
  requests: Requests | null;
  violations: Record<string, number>;
  excusedViolations: Record<string, number>;
  notes: Record<string, number>;
  examples: Example[];
}

export interface WindowSpec {
  warmupMs: number;
  windowMs: number;
  measureLatency: boolean;
  /** No step disturbs the window, so a gap in the output is the subject's own rhythm. */
  isUndisturbed?: boolean;
}

export interface Listening {
  port: number;
  /** The second sink, of the same kind, to which `filter-route` sends errors. */
  errorPort?: number;
  ca?: string;
}

export interface Injection {
  fault: Fault;
  /** The call of the sink's API that meets it, in place of writes. */
  call?: string | undefined;
  /** The fault lasts until this many requests have met it, and until `forMs` have passed since the first did. */
  requests: number;
  forMs?: number | undefined;
  /** The part of the requests that meet it, evenly spaced: with 0.5, every second one. All, if unset. */
  share?: number | undefined;
}

export interface Injected {
  /** The requests that met the fault. */
  met: number;
  /** All that came while it lasted. */
  seen: number;
}

/** Each event sent so far may arrive once more. */
export interface RepeatAllowance {
  lanes: LaneSent[];
  /** Leaves out the events that are more than so many before their lane's first missing one. */
  lookBack?: number | undefined;
}

export type StreamAction = "delete" | "create" | "check";

export interface ReceiverCalls {
  /** Starts to listen. With TLS, `ca` is the certificate to trust, as PEM. */
  configure(spec: ReceiverSpec): Listening;
  /** Returns once the fault is over. */
  inject(injection: Injection): void;
  /** The counts of the latest fault. */
  injected(): Injected;
  /** Acts on the trial's log stream, in a sink that has one. Says whether the stream existed before. */
  logStream(action: StreamAction): { existed: boolean };
  /** Says how many connections it reset. */
  closePort(): { reset: number };
  openPort(): void;
  allowRepeats(allowance: RepeatAllowance): void;
  /** Counts `probedLanes` from 0 again. */
  forgetProbes(): Progress;
  /** Gives the cause to the events that the subject has taken and not delivered. */
  subjectStopped(stop: { cause: string; lanes: LaneSent[] }): void;
  /** Pauses or resumes reading. Returns how many connections are open. */
  stall(stalled: boolean): { connections: number };
  /** Fixes the moment at which the load begins, on the host's clock. */
  begin(window: WindowSpec): { epochMs: number };
  /** How many it has accepted. */
  connections(): number;
  ledgerReport(lanes: LaneSent[]): LedgerReport;
  usage(): Usage;
}

/** Notifications from the receiver to the harness. */
export interface ReceiverNews {
  progress(progress: Progress): void;
}
