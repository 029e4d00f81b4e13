import { availableParallelism } from "node:os";
import { StallWatch } from "../../containers/common/stalls.ts";
import { messageOf, RunError, stackOf, UsageError } from "../errors.ts";
import { debug } from "../log.ts";
import { serverOf, sinksOf, writesFiles } from "../plan/pipeline.ts";
import { placeWorkers } from "../plan/placement.ts";
import type { Trial } from "../plan/trial.ts";
import type { Wiring } from "../render/wiring.ts";
import { sentence } from "../results/format.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import type { Link, Run, Series } from "../results/schema.ts";
import type { CpuSplit, Prepared, TrialEnvironment } from "../runtime/runtime.ts";
import { DeliveryRecorder } from "./delivery-recorder.ts";
import { lastLines } from "./exits.ts";
import { checkDisk } from "./full-disk.ts";
import { type Phase, type PhaseOptions, runPhases } from "./phases.ts";
import { errorRun, judgedRun, seriesOf } from "./run-record.ts";
import { type RunningTrial, startTrial } from "./running-trial.ts";
import { saveSubjectLog } from "./subject-log.ts";
import { waitsFor } from "./waits.ts";
import { Watchdog } from "./watchdog.ts";
import { WatchedSubject } from "./watched-subject.ts";

export type { Phase };

export interface TrialOptions extends PhaseOptions {
  prepared: Prepared;
  cpus: CpuSplit | null;
  link?: Link | undefined;
  keep: boolean;
  runsBesideOthers?: boolean;
  /** By default, the subject's log is saved for a run that did not pass. */
  savesLog?: boolean;
  signal: AbortSignal;
}

export interface TrialRecord {
  run: Run;
  series: Series | null;
  /** The trial's folders and ports, which `scrubRun` hides. Undefined if it failed before it had any. */
  wiring?: Wiring | undefined;
  /** Where the subject's log was saved, for a run that did not pass. */
  logFile: string | null;
  /** The end of that log, for a failure whose reasons do not quote it. */
  lastLines?: string | undefined;
  /** What `keep` left behind. */
  kept: string[];
}

function reasonFor(error: unknown): string {
  const isSystemError = error instanceof Error && "syscall" in error;
  if (error instanceof RunError || error instanceof UsageError || isSystemError) return messageOf(error);
  debug(stackOf(error));
  return `Internal error: ${sentence(messageOf(error))} This is a bug in Weir: rerun with --verbose, and report the output.`;
}

/** Runs one trial and removes its parts. Whatever goes wrong becomes the run's verdict; only an abort throws. */
export async function runTrial(trial: Trial, options: TrialOptions): Promise<TrialRecord> {
  const { prepared, cpus, keep, signal, onPhase } = options;
  const watchdog = new Watchdog(signal, waitsFor(trial));
  let environment: TrialEnvironment | undefined;
  let subject: WatchedSubject | undefined;
  let running: RunningTrial | undefined;
  let run: Run;
  let series: Series | null = null;
  let phasesMs: number | undefined;
  const startMs = performance.now();
  try {
    onPhase("starting");
    const { cpuLimit, memoryLimitBytes } = trial;
    const caseMemoryLimitBytes = trial.case.memoryLimit;
    environment = await prepared.open({
      cpus,
      cpuLimit,
      memoryLimitBytes,
      caseMemoryLimitBytes,
      writesFiles: writesFiles(trial.pipeline),
      server: serverOf(trial.pipeline),
      sandbox: trial.sandbox,
      needsIsolation: trial.variant !== DEFAULT_VARIANT,
      runsBesideOthers: options.runsBesideOthers,
      keep,
    });
    void environment.link?.lost.then((error) => watchdog.trip(error));
    const watchedLimitBytes = environment.isolated ? undefined : caseMemoryLimitBytes;
    subject = new WatchedSubject(environment, watchdog, watchedLimitBytes, trial.hide);
    const ownCpus = cpus?.harness.length ?? Math.ceil(availableParallelism() / 2);
    const needsOneWorker = sinksOf(trial.pipeline).some((sink) => sink.needsOneWorker);
    running = await startTrial(
      trial,
      environment,
      subject,
      watchdog,
      placeWorkers(ownCpus, trial.load.lanes, trial.workers, needsOneWorker),
    );
    const assembledMs = performance.now();
    const watches = { recorder: new DeliveryRecorder(running), stalls: new StallWatch() };
    const seen = await runPhases(trial, running, watches, options).finally(() => {
      for (const watch of Object.values(watches)) watch.stop();
    });
    phasesMs = performance.now() - assembledMs;
    const countOf = (side: "subject" | "harness") => cpus?.[side].length ?? availableParallelism();
    run = judgedRun(trial, seen, { subject: countOf("subject"), harness: countOf("harness") }, options.link);
    await checkDisk(trial, run, running, environment.isolated);
    series = seriesOf(trial, seen);
  } catch (error) {
    run = errorRun(trial, signal.aborted ? "Interrupted." : reasonFor(error));
  }
  // A subject that died or lost events may have done so because the link broke.
  const linkFault = signal.aborted ? undefined : await environment?.link?.fault({ strict: run.verdict !== "pass" });
  if (linkFault) [run, series] = [errorRun(trial, linkFault.message), null];
  const log = run.verdict === "pass" ? "" : (subject?.log() ?? "");
  // An interrupt from a terminal may reach the parts too, and what it did to them is nobody's verdict.
  const interrupted = signal.aborted;
  const { kept } = (await environment?.close()) ?? { kept: [] };
  if (interrupted) throw signal.reason;
  run.overheadSeconds = phasesMs === undefined ? null : Math.round(performance.now() - startMs - phasesMs) / 1000;
  return {
    run,
    wiring: running?.wiring,
    series,
    logFile: options.savesLog === false ? null : await saveSubjectLog(trial, log),
    lastLines: run.verdict === "fail" && !run.died ? lastLines(log).trim() : undefined,
    kept,
  };
}
