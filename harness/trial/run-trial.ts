import { availableParallelism } from "node:os";
import { StallWatch } from "../../containers/common/stalls.ts";
import type { LedgerReport } from "../../containers/receiver/control.ts";
import type { Trial } from "../plan/trial.ts";
import type { Wiring } from "../render/wiring.ts";
import type { Link, Run, Series } from "../results/schema.ts";
import { untilHostMaySync } from "../steps/host-sync.ts";
import { DeliveryRecorder } from "./delivery-recorder.ts";
import { lastLines } from "./exits.ts";
import { checkDisk } from "./full-disk.ts";
import { type Phase, type PhaseOptions, runPhases } from "./phases.ts";
import { NoProbe } from "./probe.ts";
import { errorRun, judgedRun, seriesOf } from "./run-record.ts";
import type { RunningTrial } from "./running-trial.ts";
import { saveSubjectLog } from "./subject-log.ts";
import { reasonFor, type StartOptions, TrialParts } from "./trial-parts.ts";

export type { Phase };

export interface TrialOptions extends StartOptions, PhaseOptions {
  link?: Link | undefined;
  /** By default, the subject's log is saved for a run that did not pass. */
  savesLog?: boolean;
}

export interface TrialRecord {
  run: Run;
  series: Series | null;
  /** What each output received. Undefined if the trial broke off. */
  outputs?: LedgerReport["outputs"] | undefined;
  /** The trial's folders and ports, which `scrubRun` hides. Undefined if it failed before it had any. */
  wiring?: Wiring | undefined;
  /** Where the subject's log was saved, for a run that did not pass. */
  logFile: string | null;
  /** The end of that log, for a failure whose reasons do not quote it. */
  lastLines?: string | undefined;
  /** What `keep` left behind. */
  kept: string[];
}

function asUnfit(run: Run, { subject, templateVersion }: Trial): Run {
  const unfit = `The template is written for ${subject.name} ${templateVersion}, and does not fit ${subject.version}.`;
  return { ...run, unfit: true, reasons: run.reasons.map((reason) => `${unfit} ${reason}`) };
}

/** Runs one trial and removes its parts. Whatever goes wrong becomes the run's verdict; only an abort throws. */
export async function runTrial(trial: Trial, options: TrialOptions): Promise<TrialRecord> {
  const { cpus, signal, onPhase } = options;
  const parts = new TrialParts();
  let outputs: TrialRecord["outputs"];
  let running: RunningTrial | undefined;
  let run: Run;
  let series: Series | null = null;
  let phasesMs: number | undefined;
  const startMs = performance.now();
  try {
    onPhase("starting");
    running = await parts.start(trial, options);
    const assembledMs = performance.now();
    const watches = { recorder: new DeliveryRecorder(running), stalls: new StallWatch() };
    const seen = await runPhases(trial, running, watches, options).finally(() => {
      for (const watch of Object.values(watches)) watch.stop();
    });
    phasesMs = performance.now() - assembledMs;
    const countOf = (side: "subject" | "harness") => cpus?.[side].length ?? availableParallelism();
    run = judgedRun(trial, seen, { subject: countOf("subject"), harness: countOf("harness") }, options.link);
    await checkDisk(trial, run, running, parts.environment?.isolated ?? false);
    outputs = seen.ledgerReport.outputs;
    series = seriesOf(trial, seen);
  } catch (error) {
    run = errorRun(trial, signal.aborted ? "Interrupted." : reasonFor(error));
    if (error instanceof NoProbe && trial.templateVersion) run = asUnfit(run, trial);
  }
  // A subject that died or lost events may have done so because the link broke.
  const linkFault = signal.aborted
    ? undefined
    : await parts.environment?.link?.fault({ strict: run.verdict !== "pass" });
  if (linkFault) [run, series] = [errorRun(trial, linkFault.message), null];
  const log = run.verdict === "pass" ? "" : (parts.subject?.log() ?? "");
  // An interrupt from a terminal may reach the parts too, and what it did to them is nobody's verdict.
  const interrupted = signal.aborted;
  if (parts.environment?.isolated && !interrupted) await untilHostMaySync();
  const kept = await parts.close();
  if (interrupted) throw signal.reason;
  run.overheadSeconds = phasesMs === undefined ? null : Math.round(performance.now() - startMs - phasesMs) / 1000;
  return {
    run,
    wiring: running?.wiring,
    series,
    outputs,
    logFile: options.savesLog === false ? null : await saveSubjectLog(trial, log),
    lastLines: run.verdict === "fail" && !run.died ? lastLines(log).trim() : undefined,
    kept,
  };
}
