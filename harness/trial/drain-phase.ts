import { sum } from "simple-statistics";
import type { LaneSent } from "../../containers/events/ledger.ts";
import { hasOutput } from "../plan/pipeline.ts";
import type { Trial } from "../plan/trial.ts";
import { Drain, type DrainEnd } from "./drain.ts";
import type { Lateness } from "./lateness.ts";
import type { RunningTrial } from "./running-trial.ts";

/** A subject that spends less than this share of its output on the events that it has skipped is not coming back for them. */
const CATCH_UP_SHARE = 0.1;

export interface Drained {
  end: DrainEnd;
  /** Whether the generator had handed over all of its events. */
  isLoadDone: boolean;
  /** At the cap, of a subject that is not coming back for skipped events: how far its lanes were at the halfway point. */
  passed?: LaneSent[] | undefined;
}

export interface Load {
  state: { done: boolean };
  lengthMs: number;
  /** How many of its events the kernel has dropped. */
  dropped(): Promise<number>;
}

/** The lanes as far as they had arrived, and the counts then. */
interface Halfway {
  passed: LaneSent[];
  accounted: number;
  skipped: number;
}

/** What the drain's clock needs to know of the subject and the sink. */
export function outputOf({ progress, subject }: RunningTrial) {
  const { accounted, probes, undeliverable, retryWithinMs } = progress;
  return { accounted, uncounted: probes + undeliverable, retryWithinMs, subjectEnded: subject.exit !== undefined };
}

/** Waits for the subject's output to end, and then stops the generator, so that no event leaves after it is counted. */
export async function drain(trial: Trial, running: RunningTrial, load: Load, lateness: Lateness): Promise<Drained> {
  const { generator, watchdog, waits } = running;
  const verifies = hasOutput(trial.pipeline);
  const clock = new Drain(verifies ? waits : { ...waits, settleMs: 0 }, watchdog.nowMs(), load.lengthMs);
  let [sent, probesSent, isLoadDone] = [0, 0, false];
  let halfway: Halfway | undefined;
  for (;;) {
    if (!isLoadDone) {
      isLoadDone = load.state.done;
      const { lanes, probes } = await generator.call("sent");
      probesSent = probes;
      sent = running.owedOf(lanes) - (isLoadDone ? await load.dropped() : 0);
    }
    const { progress } = running;
    lateness.observe(watchdog.nowMs(), progress.accounted);
    const end = clock.check(watchdog.nowMs(), {
      ...outputOf(running),
      ...(!verifies && { accounted: sent }),
      sent,
      probesSent,
      isLoadDone,
    });
    if (clock.isPastHalfway) halfway ??= await markHalfway(running);
    if (end) {
      await generator.call("stop");
      return { end, isLoadDone, passed: end === "cap" && halfway ? await ifLeftBehind(running, halfway) : undefined };
    }
    await watchdog.pause();
  }
}

async function markHalfway({ receiver, progress }: RunningTrial): Promise<Halfway> {
  const passed = progress.frontiers.map((frontier) => ({ confirmed: frontier, written: frontier }));
  const { balance } = await receiver.call("ledgerReport", passed);
  return { passed, accounted: progress.accounted, skipped: balance.missing };
}

async function ifLeftBehind({ receiver, progress }: RunningTrial, halfway: Halfway): Promise<LaneSent[] | undefined> {
  const caughtUp = halfway.skipped - (await receiver.call("ledgerReport", halfway.passed)).balance.missing;
  return caughtUp < CATCH_UP_SHARE * (progress.accounted - halfway.accounted) ? halfway.passed : undefined;
}

/** The missing events that later ones of their lane had passed by the drain's halfway point. */
export async function countOvertaken({ receiver }: RunningTrial, { passed }: Drained): Promise<number> {
  if (!passed) return 0;
  const { balance, missingByCause } = await receiver.call("ledgerReport", passed);
  // Refused events may be waiting for their retry.
  return balance.missing - sum(Object.values(missingByCause));
}
