import type { Run } from "../results/schema.ts";
import type { Schedule } from "./schedule.ts";

/** A schedule, and its trial. */
export interface Tried {
  schedule: Schedule;
  run: Run;
  /** The subject's log, of a run that did not pass. */
  logFile: string | null;
}

/** Why a schedule is run, the most urgent last. A long one mostly waits, so it does not take a turn. */
export const PURPOSES = ["search", "shrink", "confirm", "core", "long core"] as const;

/** Undefined if the signal ended the trial. */
export type RunSchedule = (
  schedule: Schedule,
  purpose: (typeof PURPOSES)[number],
  signal: AbortSignal,
) => Promise<Tried | undefined>;
