// Starts a config, sends it something, and keeps all that comes out. Nothing is judged.
import type { LedgerReport } from "../../../containers/receiver/control.ts";
import type { KeptRecord } from "../../../containers/receiver/kept-records.ts";
import { RunError } from "../../errors.ts";
import type { Trial } from "../../plan/trial.ts";
import { beginWindow } from "../../trial/begin-window.ts";
import { whyNoProbe } from "../../trial/probe.ts";
import type { RunningTrial } from "../../trial/running-trial.ts";
import { saveSubjectLog } from "../../trial/subject-log.ts";
import { reasonFor, type StartOptions, TrialParts } from "../../trial/trial-parts.ts";
import { markersIn } from "./records.ts";

export interface Watched {
  /** By output. */
  records: KeptRecord[][];
  reports: LedgerReport["outputs"];
  /** By the inputs' names. */
  ports: Record<string, number>;
  /** How far the shipper got, if it forwarded nothing. */
  silence: string | undefined;
  /** The shipper's log, if an input's events did not come out. */
  logFile: string | null;
}

/** The shipper did not start, or did not last. */
export class SurveyError extends RunError {
  readonly log: string;
  readonly logFile: string | null;

  constructor(reason: string, log: string, logFile: string | null) {
    super(reason);
    this.log = log;
    this.logFile = logFile;
  }
}

export interface Sending {
  /** Sent as they are, in place of events. */
  lines?: string[];
  /** It waits as long as the slowest usual timer takes. */
  isPatient?: boolean;
}

const POLL_MS = 250;
const LEAST_QUIET_MS = 1500;

async function sendAndKeep(trial: Trial, running: RunningTrial, { lines, isPatient }: Sending) {
  const { generator, receiver, subject, watchdog, waits } = running;
  const records: KeptRecord[][] = trial.pipeline.outputs.map(() => []);
  const lanes = new Set<number>();
  let newsMs = watchdog.nowMs();
  async function gather(): Promise<void> {
    const news = await receiver.call(
      "keptRecords",
      records.map(({ length }) => length),
    );
    for (const [output, more] of news.entries()) records[output] = records[output]?.concat(more) ?? [];
    for (const record of news.flat()) for (const { lane } of markersIn(record)) lanes.add(lane);
    if (news.some(({ length }) => length > 0)) newsMs = watchdog.nowMs();
  }
  async function until(mostMs: number, isDone: () => boolean | Promise<boolean>): Promise<boolean> {
    for (const endMs = watchdog.nowMs() + mostMs; watchdog.nowMs() < endMs && !subject.exit; await gather()) {
      if (await isDone()) return true;
      await watchdog.pause(POLL_MS);
    }
    return false;
  }

  const startMs = watchdog.nowMs();
  generator.start("probe");
  await subject.attachCollector();
  const isListening = await until(waits.probeMs, async () => (await generator.call("sent")).connected);
  if (!isListening) throw new RunError(await whyNoProbe(trial, running, waits.probeMs));
  const probedMs = watchdog.nowMs();
  await until(isPatient ? waits.flushMs : waits.surveyMs, () => lanes.size >= trial.load.lanes);
  const quietMs = LEAST_QUIET_MS + (lanes.size > 0 ? 1.5 * (newsMs - probedMs) : 0);
  if (subject.exit) throw new RunError(await whyNoProbe(trial, running, watchdog.nowMs() - startMs));
  await generator.call("endProbes");

  const { windowMs } = trial;
  const window = { warmupMs: 0, windowMs, measureLatency: false };
  const epochMs = await beginWindow(receiver, window);
  const sending = lines
    ? generator.start("sendLines", lines)
    : generator.start("load", { epochMs, untilMs: epochMs + windowMs });
  await until(windowMs + waits.surveyMs, () => sending.done);
  newsMs = watchdog.nowMs();
  await until(waits.flushMs, () => watchdog.nowMs() > newsMs + quietMs);
  const death = subject.describeDeath(trial.subject.name);
  if (death) throw new RunError(death);
  const silence = lanes.size === 0 ? await whyNoProbe(trial, running, watchdog.nowMs() - startMs) : undefined;
  await subject.stop("SIGTERM", waits.graceMs);
  await watchdog.pause(waits.settleMs);
  await gather();
  const { outputs } = await receiver.call("ledgerReport", (await generator.call("sent")).lanes);
  return {
    records,
    reports: outputs,
    hasSilentInput: lanes.size < trial.load.lanes,
    ports: running.wiring.source.ports,
    silence: lanes.size === 0 ? silence : undefined,
  };
}

export async function watch(trial: Trial, options: StartOptions, sending: Sending = {}): Promise<Watched> {
  const parts = new TrialParts();
  try {
    const { hasSilentInput, ...seen } = await sendAndKeep(trial, await parts.start(trial, options), sending);
    return { ...seen, logFile: hasSilentInput ? await saveSubjectLog(trial, parts.subject?.log() ?? "") : null };
  } catch (error) {
    options.signal.throwIfAborted();
    const log = parts.subject?.log() ?? "";
    throw new SurveyError(reasonFor(error), log, await saveSubjectLog(trial, log));
  } finally {
    await parts.close();
  }
}
