import type { GeneratorCalls } from "../../containers/generator/control.ts";
import type { ServiceKind, SinkTraits, SourceTraits } from "../../containers/protocols/registry.ts";
import type { LedgerReport, Progress, ReceiverCalls } from "../../containers/receiver/control.ts";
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
  /** It may wait for minutes, so `check` tries it only alone. */
  isSlow?: boolean;
  /** It needs something of the config that only a case can ask for, so `check` never tries it. */
  isForCasesOnly?: boolean;
  /** It acts on this service, which only a user's config calls. */
  service?: ServiceKind;
  /** It takes at least its `delay`. */
  lastsForDelay?: boolean;
  run(context: StepContext, settings: StepSettings): Promise<Outcome>;
}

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
}

/** What shows that a step happened, or why it did not. */
export type Outcome = Pick<Run["timeline"][number], "confirmed" | "evidence" | "failure">;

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
  pause(): Promise<void>;
  /** While paused, waits for all sent events to arrive. Any that do not are left for the ledger to report. */
  drain(): Promise<void>;
  resume(): Promise<void>;
  /** Waits until the load, which was not paused, reaches the subject again. */
  listening(): Promise<void>;
  /** The ledger as it stands. */
  report(): Promise<LedgerReport>;
  /**
   * Lets each event sent so far arrive once more. Call it before an action that leaves the subject unsure of what it has
   * delivered. `restart` does so itself, and the receiver allows for requests that were stored but not answered.
   */
  allowRepeats(): Promise<void>;
  /** Writes the config that a reload should load. */
  changeConfig(): Promise<void>;
  signal(name: NodeJS.Signals): Promise<void>;
  /** Ends the subject and starts it on the same data. Says how it ended; undefined if it had ended already. */
  restart(
    signal: NodeJS.Signals,
    graceMs: number,
    whileStopped?: () => Promise<void>,
  ): Promise<{ ending: string; wasForced: boolean } | undefined>;
}
