import type { Harm, Run } from "../results/schema.ts";
import type { Reruns } from "./confirm.ts";
import type { TypedStep } from "./schedule.ts";

export interface CheckFailure {
  /** The path of a case file that shows it, and the command that runs that. */
  case: string;
  replay: string;
  timeline: TypedStep[];
  /** Its awkward events and steps, in words; and others after which it failed in the same way. */
  after: string;
  alsoAfter: string[];
  harm: Harm[];
  reasons: string[];
  events: Run["events"];
  /** How often it came again when it was run again. Null for the one run of `--case`. */
  reruns: Reruns | null;
  /** The path of the subject's log. */
  log: string | null;
  /** From the subject's findings, where one fits. */
  likelyCause: string | null;
  cure: string | null;
}

/** What `harness check --json` prints. */
export interface CheckAnswer {
  outcome: "pass" | "fail" | "incomplete" | "error";
  /** Why nothing could be checked, and the path of the subject's log. */
  error: string | null;
  log: string | null;
  subject: string;
  subjectVersion: string | null;
  source: string;
  sink: string;
  seed: number;
  /** How many ran to a verdict, not counting those of shrinking and confirming. */
  schedules: number;
  failures: CheckFailure[];
  /** Those of `failures` that did not come again. */
  unrepeated: { after: string; timeline: TypedStep[]; reasons: string[] }[];
  /** The core's schedules that have no verdict, and others that were undecided. `reason` is null for one that was not run. */
  incomplete: { after: string; reason: string | null }[];
  /** The awkward events and steps that were in no failure of their own, each at the greatest strength that passed. */
  survived: string[];
  notTried: string[];
  /** Of the calm run. */
  usage: {
    eventsPerSecond: number;
    cpuCores: number | null;
    memoryPeakBytes: number | null;
    billedPerLogByte: number | null;
    /** The longest time from an event's sending to its arrival. */
    delaySeconds: number | null;
  } | null;
  notes: string[];
  /** The path of an HTML page that charts each failure, or the run of `--case`. Null if there is neither. */
  page: string | null;
}
