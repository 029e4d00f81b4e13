import { EXIT } from "../errors.ts";
import type { Pair, PlanOptions } from "../plan/plan.ts";
import type { Trial } from "../plan/trial.ts";
import type { PlacedRow } from "../results/identity.ts";
import { worstVerdict } from "../results/row.ts";
import type { RateStep, Run } from "../results/schema.ts";
import type { Activity, CpuSplit, SubjectChoice } from "../runtime/runtime.ts";
import type { WantedRuntime } from "../runtime/select.ts";
import type { Phase } from "../trial/run-trial.ts";

export interface SweepRequest {
  pairs: Pair[];
  plan: PlanOptions;
  /** The plan names the versions. */
  choice: Omit<SubjectChoice, "version">;
  runtime: WantedRuntime;
  resultsDir: string;
  hardwareId: string | undefined;
  keep: boolean;
  /** Runs only the rounds that the results files lack. */
  resume?: boolean | undefined;
  /** Overrides the host's default CPU split. Null pins nothing. */
  cpus?: CpuSplit | null | undefined;
  /** Recorded in each row's provenance. */
  submitter?: { submittedBy: string; vendor?: true } | undefined;
}

export interface SweepObserver extends Activity {
  warn(text: string): void;
  planned(trials: Trial[]): void;
  phase(trial: Trial, phase: Phase): void;
  tried(search: Trial, step: RateStep): void;
  finished(trial: Trial, run: Run): void;
}

export interface RowOutcome extends PlacedRow {
  file: string;
  /**
   * `measured runs`: runs that ended in `error` were left out. `unfinished`: it lacks runs, so it is kept for `--resume`
   * beside the earlier row. `nothing`: an earlier measurement was kept instead.
   */
  saved: "all" | "measured runs" | "unfinished" | "nothing" | { failure: string };
  /** The cause that subject.yaml documents for a failure on this case. */
  knownCause: string | null;
  /** The end of the subject's log, from the last failed run whose reasons do not already quote it. */
  lastLines?: string | undefined;
  logFiles: string[];
  kept: string[];
}

export interface SweepOutcome {
  rows: RowOutcome[];
  /** Subjects that could not be found, downloaded or built. */
  missing: string[];
  interrupted: boolean;
}

export function exitStatusOf({ rows, missing, interrupted }: SweepOutcome): number {
  if (interrupted) return EXIT.interrupted;
  const verdict = worstVerdict(rows.map(({ row }) => row));
  if (verdict === "fail") return EXIT.failed;
  const incomplete = missing.length > 0 || rows.some(({ saved }) => typeof saved === "object");
  return verdict === "error" || incomplete ? EXIT.notRun : EXIT.passed;
}
