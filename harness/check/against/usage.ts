// How two configs differ in CPU and memory, and in the limits that no short trial reaches.
import { median } from "simple-statistics";
import { formatFigure, megabytes } from "../../results/format.ts";
import type { Run } from "../../results/schema.ts";
import { limitsOf, type Reached } from "../sizing/limits.ts";
import { type Measured, measureSteady, withManyContainers } from "../sizing/measure.ts";
import { loadOf } from "../sizing/steady.ts";
import { describeLimit, duration } from "../sizing/text.ts";
import type { Difference } from "./difference.ts";
import type { Side } from "./faults.ts";

/** A difference has to show in every pair of runs. So many agree by chance about one time in 70. */
const ROUNDS = 4;
const LEAST_CHANGE = 0.2;

interface Figure {
  kind: "cpu" | "memory";
  what: string;
  read(run: Run): number | null;
  /** A smaller difference matters to nobody. */
  least: number;
  format(value: number): string;
}

const FIGURES: Figure[] = [
  {
    kind: "cpu",
    what: "CPU",
    read: (run) => run.cpuSeconds && run.cpuSeconds / run.windowSeconds,
    least: 0.015,
    format: (cores) => `${formatFigure(cores * 1000)}m`,
  },
  {
    kind: "memory",
    what: "Memory",
    read: (run) => run.memoryPeakBytes,
    least: 10e6,
    format: (bytes) => `${megabytes(bytes)} MB`,
  },
];

/** Undefined unless each run of one side is beyond each of the other, and the medians are well apart. */
function differenceIn({ kind, what, read, least, format }: Figure, old: Run[], next: Run[]): Difference | undefined {
  const [before = [], after = []] = [old, next].map((runs) => runs.flatMap((run) => read(run) ?? []));
  if (before.length === 0 || after.length === 0) return undefined;
  const [low, high] = median(after) > median(before) ? [before, after] : [after, before];
  const isApart =
    Math.min(...high) > Math.max(...low) && median(high) - median(low) > Math.max(least, LEAST_CHANGE * median(low));
  return isApart
    ? {
        kind,
        change: high === after ? "worse" : "better",
        what,
        before: format(median(before)),
        after: format(median(after)),
      }
    : undefined;
}

/** The first limit of each config, as its settings give it. */
function limitDifference(sides: [Side, Side], runs: [Measured, Measured], rate: number): Difference | undefined {
  const all = sides.map(
    ({ target: { userConfig } }, side) => userConfig && limitsOf(userConfig, loadOf(runs[side] as Measured, rate)),
  );
  if (!all[0] || !all[1]) return undefined;
  const [old, next] = all.map((limits) => limits?.reached[0]);
  const [before, after] = [old?.value ?? Number.POSITIVE_INFINITY, next?.value ?? Number.POSITIVE_INFINITY];
  if (before === after || Math.abs(Math.log((after + 1) / (before + 1))) < Math.log(1 + LEAST_CHANGE)) return undefined;
  const said = (limit: Reached | undefined) =>
    limit ? `about ${duration(Math.round(limit.value))}: ${describeLimit(limit)}` : "no limit";
  return {
    kind: "limit",
    change: after < before ? "worse" : "better",
    what: "The longest outage, by its settings",
    before: said(old),
    after: said(next),
  };
}

/** The sides take turns, one run at a time, until no figure can differ any more. */
export async function usageDifferences(given: [Side, Side], rate: number, signal: AbortSignal): Promise<Difference[]> {
  const sides = given.map((side) => ({ ...side, target: withManyContainers(side.target) })) as [Side, Side];
  const runs: [Measured[], Measured[]] = [[], []];
  let found: Difference[] = [];
  for (let round = 0; round < ROUNDS && (round === 0 || found.length > 0); round++) {
    for (const index of round % 2 === 0 ? ([0, 1] as const) : ([1, 0] as const)) {
      const { target, setup } = sides[index];
      runs[index].push(await measureSteady(target, { setup, rate, signal }));
    }
    const [old = [], next = []] = runs.map((all) => all.map(({ run }) => run));
    found = FIGURES.flatMap((figure) => differenceIn(figure, old, next) ?? []);
  }
  return [...found, limitDifference(sides, runs.map(([first]) => first) as [Measured, Measured], rate) ?? []].flat();
}
