import type { Descriptors } from "../../containers/collector/control.ts";
import type { Stray } from "../../containers/events/strays.ts";
import type { Damage, GeneratorCalls } from "../../containers/generator/control.ts";
import type { ServiceKind, SinkTraits, SourceTraits } from "../../containers/protocols/registry.ts";
import type { LedgerReport, Progress, ReceiverCalls, Trust } from "../../containers/receiver/control.ts";
import type { Run } from "../results/schema.ts";
import type { Waits } from "../waits.ts";

/** All that Weir knows of one kind of timeline step. */
export interface StepDeclaration {
  /** For the manual and the JSON Schema. */
  description: string;
  /** The keys that it reads, besides `after`. Any other is an error. */
  reads: (keyof StepSettings)[];
  /** What the case's source or sink has to be. */
  needs?: Need;
  /** Whether it may come while the sink is down. */
  worksWhileDown?: boolean;
  leavesSink?: "down" | "up";
  /** It gives the subject no time to deliver what it holds. */
  endsAtOnce?: boolean;
  /** `check` tries it only alone: in its core, or at the start of its search. */
  alone?: "core" | "search";
  /** What the trial has to prepare before the subject starts. */
  setup?: Setup;
  /** What it may put before the subject that is no event. */
  strays?: Stray[];
  /** It needs something of the config that only a case can ask for, so `check` never tries it. */
  isForCasesOnly?: boolean;
  /** It acts on this service, which only a user's config calls. */
  service?: ServiceKind;
  /** It sends SIGHUP, which ends a subject that has no reload. */
  reloads?: boolean;
  /** It takes at least its `delay`. */
  lastsForDelay?: boolean;
  run(context: StepContext, settings: StepSettings): Promise<Outcome>;
}

/**
 * `state` lets the generator reach the subject's own files, and `small-disk` also puts those on a file system that can be
 * filled. With `dns`, the sinks are called by a name. `key-file` and `role` say where the subject finds its AWS keys.
 */
export type Setup = "state" | "small-disk" | "dns" | "tls" | "key-file" | "role";

export interface Need {
  /** Completes "the step needs ...". */
  what: string;
  isMet(source: SourceTraits, sink: SinkTraits): boolean;
}

export interface StepSettings {
  requests: number;
  delay: number;
  for?: number | undefined;
  share?: number | undefined;
  grace?: number | undefined;
  call?: string | undefined;
  output?: string | undefined;
  meanwhile?: "replace" | undefined;
  overlap?: boolean | undefined;
  damage?: Damage | undefined;
  times?: number | undefined;
  rest?: number | undefined;
}

/** What shows that a step happened, or why it did not. */
export type Outcome = Pick<Run["timeline"][number], "confirmed" | "evidence" | "failure" | "remark">;

/** The subject has not done what a step waits for. That is its failure, and ends the timeline. */
export class SubjectFailure extends Error {}

type Signatures<Calls> = { [Name in keyof Calls]: (argument: never) => unknown };

interface Helper<Calls extends Signatures<Calls>> {
  call<Name extends keyof Calls & string>(
    name: Name,
    ...argument: Parameters<Calls[Name]>
  ): Promise<ReturnType<Calls[Name]>>;
  /** Begins a call that may take any time. */
  start<Name extends keyof Calls & string>(name: Name, ...argument: Parameters<Calls[Name]>): { done: boolean };
}

export type Holdings = Descriptors & { memoryBytes: number };

/** A running trial, as a step sees it. Each wait ends early if the subject does. */
export interface StepContext {
  readonly sources: SourceTraits[];
  /** Of the output with this name, or of all. */
  sinks(output?: string): SinkTraits[];
  /** The names of those that are owed events, and that meet the need. */
  outputsFor(need?: Need): string[];
  /** As in `Pipeline`. */
  readonly outputsStandAlone: boolean;
  /** How many lanes are files. */
  readonly fileLanes: number;
  readonly load: { rate: number | "max"; eventBytes: number };
  /** Set only if the case has a limit. */
  readonly memoryLimitBytes: number | undefined;
  readonly waits: Waits;
  readonly generator: Helper<GeneratorCalls>;
  readonly receiver: Helper<ReceiverCalls>;
  readonly progress: Progress;
  readonly hasEnded: boolean;
  nowMs(): number;
  /** Waits until `isDone` or until the subject exits. Returns false on timeout. */
  wait(mostMs: number, isDone?: () => boolean): Promise<boolean>;
  /** How long a correct subject may be silent from now, as it backs off or waits for its timer. */
  patienceMs(): number;
  /** Pauses the load, closes its connections, and waits until the subject has read all that was sent. */
  pause(mostMs?: number): Promise<void>;
  /** While paused, waits for all sent events to arrive. Any that do not are left for the ledger to report. */
  drain(): Promise<void>;
  resume(): Promise<void>;
  /** Waits until the load, which was not paused, reaches the subject again. */
  listening(): Promise<void>;
  /** Counts `progress.probedLanes` from 0 again. */
  forgetProbes(): Promise<void>;
  /** The ledger as it stands. */
  report(): Promise<LedgerReport>;
  /**
   * Lets each event sent so far arrive once more. Call it before an action that leaves the subject unsure of what it has
   * delivered. `restart` does so itself, and the receiver allows for requests that were stored but not answered.
   */
  allowRepeats(): Promise<void>;
  /** Writes the config that a reload should load. */
  changeConfig(): Promise<void>;
  /** Replaces the keys in the subject's credentials file. */
  changeKeys(): Promise<void>;
  /** Replaces the CA, wherever the subject reads it. */
  changeTrust(trust: Trust): Promise<void>;
  /** The folders of the subject's own files, as the generator sees them. */
  readonly stateDirs: string[];
  /** Undefined where the host does not show it, or the subject has ended. */
  holdings(): Promise<Holdings | undefined>;
  /** If the subject ends during the work, it is started again afterwards, as by a supervisor. Says how it ended. */
  supervise(work: (hasExited: () => boolean) => Promise<unknown>): Promise<string | undefined>;
  signal(name: NodeJS.Signals): Promise<void>;
  /** Ends the subject and starts it on the same data. Says how it ended; undefined if it had ended already. */
  restart(
    signal: NodeJS.Signals,
    graceMs: number,
    whileStopped?: () => Promise<void>,
  ): Promise<{ ending: string; wasForced: boolean } | undefined>;
}

export const ENDED: Outcome = { confirmed: false, evidence: "the subject had ended" };

export const WRITES_FILES: Need = {
  what: "a source that writes files",
  isMet: (source) => source.transport === "files",
};
export const CONTAINERS: Need = {
  what: "a source of containers",
  isMet: (source) => source.lanesAreContainers === true,
};
export const TAKES_REQUESTS: Need = {
  what: "a sink that takes requests",
  isMet: (_, sink) => sink.transport === "requests",
};
