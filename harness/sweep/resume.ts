import { isDeepStrictEqual } from "node:util";
import { MAX_REPEATS } from "../plan/plan.ts";
import { seedOfRound } from "../plan/rounds.ts";
import type { Trial } from "../plan/trial.ts";
import { isFullLength, type RunRecord, recordsOf } from "../results/row.ts";
import { RULES_VERSION } from "../results/rules.ts";
import type { Row } from "../results/schema.ts";
import { isMeasurement } from "../results/statistics.ts";

type Provenance = Row["provenance"];

/** The round of a run, derived from its seed. -1 if the seed belongs to no round. */
export function roundOf({ run }: RunRecord, seed: number): number {
  for (let round = 0; round < MAX_REPEATS; round++) if (seedOfRound(seed, round) === run.seed) return round;
  return -1;
}

/** What changed since a row was saved, so that its runs cannot be combined with new ones. Undefined if nothing did. */
export function whatChanged(saved: Row, now: Provenance, { warmupMs, windowMs }: Trial): string | undefined {
  const was = saved.provenance;
  const timed = saved.runs.filter((run) => isFullLength(run, saved));
  const changes = {
    "the version of the rules": saved.rulesVersion !== RULES_VERSION,
    "the case": was.caseHash !== now.caseHash,
    "the config": was.config !== now.config,
    "the subject": was.origin.digest !== now.origin.digest,
    "the subject's command or variables": was.launchHash !== now.launchHash,
    "the seed": was.seed !== now.seed,
    "the warm-up or the window": timed.some(
      (run) => run.warmupSeconds !== warmupMs / 1000 || run.windowSeconds !== windowMs / 1000,
    ),
    "the split of the CPUs": !isDeepStrictEqual(was.cpuSplit, now.cpuSplit),
  };
  return Object.entries(changes).find(([, differs]) => differs)?.[0];
}

/**
 * The saved runs to keep. One without its series is run again, as it might become the median, whose series is stored.
 */
export function finishedRecords(saved: Row): RunRecord[] {
  return recordsOf(saved).filter(
    (record) =>
      isMeasurement(record.run) &&
      roundOf(record, saved.provenance.seed) >= 0 &&
      (record.series !== null || record.run.eventsPerSecond === null),
  );
}
