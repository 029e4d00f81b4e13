import type { Route } from "../plan/pipeline.ts";
import type { Run } from "../results/schema.ts";
import type { Schedule } from "./schedule.ts";

/** A schedule, and its trial. */
export interface Tried {
  schedule: Schedule;
  run: Run;
  /** The subject's log, of a run that did not pass. */
  logFile: string | null;
  /** Of a user's config: the routes on which events were missing or changed. */
  harmed?: Pick<Route, "input" | "output">[];
}

/** Why a schedule is run, the most urgent last. A long one starts first, as it ends last. */
export const PURPOSES = ["search", "shrink", "cure", "confirm", "core", "long core"] as const;

/** Undefined if the signal ended the trial. */
export type RunSchedule = (
  schedule: Schedule,
  purpose: (typeof PURPOSES)[number],
  signal: AbortSignal,
) => Promise<Tried | undefined>;

/** Whether the output that was down stopped others too. */
export const stoppedOthers = ({ timeline }: Run) => timeline.some(({ step, failure }) => step === "sink-up" && failure);

/** The harness's own error, such as a stall, need not come again. An undecided run is the subject's doing. */
export const isBroken = ({ run }: { run: Run }) => run.verdict === "error" && !run.undecided;
