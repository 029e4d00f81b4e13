import type { WindowTotals } from "../../containers/receiver/control.ts";
import { timelineSchema } from "../catalog/timeline-schema.ts";
import { BUFFER_PROOF, type Trial } from "../plan/trial.ts";
import type { Run } from "../results/schema.ts";
import { SubjectFailure } from "../steps/step.ts";
import { type Snapshot, snapshot } from "./measure.ts";
import type { Reading } from "./readings.ts";
import type { RunningTrial } from "./running-trial.ts";
import { stepContext } from "./step-context.ts";
import { runTimeline } from "./timeline.ts";

export interface BufferProof {
  /** The figures are those from before the proof, whose outage is no part of the measurement. */
  before: { snapshot: Snapshot; window: WindowTotals };
  timeline: Run["timeline"];
}

/** After the window, makes the subject keep events across a kill. Only a disk buffer that it reads back can do that. */
export async function proveBuffer(trial: Trial, running: RunningTrial, windowStartMs: number): Promise<BufferProof> {
  const context = stepContext(trial, running);
  try {
    await context.pause();
    await context.drain();
    await context.resume();
  } catch (error) {
    // The first step that pauses meets the same, and records it.
    if (!(error instanceof SubjectFailure)) throw error;
  }
  const before = {
    snapshot: await snapshot(running),
    window: (await running.receiver.call("ledgerReport", [])).window,
  };
  const steps = timelineSchema.parse(
    BUFFER_PROOF.map((name) =>
      name === "kill" ? { do: name, delay: `${context.waits.persistMs}ms` } : { do: name, after: 0 },
    ),
  );
  return { before, timeline: await runTimeline(trial, running, steps, windowStartMs) };
}

/**
 * How much the subject wrote between the probe and the proof. A queue that is emptied at once shows only in the kernel's
 * count of writes, and one on a file system in memory only in the folder.
 */
export function bufferedBytes(idle?: Reading, beforeProof?: Reading, last?: Reading): number | undefined {
  const written = (until?: Reading) => (until?.diskWriteBytes ?? 0) - (idle?.diskWriteBytes ?? 0);
  const held = beforeProof?.folderWrittenBytes;
  if (typeof held !== "number" || (written(last) <= 0 && held > 0)) return undefined;
  return Math.max(held, written(beforeProof));
}
