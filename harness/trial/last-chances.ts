import type { LaneSent } from "../../containers/events/ledger.ts";
import type { LedgerReport } from "../../containers/receiver/control.ts";
import { transformTraits } from "../../containers/transforms/registry.ts";
import { writesFiles } from "../plan/pipeline.ts";
import type { Trial } from "../plan/trial.ts";
import type { Late } from "../results/schema.ts";
import { doubtAbout } from "./doubt.ts";
import { Drain, type DrainEnd } from "./drain.ts";
import { outputOf } from "./drain-phase.ts";
import type { Lateness } from "./lateness.ts";
import type { RunningTrial } from "./running-trial.ts";

/** A trial whose drain has ended with events missing. */
export interface Shortfall {
  end: DrainEnd;
  lanes: LaneSent[];
  /** How many events have arrived once none is missing. */
  owed: number;
  loadMs: number;
  /** False if the subject takes no input, or has failed already, so that more would show nothing. */
  takesInput: boolean;
}

export interface Settled {
  ledgerReport: LedgerReport;
  late: Late | undefined;
  /** Why the events that are still missing may not be lost. */
  doubt?: string | undefined;
  died: string | null;
}

/**
 * Silence proves no loss. So a subject with events missing gets trailing events to push a partial batch out, is stopped
 * gracefully, and is started again in case it has kept them. Each chance is given only if the one before left some.
 */
export async function giveLastChances(
  trial: Trial,
  running: RunningTrial,
  { lanes, owed, loadMs, takesInput, ...shortfall }: Shortfall,
  lateness: Lateness,
): Promise<Settled> {
  const { generator, receiver, subject, watchdog, waits } = running;
  const report = () => receiver.call("ledgerReport", lanes);
  const isWhole = () => {
    lateness.observe(watchdog.nowMs(), running.progress.accounted);
    return running.progress.accounted >= owed;
  };

  /** The drain has waited for retries already. */
  async function untilQuiet(): Promise<DrainEnd> {
    const clock = new Drain({ ...waits, quietMs: waits.lateMs }, watchdog.nowMs(), loadMs);
    for (; ; await watchdog.pause()) {
      isWhole();
      const state = { ...outputOf(running), retryWithinMs: undefined, sent: owed, isLoadDone: true };
      const end = clock.check(watchdog.nowMs(), state);
      if (end) return end;
    }
  }

  /** Says whether any of the trailing events came through. */
  async function push(): Promise<boolean> {
    running.progress = await receiver.call("forgetProbes");
    generator.start("probeEveryLane");
    const isOver = () => isWhole() || subject.exit !== undefined || running.progress.probedLanes >= lanes.length;
    await watchdog.within(waits.flushMs, isOver);
    generator.start("pause");
    return running.progress.probedLanes > 0;
  }

  let { end } = shortfall;
  let isFlowing = false;
  if (end !== "cap" && end !== "trickle" && takesInput && !subject.exit) {
    lateness.chance = "push";
    isFlowing = await push();
    end = await untilQuiet();
  }
  const died = subject.describeDeath(trial.subject.name);
  if (isWhole()) {
    // Each lane has two streams, if it is a container.
    const heldLastRecords =
      transformTraits(trial.pipeline.transform).joinsLines === true && (lateness.late?.events ?? 0) <= 2 * lanes.length;
    return { ledgerReport: await report(), late: withFault(lateness.late, heldLastRecords && "lastRecord"), died };
  }

  lateness.chance = "stop";
  const hasFailed = !takesInput || running.progress.resendsInVain === true;
  const stopped = await subject.stop("SIGTERM", Math.max(waits.graceMs, trial.subject.waits.stop ?? 0));
  await watchdog.within(waits.settleMs + trial.load.serviceTimeMs, isWhole);
  const mayBackOff = running.progress.retryWithinMs !== undefined;
  const doubt = doubtAbout({ end, isFlowing, mayBackOff, hasFailed, stopped });
  const atStop = { ledgerReport: await report(), late: lateness.late, doubt, died };
  // A subject that has read past lines of its files would find them again only by reading the files again.
  const hasReadPast = isFlowing && writesFiles(trial.pipeline);
  if (isWhole() || (hasReadPast && !mayBackOff)) return atStop;

  lateness.chance = "restart";
  await subject.startAgain();
  await push();
  const isBehind = ["cap", "trickle"].includes(await untilQuiet());
  const [before, after] = [atStop.ledgerReport, await report()];
  const hasStartedOver = after.balance.duplicated - before.balance.duplicated >= before.balance.delivered;
  if (after.balance.missing >= before.balance.missing || (hasReadPast && hasStartedOver)) return atStop;
  const wasStuck = !isFlowing && !mayBackOff && !died && end === "quiet" && takesInput && !!trial.case.timeline?.length;
  return {
    ledgerReport: withoutRepeatsSince(before, after),
    late: withFault(lateness.late, wasStuck && "stuck"),
    doubt: isBehind ? "the subject was still delivering after it was started again" : doubt,
    died,
  };
}

const withFault = (late: Late | undefined, fault: Late["fault"] | false) => (late && fault ? { ...late, fault } : late);

/** The harness chose to start the subject again, so what it repeats or cuts then does not count against it. */
function withoutRepeatsSince(before: LedgerReport, after: LedgerReport): LedgerReport {
  const isExtra = ({ kind }: { kind: string }) => kind === "duplicated" || kind === "unexpected";
  return {
    ...after,
    balance: { ...after.balance, duplicated: before.balance.duplicated },
    explainedDuplicates: before.explainedDuplicates,
    unexpected: before.unexpected,
    examples: [...after.examples.filter((each) => !isExtra(each)), ...before.examples.filter(isExtra)],
  };
}
