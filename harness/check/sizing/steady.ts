// What a config does at the user's rate when nothing is wrong.
import { linearRegression, sum } from "simple-statistics";
import { billedRatio, costOf, unitsPerTerabyte } from "../../results/cost.ts";
import { formatCount } from "../../results/format.ts";
import type { Target } from "../target.ts";
import type { Sizing } from "./figures.ts";
import type { Load } from "./limits.ts";
import type { Measured } from "./measure.ts";

/** Of 730 hours, as AWS counts a month. */
const MONTH_SECONDS = 730 * 3600;
/** A backlog that grows by less than this share of the load is the swing of its batches. */
const BEHIND_SHARE = 0.05;

export const delaySecondsOf = ({ run }: Measured) => (run.latencyMs?.max ?? 0) / 1000;

export function loadOf({ routes, run, outputs = [] }: Measured, rate: number): Load {
  const sent = Math.max(1, rate * (run.warmupSeconds + run.windowSeconds));
  const eventBytes = sum(outputs.map(({ logBytes }) => logBytes)) / Math.max(1, run.events?.delivered ?? 0);
  return { rate, eventBytes, routes: routes.map(({ input, output, owed }) => ({ input, output, share: owed / sent })) };
}

/** Null if it keeps up. The troughs of its backlog are compared, as a shipper that flushes seldom has high peaks. */
function shortfallOf(steady: Measured, { rate, routes }: Load): string | null {
  const { run, points } = steady;
  if (run.verdict !== "pass") return run.reasons.join(" ");
  const inWindow = points.filter(({ seconds }) => seconds >= 0 && seconds <= run.windowSeconds);
  const trough = (half: typeof points) =>
    half.reduce((least, point) => (point.backlog < least.backlog ? point : least));
  if (inWindow.length < 2) return null;
  const [first, last] = [inWindow.slice(0, inWindow.length / 2), inWindow.slice(inWindow.length / 2)].map(trough);
  const growth = ((last?.backlog ?? 0) - (first?.backlog ?? 0)) / (run.windowSeconds / 2);
  const owed = rate * sum(routes.map(({ share }) => share));
  const slope = linearRegression(inWindow.map(({ seconds, backlog }) => [seconds, backlog])).m;
  const isBehind = Math.min(growth, slope) > BEHIND_SHARE * owed && (last?.backlog ?? 0) > 2 * owed;
  return isBehind ? `It falls behind by ${formatCount(Math.round(slope))} events a second.` : null;
}

export function steadyFigures(target: Target, steady: Measured, load: Load) {
  const { run, outputs: reports = [] } = steady;
  const served = target.userConfig?.outputs.filter(({ isStandIn }) => !isStandIn) ?? [
    { name: target.scope.ways[0].sink, sink: target.scope.ways[0].sink },
  ];
  const shortfall = shortfallOf(steady, load);
  const outputs = served.map(({ name, sink }, index) => {
    const report = reports[index];
    const own = report && { ...run, ...report, outputs: undefined };
    const perTerabyte =
      own && costOf(sink, { billedRatio: billedRatio(own), unitsPerTerabyte: unitsPerTerabyte(own) }).ingestion;
    const terabytes = (((report?.logBytes ?? 0) / (run.warmupSeconds + run.windowSeconds)) * MONTH_SECONDS) / 1e12;
    return { output: name, dollarsPerMonth: perTerabyte ? Number((perTerabyte * terabytes).toFixed(2)) : null };
  });
  return {
    eventsPerSecond: load.rate,
    eventBytes: Math.round(load.eventBytes) || null,
    keepsUp: shortfall === null,
    shortfall: shortfall && target.hide(shortfall),
    cpuCores: run.cpuSeconds === null ? null : Number((run.cpuSeconds / run.windowSeconds).toFixed(3)),
    memoryBytes: run.memoryPeakBytes,
    outputs,
  } satisfies Partial<Sizing>;
}
