import { IN_DAMAGED_BYTES } from "../../containers/common/counts.ts";
import type { StallWatch } from "../../containers/common/stalls.ts";
import type { Sent } from "../../containers/generator/control.ts";
import { sourceTraits } from "../../containers/protocols/registry.ts";
import { hasOutput, sourcesOf } from "../plan/pipeline.ts";
import { needsBufferProof, type Trial } from "../plan/trial.ts";
import type { DeliveryCurve, Run } from "../results/schema.ts";
import { beginWindow } from "./begin-window.ts";
import { bufferedBytes, proveBuffer } from "./buffer-proof.ts";
import { clockOffsetMs } from "./clock-offset.ts";
import type { DeliveryRecorder } from "./delivery-recorder.ts";
import { countOvertaken, type Drained, drain } from "./drain-phase.ts";
import { giveLastChances, type Settled } from "./last-chances.ts";
import { Lateness } from "./lateness.ts";
import { measure, type Snapshot, snapshot } from "./measure.ts";
import { clearProbes, probe } from "./probe.ts";
import type { RunningTrial } from "./running-trial.ts";
import { watchForStalls } from "./stall-check.ts";
import { runTimeline } from "./timeline.ts";
import { waitsFor } from "./waits.ts";

export type Phase =
  | "starting"
  | "probing"
  | "warming up"
  | "measuring"
  | "proving the disk buffer"
  | "draining"
  | "waiting for late events";

/** A trial's raw observations, before any verdict. */
export interface Observations extends Settled {
  /** At the window's start, and at the end of each of its seconds. Empty if the subject ended before the window did. */
  window: Snapshot[];
  last: Snapshot;
  subjectPeakBytes: number | null;
  subjectIdleBytes: number | null;
  diskBufferBytes: number | null;
  /** Of a trial that proved its disk buffer: what the subject had written before. Undefined if that is unknown. */
  bufferedBeforeProofBytes: number | undefined;
  probeDelayMs: number;
  kernelDropped: number;
  overtaken: number;
  workers: RunningTrial["workers"];
  drained: Drained;
  sent: Sent;
  timeline: Run["timeline"];
  deliveryCurve: DeliveryCurve | undefined;
}

export interface PhaseOptions {
  onPhase(phase: Phase): void;
  /** By default, only a run with a timeline has a delivery curve. */
  recordsCurve?: boolean | undefined;
  /** Is called when the load begins. */
  onLoad?(running: RunningTrial, windowStartMs: number): void;
}

/** Takes a started trial through probe, warm-up, window and drain. */
export async function runPhases(
  trial: Trial,
  running: RunningTrial,
  { recorder, stalls }: { recorder: DeliveryRecorder; stalls: StallWatch },
  { onPhase, recordsCurve, onLoad }: PhaseOptions,
): Promise<Observations> {
  const { generator, receiver, subject, watchdog } = running;
  const { warmupMs, windowMs } = trial;
  onPhase("probing");
  const probeDelayMs = await probe(trial, running);
  running.waits = waitsFor(trial, probeDelayMs);
  await clearProbes(trial, running);
  const idle = await subject.read();

  onPhase("warming up");
  if (trial.job.features.includes("disk-buffer")) await subject.watchData();
  const droppedProbes = await droppedRecords(trial, running);
  const dropped = async () => Math.max(0, (await droppedRecords(trial, running)) - droppedProbes);
  const measureLatency = trial.load.rate !== "max" && sourcesOf(trial.pipeline).every(({ carriesText }) => carriesText);
  const steps = trial.case.timeline ?? [];
  const isUndisturbed = steps.length === 0;
  const offsetMs = running.isGeneratorApart ? await clockOffsetMs(running) : 0;
  const checkStalls = await watchForStalls(running, stalls);
  const epochMs = (await beginWindow(receiver, { warmupMs, windowMs, measureLatency, isUndisturbed })) + offsetMs;
  const windowStartMs = watchdog.nowMs() + warmupMs;
  const provesBuffer = needsBufferProof(trial.case.type, trial.job);
  const isOpenEnded = steps.length > 0 || provesBuffer;
  const state = generator.start("load", { epochMs, untilMs: isOpenEnded ? null : epochMs + warmupMs + windowMs });
  if ((recordsCurve || isOpenEnded) && hasOutput(trial.pipeline)) recorder.start(windowStartMs);
  onLoad?.(running, windowStartMs);
  const endLoad = async () => {
    const lengthMs = Math.max(windowMs, watchdog.nowMs() - windowStartMs + running.waits.afterTimelineMs);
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
  const loadMs = watchdog.nowMs() - windowStartMs + warmupMs;
  const lateness = new Lateness(running.waits.lateMs, watchdog.nowMs(), running.progress.accounted);
  const drained = await drain(trial, running, { state, lengthMs: loadMs, dropped }, lateness);
  // The last chances are no part of what is measured.
  const last = await snapshot(running);
  const kernelDropped = await dropped();
  const sent = await generator.call("sent");
  const steppedThrough = [...timeline, ...(proof?.timeline ?? [])];
  const ledgerReport = await receiver.call("ledgerReport", sent.lanes);
  const { missing, delivered, corrupted, neverSent } = ledgerReport.balance;
  // A performance case does not wait for a backlog. Its row is left unranked.
  const mayStayPending = drained.end === "cap" && trial.case.type === "performance";
  const awaited = mayStayPending ? await countOvertaken(running, drained) : missing;
  let settled: Settled = { ledgerReport, late: lateness.late, died: subject.describeDeath(trial.subject.name) };
  if (hasOutput(trial.pipeline) && awaited > kernelDropped + (ledgerReport.missingByCause[IN_DAMAGED_BYTES] ?? 0)) {
    onPhase("waiting for late events");
    const owed = delivered + corrupted + neverSent + missing - kernelDropped;
    const takesInput = drained.isLoadDone && steppedThrough.every(({ failure }) => !failure);
    const shortfall = { end: drained.end, lanes: sent.lanes, owed, loadMs, takesInput };
    settled = await giveLastChances(trial, running, shortfall, lateness);
  }
  await checkStalls();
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
    bufferedBeforeProofBytes: proof && bufferedBytes(idle, proof.before.snapshot.subject, last.subject),
    probeDelayMs,
    kernelDropped,
    overtaken: await countOvertaken(running, drained),
    workers: running.workers,
    drained,
    sent,
    timeline: steppedThrough,
    deliveryCurve: await recorder.finish(sent.lanes, settled.ledgerReport.balance),
    ...settled,
    ledgerReport: { ...settled.ledgerReport, window: proof?.before.window ?? settled.ledgerReport.window },
  };
}

/** How many records the kernel has dropped on their way to the subject. */
async function droppedRecords({ pipeline }: Trial, { subject, wiring }: RunningTrial): Promise<number> {
  let dropped = 0;
  for (const { name, source } of pipeline.inputs) {
    const { eventsPerDatagram = 0 } = sourceTraits(source);
    const state = eventsPerDatagram > 0 ? await subject.port(wiring.source.ports[name] as number) : null;
    dropped += (state?.droppedDatagrams ?? 0) * eventsPerDatagram;
  }
  return dropped;
}
