// Runs the same schedules on two configs, and finds those that only one survives.

import { harmOf } from "../../results/harm.ts";
import type { Harm } from "../../results/schema.ts";
import type { Failure } from "../failures.ts";
import { isFeasible, type PlanOptions, planFor } from "../planner.ts";
import { contains, describeSchedule, faultsOf, type Schedule } from "../schedule.ts";
import type { Target } from "../target.ts";
import type { Setup } from "../trials.ts";
import { isBroken, type RunSchedule, type Tried } from "../tried.ts";

export interface Side {
  target: Target;
  setup: Setup;
}

/** A schedule that only one side fails. */
export interface Parted {
  /** 0 for the old side. */
  failingSide: 0 | 1;
  failure: Failure;
  /** How often it was run on the other side. */
  passes: number;
}

export interface FaultsCompared {
  parted: Parted[];
  shared: number;
  /** How many schedules came to a verdict on both sides. */
  compared: number;
  /** Those that the old side survives, and that have no verdict on the new. */
  unsettled: { after: string; reason: string | null }[];
}

/**
 * A failure may depend on timing, on either side. So one side has to fail this often, and the other never: by Fisher's
 * exact test that happens by chance less than one time in 25.
 */
const LEAST_FAILURES = 4;
const RERUNS = [3, 4];
const HARMS: (Harm | undefined)[] = [undefined, "repeated", "changed", "lost"];

/** 0 for a pass. A failure that loses logs is worse than one that repeats them. */
const badness = ({ run }: Tried) => (run.verdict === "pass" ? 0 : 1 + HARMS.indexOf(harmOf([run])[0]));
const isJudged = (tried: Tried | undefined): tried is Tried & { run: { verdict: "pass" | "fail" } } =>
  tried !== undefined && tried.run.verdict !== "error";

/** The core of both, as far as both have something that it can act on. `outputs` has the old side's names, by the new one's. */
export function sharedCore(targets: [Target, Target], outputs: Map<string, string>, options: PlanOptions): Schedule[] {
  const [old, next] = targets.map(({ scope }) => Object.values(planFor(scope, options).core).flat()) as [
    Schedule[],
    Schedule[],
  ];
  const fits = (schedule: Schedule) =>
    targets.every(
      ({ scope }) =>
        scope.ways.some((way) => isFeasible(way, schedule)) &&
        faultsOf(schedule).every(
          (step) => !scope.needless?.[step.do] && (step.do !== "api-down" || scope.services?.includes("kubernetes")),
        ),
    );
  const all = [
    ...next.filter(({ timeline }) => timeline.every(({ output }) => !output || outputs.has(output))),
    ...old.filter(({ timeline }) => !timeline.some(({ output }) => output)),
  ];
  return [...new Map(all.filter(fits).map((schedule) => [JSON.stringify(schedule), schedule])).values()];
}

export async function compareFaults(
  schedules: Schedule[],
  runners: [RunSchedule, RunSchedule],
  signal: AbortSignal,
  onProgress: (left: number) => void,
): Promise<FaultsCompared> {
  const result: FaultsCompared = { parted: [], shared: 0, compared: 0, unsettled: [] };
  let left = schedules.length;

  async function runOn(side: 0 | 1, schedule: Schedule, purpose: "core" | "long core" | "cure") {
    const first = await runners[side](schedule, purpose, signal);
    return first && isBroken(first) ? runners[side](schedule, purpose, signal) : first;
  }

  async function confirm(schedule: Schedule, failingSide: 0 | 1, seen: Tried, bearable: number): Promise<void> {
    const reruns = { failed: 0, total: 0 };
    let passes = 1;
    for (const count of RERUNS) {
      const again = (side: 0 | 1) => Promise.all(Array.from({ length: count }, () => runOn(side, schedule, "cure")));
      const [own = [], others = []] = (await Promise.all([again(failingSide), again(failingSide === 0 ? 1 : 0)])).map(
        (all) => all.filter(isJudged),
      );
      if (others.some((tried) => badness(tried) >= badness(seen))) return void result.shared++;
      passes += others.length;
      reruns.total += own.length;
      reruns.failed += own.filter((tried) => badness(tried) > bearable).length;
      if (reruns.failed + 1 >= LEAST_FAILURES && passes >= LEAST_FAILURES)
        return void result.parted.push({ failingSide, passes, failure: { ...seen, others: [], reruns } });
      if (reruns.failed === 0) return;
    }
    const reason = `It failed ${reruns.failed + 1} of ${reruns.total + 1} runs, and the old side none of ${passes}. That may be chance.`;
    if (failingSide === 1) result.unsettled.push({ after: describeSchedule(schedule), reason });
  }

  async function compare(schedule: Schedule): Promise<void> {
    const purpose = faultsOf(schedule).some((fault) => fault.for) ? "long core" : "core";
    const [old, next] = await Promise.all([runOn(0, schedule, purpose), runOn(1, schedule, purpose)]);
    if (!isJudged(next)) {
      if (isJudged(old) && badness(old) === 0)
        result.unsettled.push({ after: describeSchedule(schedule), reason: next?.run.reasons.join(" ") ?? null });
    } else if (isJudged(old)) {
      result.compared++;
      const [before, after] = [badness(old), badness(next)];
      // One that holds a milder difference is not worth its reruns.
      const failingSide = after > before ? 1 : 0;
      const isKnown = result.parted.some(
        (each) => each.failingSide === failingSide && contains(schedule, each.failure.schedule),
      );
      if (before === after) result.shared += Number(after > 0);
      else if (!isKnown) await confirm(schedule, failingSide, failingSide === 1 ? next : old, Math.min(before, after));
    } else if (badness(next) > 0) {
      result.unsettled.push({
        after: describeSchedule(schedule),
        reason: `It fails, and the old side has no verdict: ${old?.run.reasons[0]}`,
      });
    }
    onProgress(--left);
  }

  await Promise.all(schedules.map(compare));
  return result;
}
