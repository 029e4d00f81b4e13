import { sum } from "simple-statistics";
import { addCount, addCounts, BEYOND_RECEIVER, type Counts, IN_DAMAGED_BYTES } from "../../containers/common/counts.ts";
import { MARKER_BYTES, TAG_BYTES } from "../../containers/events/wasm/assembly/layout.ts";
import { sinkTraits } from "../../containers/protocols/registry.ts";
import type { Example, WindowTotals } from "../../containers/receiver/control.ts";
import { transformTraits } from "../../containers/transforms/registry.ts";
import { hasOutput, type Output } from "../plan/pipeline.ts";
import type { Trial } from "../plan/trial.ts";
import { describeCause, NEVER_ARRIVED } from "../results/losses.ts";
import type { Run } from "../results/schema.ts";
import type { Observations } from "./phases.ts";

type Counted = Pick<
  Run,
  "events" | "examples" | "notes" | "losses" | "explainedDuplicates" | "unsent" | "late" | "undecided" | "outputs"
>;

/** A fixed rate comes in bursts when the generator has had to wait for a CPU, which may overflow any socket. */
const BURST_SHARE = 0.1;

/** At full speed a subject is offered more datagrams than any could read. At a fixed rate it has to keep up. */
function mayKernelDrop({ case: { type }, load }: Trial, { kernelDropped, ledgerReport }: Observations): boolean {
  if (load.rate === "max") return type === "performance";
  return type === "performance" && kernelDropped <= BURST_SHARE * ledgerReport.balance.sent;
}

/**
 * Counts the events by outcome. Missing events are dropped and not lost, and so excluded, if the kernel dropped them
 * under overload, if the sink's protocol told the subject not to send them again, or if a power cut may have damaged them.
 */
export function countEvents(trial: Trial, seen: Observations): Counted {
  const { pipeline } = trial;
  const { balance, unexpected, examples, explainedDuplicates, violations } = seen.ledgerReport;
  const unsent = unsentOf(trial, seen);
  if (!hasOutput(pipeline)) return { events: null, examples: [], notes: { unverified: balance.sent }, ...unsent };

  const byOutput = pipeline.outputs.map(({ sink, forbidsDrops }, index) =>
    Object.entries(seen.ledgerReport.outputs[index]?.missingByCause ?? {}).map(([cause, count]) => {
      const isFinal = !forbidsDrops && (sinkTraits(sink).finalFaults?.includes(cause) ?? false);
      const isDrop = isFinal || cause === IN_DAMAGED_BYTES;
      return { cause, count, isDrop };
    }),
  );
  const causes = Object.entries(
    addCounts({}, ...byOutput.flat().map(({ cause, count, isDrop }) => (isDrop ? {} : { [cause]: count }))),
  );
  const damaged = seen.ledgerReport.missingByCause[IN_DAMAGED_BYTES] ?? 0;
  const droppedBy = byOutput.map((byCause) => sum(byCause.map(({ count, isDrop }) => (isDrop ? count : 0))));
  const dropped = sum(droppedBy);
  const unread = Math.min(balance.missing - dropped, seen.kernelDropped);
  const kernelDropped = unread > 0 && mayKernelDrop(trial, seen) ? unread : 0;
  const missing = balance.missing - dropped - kernelDropped;
  const losses = lossesOf(seen, missing, unread - kernelDropped, causes);
  const lost = sum(Object.values(losses));
  const { delivered, corrupted, duplicated, reordered } = balance;
  const sent = balance.sent - kernelDropped - dropped;
  const excluded = seen.sent.excluded + kernelDropped + dropped;
  const filtered = transformTraits(pipeline.transform).outputs ? seen.sent.excluded : 0;

  // A refusal after which the events came again and were stored explains nothing.
  const matters = ({ kind, what, cause }: Example) => {
    if (kind === "refused") return what in violations || what in losses || what === BEYOND_RECEIVER;
    return kind !== "lost" || (lost > 0 && (cause === undefined || cause in losses));
  };
  return {
    events: { sent, delivered, corrupted, lost, pending: missing - lost, duplicated, reordered, unexpected, excluded },
    ...(pipeline.outputs.length > 1 && { outputs: outputsOf(trial, seen, droppedBy) }),
    losses,
    explainedDuplicates,
    ...unsent,
    ...(seen.late && { late: seen.late }),
    ...(missing > lost && seen.doubt && { undecided: seen.doubt }),
    examples: examples.filter(matters).map(({ cause, ...example }) => ({
      ...example,
      ...(cause && (example.kind === "lost" ? { what: `${example.what}, which ${describeCause(cause)}` } : { cause })),
    })),
    notes: addCounts({}, seen.ledgerReport.notes, {
      kernelDropped,
      notRetried: dropped - damaged,
      [IN_DAMAGED_BYTES]: damaged,
      filtered,
    }),
  };
}

/** As in the ledger, an event that an output may drop is not owed. */
function outputsOf({ pipeline }: Trial, { ledgerReport }: Observations, droppedBy: number[]): Run["outputs"] {
  return ledgerReport.outputs.map(({ balance: { sent, delivered, missing, duplicated } }, index) => {
    const { name, sink } = pipeline.outputs[index] as Output;
    const dropped = droppedBy[index] ?? 0;
    return { name, sink, owed: sent - dropped, delivered, missing: missing - dropped, duplicated };
  });
}

/** The missing events that are lost, by cause. The others are pending. */
function lossesOf(seen: Observations, missing: number, unread: number, causes: [string, number][]) {
  const { end } = seen.drained;
  const losses: Counts = {};
  let left = missing;
  const add = (cause: string, count: number) => {
    addCount(losses, cause, Math.min(left, count));
    left -= losses[cause] ?? 0;
  };
  const isOpen = end === "cap" || seen.doubt !== undefined;
  add("kernelDropped", unread);
  for (const [cause, count] of causes) if (!isOpen || seen.ledgerReport.finalCauses.includes(cause)) add(cause, count);
  add("overtaken", seen.overtaken - seen.kernelDropped);
  if (!isOpen) add(end === "trickle" ? "trickle" : NEVER_ARRIVED, left);
  return losses;
}

/** A subject that has died, or has left a step unfinished, fails for that and not for the input that waited meanwhile. */
function unsentOf(trial: Trial, { drained, sent, died, timeline }: Observations): Pick<Run, "unsent" | "undecided"> {
  if (drained.isLoadDone || died || timeline.some(({ confirmed }) => !confirmed)) return {};
  const isStuck = drained.end !== "cap";
  return {
    unsent: { events: sent.unsent, isStuck, statuses: Object.keys(sent.refusals) },
    ...(!isStuck && trial.case.type === "correctness" && { undecided: "the subject was still behind on its input" }),
  };
}

/** What arrived in the window or, where there is no output, what the subject read in it. */
export function windowTotals(
  { pipeline, load, windowMs, sample }: Trial,
  { window, ledgerReport }: Observations,
): WindowTotals {
  if (hasOutput(pipeline)) return ledgerReport.window;
  const eventsBySecond = window.slice(1).map(({ generator: to }, second) => {
    const from = window[second]?.generator ?? to;
    const lengthMs = Math.min(1000, windowMs - second * 1000);
    return Math.round(((to.eventsSent - from.eventsSent) * lengthMs) / Math.max(1, to.atMs - from.atMs));
  });
  const sampleBytes = sample && MARKER_BYTES + TAG_BYTES + Buffer.byteLength(sample.join("")) / sample.length;
  const bytes = eventsBySecond.reduce((sum, count) => sum + count, 0) * (sampleBytes ?? load.eventBytes);
  return { eventsBySecond, bytes, latencyMs: null };
}
