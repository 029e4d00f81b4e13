import type { Sent } from "../../containers/generator/control.ts";
import { sourceTraits } from "../../containers/protocols/registry.ts";
import type { LedgerReport } from "../../containers/receiver/control.ts";
import { hasOutput, needsBufferProof, type Trial } from "../plan/trial.ts";
import type { DeliveryCurve, Run } from "../results/schema.ts";
import { beginWindow } from "./begin-window.ts";
import { proveBuffer } from "./buffer-proof.ts";
import { clockOffsetMs } from "./clock-offset.ts";
import type { DeliveryRecorder } from "./delivery-recorder.ts";
import { type Drained, drain } from "./drain-phase.ts";
import { describeExit, lastLines } from "./exits.ts";
import { measure, type Snapshot, snapshot } from "./measure.ts";
import { clearProbes, probe } from "./probe.ts";
import type { RunningTrial } from "./running-trial.ts";
import { runTimeline } from "./timeline.ts";
import { waitsFor } from "./waits.ts";

export type Phase = "starting" | "probing" | "warming up" | "measuring" | "proving the disk buffer" | "draining";

/** A trial's raw observations, before any verdict. */
export interface Observations {
  /** At the window's start, and at the end of each of its seconds. Empty if the subject ended before the window did. */
  window: Snapshot[];
  last: Snapshot;
  subjectPeakBytes: number | null;
  subjectIdleBytes: number | null;
  diskBufferBytes: number | null;
  kernelDropped: number;
  workers: RunningTrial["workers"];
  drained: Drained;
  sent: Sent;
  timeline: Run["timeline"];
  deliveryCurve: DeliveryCurve | undefined;
  ledgerReport: LedgerReport;
  died: string | null;
}

export interface PhaseOptions {
  onPhase(phase: Phase): void;
  /** By default, only a run with a timeline has a delivery curve. */
  recordsCurve?: boolean | undefined;
}

/** Takes a started trial through probe, warm-up, window and drain. */
export async function runPhases(
  trial: Trial,
  running: RunningTrial,
  recorder: DeliveryRecorder,
  { onPhase, recordsCurve }: PhaseOptions,
): Promise<Observations> {
  const { generator, receiver, subject, watchdog } = running;
  const { warmupMs, windowMs } = trial;
  onPhase("probing");
  await probe(trial, running);
  await clearProbes(trial, running);
  const idle = await subject.read();

  onPhase("warming up");
  if (trial.job.features.includes("disk-buffer")) await subject.watchData();
  const droppedProbes = await droppedRecords(trial, running);
  const dropped = async () => Math.max(0, (await droppedRecords(trial, running)) - droppedProbes);
  const measureLatency = trial.load.rate !== "max" && sourceTraits(trial.job.source).carriesText;
  const steps = trial.case.timeline ?? [];
  const isUndisturbed = steps.length === 0;
  const offsetMs = running.isGeneratorApart ? await clockOffsetMs(running) : 0;
  const epochMs = (await beginWindow(receiver, { warmupMs, windowMs, measureLatency, isUndisturbed })) + offsetMs;
  const windowStartMs = performance.now() + warmupMs;
  const provesBuffer = needsBufferProof(trial.case.type, trial.job);
  const isOpenEnded = steps.length > 0 || provesBuffer;
  const state = generator.start("load", { epochMs, untilMs: isOpenEnded ? null : epochMs + warmupMs + windowMs });
  if ((recordsCurve || isOpenEnded) && hasOutput(trial.job)) recorder.start(windowStartMs);
  const endLoad = async () => {
    const lengthMs = Math.max(windowMs, performance.now() - windowStartMs + waitsFor(trial).afterTimelineMs);
    await generator.call("endAt", epochMs + warmupMs + lengthMs);
    await watchdog.until(windowStartMs + lengthMs, () => subject.exit !== undefined);
  };
  const disturb = async () => {
    if (steps.length === 0) return [];
    const record = await runTimeline(trial, running, steps, windowStartMs);
    if (!provesBuffer) await endLoad();
    return record;
  };
  const [snapshots, timeline] = await Promise.all([
    measure(running, windowStartMs, windowMs, () => onPhase("measuring")),
    disturb(),
  ]);

  const mayProve = provesBuffer && !subject.exit && timeline.every(({ confirmed }) => confirmed);
  if (mayProve) onPhase("proving the disk buffer");
  const proof = mayProve ? await proveBuffer(trial, running, windowStartMs) : undefined;
  if (provesBuffer) await endLoad();

  onPhase("draining");
  const drained = await drain(trial, running, {
    state,
    lengthMs: performance.now() - windowStartMs + warmupMs,
    dropped,
  });
  const last = await snapshot(running);
  const sent = await generator.call("sent");
  const ledgerReport = await receiver.call("ledgerReport", sent.lanes);
  const peakOf = (name: "memoryPeakBytes" | "folderWrittenBytes", end: Snapshot) => {
    const known = [...snapshots, end].flatMap((each) => each.subject?.[name] ?? []);
    return known.length > 0 ? Math.max(...known) : null;
  };
  return {
    window: snapshots.length > Math.ceil(windowMs / 1000) ? snapshots : [],
    last,
    subjectPeakBytes: peakOf("memoryPeakBytes", proof?.before.snapshot ?? last),
    subjectIdleBytes: idle?.memoryBytes ?? null,
    diskBufferBytes: peakOf("folderWrittenBytes", last),
    kernelDropped: await dropped(),
    workers: running.workers,
    drained,
    sent,
    timeline: [...timeline, ...(proof?.timeline ?? [])],
    deliveryCurve: await recorder.finish(sent.lanes, ledgerReport.balance),
    ledgerReport: { ...ledgerReport, window: proof?.before.window ?? ledgerReport.window },
    died: subject.exit
      ? `${trial.subject.name} ${describeExit(subject.exit)} during the trial.${lastLines(subject.log())}`
      : null,
  };
}

/** How many records the kernel has dropped on their way to the subject. */
async function droppedRecords({ job }: Trial, { subject, wiring }: RunningTrial): Promise<number> {
  const { eventsPerDatagram = 0 } = sourceTraits(job.source);
  const state = eventsPerDatagram > 0 ? await subject.port(Number(wiring.source.port)) : null;
  return (state?.droppedDatagrams ?? 0) * eventsPerDatagram;
}
