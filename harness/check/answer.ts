import type { Harm, Run } from "../results/schema.ts";
import type { Comparison } from "./against/difference.ts";
import type { Reruns } from "./confirm.ts";
import type { TypedStep } from "./schedule.ts";
import type { Sizing } from "./sizing/figures.ts";
import type { LineFate } from "./survey/lines.ts";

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
  /** Of a user's config: the routes on which events were missing or changed. */
  routes: { input: string; output: string }[];
  /** From the subject's findings, where one fits. */
  likelyCause: string | null;
  /** With `cureTried`, the case passed with it, and it is in the patch. Else it is from the subject's findings. */
  cure: string | null;
  cureTried: boolean;
  /** In memory or disk. */
  cureCost: string | null;
  /** What was tried in vain. */
  whyNoCure: string | null;
  /** The flags that accept it, and whether they were given. */
  acceptWith: string | null;
  allowed: boolean;
}

/** An input or an output of a user's config. */
export interface CheckedPart {
  name: string;
  /** Its plugin. */
  kind: string;
  /** What its owner knows it by, such as a tag or a bucket. */
  label: string | null;
  checked: boolean;
  /** Why it was not. */
  reason: string | null;
  ignored: boolean;
}

/** From the calm run. */
export interface CheckedRoute {
  input: string;
  output: string;
  /** Of the input's events. Null for an output that cannot be checked. */
  shareArrived: number | null;
  text: "unchanged" | "added to" | "changed" | "joined";
  /** What the output charges for each TB of logs. Null if it has no list price. */
  dollarsPerTerabyte: number | null;
}

/** What `harness check --json` prints. */
export interface CheckAnswer {
  outcome: "pass" | "fail" | "incomplete" | "error";
  /** Why nothing could be checked, and the path of the subject's log. */
  error: string | null;
  log: string | null;
  subject: string;
  subjectVersion: string | null;
  /** Of the first route. */
  source: string;
  sink: string;
  seed: number;
  /** Empty for a subject's own template. */
  inputs: CheckedPart[];
  outputs: CheckedPart[];
  routes: CheckedRoute[];
  /** Each distinct line of a sample or, with none, an example for each input whose text is changed. */
  lines: LineFate[];
  /** How many ran to a verdict, not counting those of shrinking and confirming. */
  schedules: number;
  failures: CheckFailure[];
  /** Those of `failures` that did not come again. */
  unrepeated: { after: string; timeline: TypedStep[]; reasons: string[] }[];
  /** The parts that were not checked, the core's schedules that have no verdict, and others that were undecided. `reason` is
   * null for a schedule that was not run. */
  incomplete: { after: string; reason: string | null; part?: string }[];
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
  /** The path of a diff with all cures that were tried and worked. */
  patch: string | null;
  /** With `--rate` or `--outage`. */
  sizing?: Sizing;
  /** With `--against` or `--against-version`. */
  comparison?: Comparison;
}
