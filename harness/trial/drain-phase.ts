import { sum } from "simple-statistics";
import type { Progress } from "../../containers/receiver/control.ts";
import { hasOutput, type Trial } from "../plan/trial.ts";
import { Drain, type DrainEnd } from "./drain.ts";
import type { RunningTrial } from "./running-trial.ts";
import { waitsFor } from "./waits.ts";

/** A subject that spends less than this share of its output on the events that it has skipped is not coming back for them. */
const CATCH_UP_SHARE = 0.1;

export interface Drained {
  end: DrainEnd;
  /** Whether the generator had handed over all of its events. */
  isLoadDone: boolean;
  /** At the cap: missing events that later ones of their lane had passed by the drain's halfway point. */
  overtaken: number;
}

export interface Load {
  state: { done: boolean };
  lengthMs: number;
  /** How many of its events the kernel has dropped. */
  dropped(): Promise<number>;
}

/** Waits for the subject's output to end, and then stops the generator, so that no event leaves after it is counted. */
export async function drain(trial: Trial, running: RunningTrial, load: Load): Promise<Drained> {
  const { generator, subject, watchdog } = running;
  const verifies = hasOutput(trial.job);
  const waits = waitsFor(trial);
  const clock = new Drain(verifies ? waits : { ...waits, settleMs: 0 }, performance.now(), load.lengthMs);
  let [sent, isLoadDone] = [0, false];
  let halfway: Progress | undefined;
  for (;;) {
    if (!isLoadDone) {
      isLoadDone = load.state.done;
      const { lanes } = await generator.call("sent");
      sent = sum(lanes.map((lane) => lane.confirmed)) - (isLoadDone ? await load.dropped() : 0);
    }
    const { progress } = running;
    const end = clock.check(performance.now(), {
      accounted: verifies ? progress.accounted : sent,
      uncounted: progress.probes + progress.unfit,
      sent,
      isLoadDone,
      subjectEnded: subject.exit !== undefined,
    });
    if (clock.isPastHalfway) halfway ??= progress;
    if (end) {
      await generator.call("stop");
      return { end, isLoadDone, overtaken: end === "cap" && halfway ? await overtaken(running, halfway) : 0 };
    }
    await watchdog.pause();
  }
}

async function overtaken({ receiver, progress }: RunningTrial, halfway: Progress): Promise<number> {
  const passed = halfway.frontiers.map((frontier) => ({ confirmed: frontier, written: frontier }));
  const { balance, missingByCause } = await receiver.call("ledgerReport", passed);
  const caughtUp = sum(halfway.frontiers) - halfway.accounted - balance.missing;
  if (caughtUp >= CATCH_UP_SHARE * (progress.accounted - halfway.accounted)) return 0;
  // Refused events may be waiting for their retry.
  return balance.missing - sum(Object.values(missingByCause));
}
