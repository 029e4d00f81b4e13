import type { Usage } from "../common/usage.ts";
import type { Balance, Feedback, LaneSent } from "../events/ledger.ts";
import type { PayloadSpec } from "../events/payload.ts";
import type { Address, ServiceKind, Settings, SinkKind, SourceKind } from "../protocols/registry.ts";
import type { KeptRecord } from "./kept-records.ts";
import type { OutputRules } from "./placement.ts";
import type { Fault } from "./serving/faults.ts";

/** One of a pipeline's outputs, as the receiver serves it. */
export interface OutputSpec extends Pick<OutputRules, "routes" | "takesOtherEvents" | "mayPack" | "keepsRecords"> {
  name: string;
  sink: SinkKind;
  /** Where it listens, if not on the receiver's `host`. */
  address?: string | undefined;
  /** 0 picks a free one. Outputs with the same address and port share a listener. `hosts` and `names` tell them apart. */
  port: number;
  tls: boolean;
  hosts: string[];
  /** For each of its sink's `namesAt`: what its requests have there, with `*` for any text. Empty for any name. */
  names?: string[][] | undefined;
  /** Comes before the paths of its sink's API, as behind a proxy. */
  basePath?: string | undefined;
  /** The values of its destination's parameters. */
  settings?: Settings | undefined;
  /** The real server that stands behind it: where the receiver reads from it, and where it relays the subject to. */
  server?: { direct: Address; relayed: Address } | undefined;
  /** It takes any name of a resource, and any token. These resources exist from the start. */
  acceptsAnyName?: { resources: string[] } | undefined;
}

/** Something that a user's config calls, and that is no output. */
export interface ServiceSpec extends Pick<OutputSpec, "port" | "tls" | "hosts"> {
  kind: ServiceKind;
  address: string;
  /** Of one that hands out keys. */
  keysLastMs?: number | undefined;
}

export interface NameServerSpec {
  address: string;
  /** The address of each name. */
  hosts: Record<string, string>;
}

/** `forget` reads no more of them and never answers, as behind a middlebox that has lost its state. */
export type ConnectionAction = "close" | "reset" | "forget" | "reset-forgotten";

export interface ReceiverSpec {
  host: string;
  /** Their lanes are numbered on from one to the next. Empty in a calibration. */
  inputs: { source: SourceKind; lanes: number }[];
  outputs: OutputSpec[];
  services?: ServiceSpec[] | undefined;
  nameServer?: NameServerSpec | undefined;
  payload: PayloadSpec;
  serviceTimeMs: number;
  /** Between reports of progress. */
  reportMs: number;
  workers: number;
}

/** Over all outputs. A probe counts once it has reached each output that it is meant for. */
export interface Progress extends Feedback {
  probed: boolean;
  /** How many lanes have had a probe stored. */
  probedLanes: number;
  /** Whether a probe has shown the effect of a reload. */
  reloaded: boolean;
  /** Distinct events that have arrived, intact or not. One that is owed to two outputs counts at each. */
  accounted: number;
  /** Output that has arrived and is outside the ledger. */
  probes: number;
  undeliverable: number;
  /** How long a subject that backs off may yet wait. Negative once that is past, and unset if nothing called for a retry. */
  retryWithinMs?: number;
  /** The subject keeps sending a batch that has been refused for good. */
  resendsInVain?: boolean;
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
  /** Requests refused for a limit that the undeliverable events in them, whole and alone, cannot meet. They do not fail the trial. */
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

/** What one output has received. */
export interface OutputReport {
  balance: Balance;
  /** Of `balance.missing`, those of which something is known. */
  missingByCause: Record<string, number>;
  /** The rule by which it last refused events of each lane. */
  refusalByLane?: Record<number, string>;
  /** The causes after which the subject has no reason to send an event again. */
  finalCauses: string[];
  explainedDuplicates: number;
  unexpected: number;
  /** Over the whole trial: what the sink would charge for, and the delivered events as they were sent. */
  billedBytes: number;
  billedUnits: number;
  logBytes: number;
  window: WindowTotals;
  /** Null for a sink that is a stream. */
  requests: Requests | null;
  violations: Record<string, number>;
  /** The part of `violations` that the input made unavoidable. */
  expectedRejections: Record<string, number>;
  notes: Record<string, number>;
  examples: Example[];
}

/** The totals over all outputs, and each one's own part, in their order. */
export interface LedgerReport extends OutputReport {
  outputs: Pick<
    OutputReport,
    "balance" | "missingByCause" | "refusalByLane" | "billedBytes" | "billedUnits" | "logBytes" | "notes"
  >[];
}

export interface WindowSpec {
  warmupMs: number;
  windowMs: number;
  measureLatency: boolean;
  /** No step disturbs the window, so a gap in the output is the subject's own rhythm. */
  isUndisturbed?: boolean;
}

/** As PEM. */
export interface Trust {
  ca: string;
  /** The server's certificate, `ca`, and the server's key. A client that needs a certificate can use it. */
  keys: string;
}

export interface Listening {
  /** Of each output, in their order. */
  ports: number[];
  trust?: Trust | undefined;
}

/** The output that a call acts on. All, if unset. */
export interface Aimed {
  output?: string | undefined;
}

export interface Injection extends Aimed {
  fault: Fault;
  /** Each of these outputs has to meet the fault, with a count of its own. The others do not meet it. */
  each?: string[] | undefined;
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
  /** For each lane: leaves out the events that are more than so many before its first missing one. Null leaves out none. */
  lookBack: (number | null)[];
}

export interface ReceiverCalls {
  /** Starts to listen. */
  configure(spec: ReceiverSpec): Listening;
  /** Returns once the real server of this name answers, and has what a trial needs. */
  prepareServer(server: { name: string; address: Address }): void;
  /** Returns once the fault is over. */
  inject(injection: Injection): void;
  /** The counts of the latest fault. */
  injected(): Injected;
  /** For a destination's own step: passes a request to the output's shared state. */
  askSink(question: { output: string; request: unknown }): unknown;
  /** Begins an outage. Says how many connections it reset. */
  takeDown(aimed: Aimed): { reset: number };
  /** Ends every outage. Says for how long each output that was up has had no new event. */
  bringUp(): { silentMs: Record<string, number> };
  /** Begins or ends an outage of a service. Says how many of its listeners that concerns. */
  setService(state: { kind: ServiceKind; isDown: boolean }): { listeners: number };
  /** Returns how many connections that concerns. */
  actOnConnections(act: Aimed & { action: ConnectionAction }): number;
  /** Each output that is called by a name gets a new address too, and the name leads there. Returns those outputs. */
  addAddresses(): string[];
  /** Their old addresses stop. Says how many connections that reset. */
  dropOldAddresses(): { reset: number };
  /** Makes look-ups fail, or work again. Says how many have failed so far. */
  setNameServer(state: { isDown: boolean }): { failed: number };
  /** Makes a certificate under a new CA, which the outputs show from `showCertificate` on. */
  makeCertificate(): Trust;
  showCertificate(): void;
  /** Requests that are signed with this key are refused from now on. */
  revokeKey(id: string): void;
  /** By output: the key that signed its latest write, if the trial handed that out. */
  latestKeys(): Record<string, string>;
  /** Those of the events sent between these two moments that never arrive intact are dropped, and not lost. */
  mayBeDamaged(span: { from: LaneSent[]; to: LaneSent[] }): void;
  /** Of each output that keeps its records: those after the first `from`. */
  keptRecords(from: number[]): KeptRecord[][];
  allowRepeats(allowance: RepeatAllowance): void;
  /** Counts `probedLanes` from 0 again. */
  forgetProbes(): Progress;
  /** Gives the cause to the events that the subject has taken and not delivered. */
  subjectStopped(stop: { cause: string; lanes: LaneSent[] }): void;
  /** Pauses or resumes reading. Returns how many connections are open. */
  stall(stall: Aimed & { stalled: boolean }): { connections: number };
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
