import { availableParallelism } from "node:os";
import { messageOf, RunError, stackOf, UsageError } from "../errors.ts";
import { debug } from "../log.ts";
import { serverOf, sinksOf, writesFiles } from "../plan/pipeline.ts";
import { placeWorkers } from "../plan/placement.ts";
import type { Trial } from "../plan/trial.ts";
import { sentence } from "../results/format.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import type { CpuSplit, Prepared, TrialEnvironment } from "../runtime/runtime.ts";
import { type RunningTrial, startTrial } from "./running-trial.ts";
import { surroundingsOf } from "./surroundings.ts";
import { waitsFor } from "./waits.ts";
import { Watchdog } from "./watchdog.ts";
import { WatchedSubject } from "./watched-subject.ts";

export interface StartOptions {
  prepared: Prepared;
  cpus: CpuSplit | null;
  keep: boolean;
  runsBesideOthers?: boolean;
  signal: AbortSignal;
}

export function reasonFor(error: unknown): string {
  const isSystemError = error instanceof Error && "syscall" in error;
  if (error instanceof RunError || error instanceof UsageError || isSystemError) return messageOf(error);
  debug(stackOf(error));
  return `Internal error: ${sentence(messageOf(error))} This is a bug in Weir: rerun with --verbose, and report the output.`;
}

/** The parts of one trial, as far as they have started. */
export class TrialParts {
  environment: TrialEnvironment | undefined;
  subject: WatchedSubject | undefined;

  async start(trial: Trial, { prepared, cpus, keep, runsBesideOthers, signal }: StartOptions): Promise<RunningTrial> {
    const watchdog = new Watchdog(signal, waitsFor(trial));
    const { cpuLimit, memoryLimitBytes, pipeline } = trial;
    const caseMemoryLimitBytes = trial.case.memoryLimit;
    const surroundings = surroundingsOf(trial);
    const environment = await prepared.open({
      cpus,
      cpuLimit,
      memoryLimitBytes,
      caseMemoryLimitBytes,
      writesFiles: writesFiles(pipeline),
      server: serverOf(pipeline),
      sandbox: surroundings.sandbox,
      needsIsolation: trial.variant !== DEFAULT_VARIANT,
      runsBesideOthers,
      keep,
    });
    this.environment = environment;
    void environment.link?.lost.then((error) => watchdog.trip(error));
    const watchedLimitBytes = environment.isolated ? undefined : caseMemoryLimitBytes;
    this.subject = new WatchedSubject(environment, watchdog, watchedLimitBytes, trial.hide);
    const ownCpus = cpus?.harness.length ?? Math.ceil(availableParallelism() / 2);
    const needsOneWorker = sinksOf(pipeline).some((sink) => sink.needsOneWorker);
    const workers = placeWorkers(ownCpus, trial.load.lanes, trial.workers, needsOneWorker);
    return startTrial(trial, surroundings, environment, this.subject, watchdog, workers);
  }

  /** Returns what `keep` left behind. */
  async close(): Promise<string[]> {
    return (await this.environment?.close())?.kept ?? [];
  }
}
