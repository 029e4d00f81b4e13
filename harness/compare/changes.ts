import { mean } from "simple-statistics";
import { EXIT } from "../errors.ts";
import type { PlacedRow } from "../results/identity.ts";
import { higherIsBetter, runValues } from "../results/measure.ts";
import { DEFAULT_METRIC, METRICS, type Metric } from "../results/metrics.ts";
import { tierOf } from "../results/tiers.ts";
import type { Pairing, RowPair } from "./pairing.ts";
import { holm, pairedLower, welchLower } from "./significance.ts";

/** The chance of a false alarm, for a whole comparison. */
const ALPHA = 0.05;
const LEAST_CHANGE = 0.05;
/** Two runs a side can show a gross slowdown, but ruling one out takes this many. */
const RUNS_TO_CLEAR = 3;

export type Outcome = "regression" | "inconclusive" | "no regression" | "faster" | "better" | "fixed" | "still failing";

export interface Change extends RowPair {
  metric: Metric;
  outcome: Outcome;
  reason: string | null;
  /** False for an `inconclusive` that could not be tested at all, and true for one whose change is within the noise. */
  judged: boolean;
  /** The relative change in the metric's geometric mean: -0.2 is 20% lower. */
  change: number | null;
  /** The p-value for NEW being worse, after Holm's correction. */
  p: number | null;
}

/** Zero has no logarithm. A run that delivered nothing in its window counts as one event a second. */
function logValues({ hardware, row }: PlacedRow, metric: Metric): number[] {
  const least = higherIsBetter(metric) ? 1 : 0.001;
  return runValues(row, { metric, tier: tierOf(hardware.id) }).map((value) => Math.log(Math.max(least, value)));
}

/** The outcome if the verdicts or the case's type decide it; null if the figures must be compared. */
function byVerdict({ base: { row: base }, next: { row: next } }: RowPair): Pick<Change, "outcome" | "reason"> | null {
  const reason = next.reasons[0] ?? null;
  if (next.verdict === "error")
    return { outcome: "inconclusive", reason: `NEW could not be run. ${reason ?? ""}`.trim() };
  if (base.verdict === "error") return { outcome: "inconclusive", reason: "BASE could not be run." };
  if (next.verdict === "fail") return { outcome: base.verdict === "pass" ? "regression" : "still failing", reason };
  if (base.verdict === "fail") return { outcome: "fixed", reason: null };
  return next.caseType === "correctness" ? { outcome: "no regression", reason: null } : null;
}

function isMeasuredAlike({ base, next }: RowPair, metric: Metric): boolean {
  const differs = ({ row }: PlacedRow) => row.measuredDifferently?.includes(metric) ?? false;
  return differs(base) === differs(next);
}

/** Of releases that took turns: the difference in each round, which a drift of the host leaves alone. Empty for others. */
function roundDifferences({ base, next }: RowPair, metric: Metric): number[] {
  const { sitting } = base.row.provenance;
  if (!sitting || sitting !== next.row.provenance.sitting) return [];
  const inRound = ({ hardware, row }: PlacedRow, seed: number) =>
    logValues({ hardware, row: { ...row, runs: row.runs.filter((run) => run.seed === seed) } }, metric);
  return base.row.runs.flatMap(({ seed }) =>
    inRound(base, seed).flatMap((before) => inRound(next, seed).map((after) => after - before)),
  );
}

function testValues(pair: RowPair, metric: Metric): { runs: number; pLower: number | null; change: number | null } {
  const differences = roundDifferences(pair, metric);
  if (differences.length > 1)
    return { runs: differences.length, pLower: pairedLower(differences), change: Math.expm1(mean(differences)) };
  const [before, after] = [logValues(pair.base, metric), logValues(pair.next, metric)];
  const runs = Math.min(before.length, after.length);
  return {
    runs,
    pLower: runs > 1 ? welchLower(before, after) : null,
    change: runs > 0 ? Math.expm1(mean(after) - mean(before)) : null,
  };
}

export function testPair(pair: RowPair, metric: Metric) {
  const { runs, pLower, change } = byVerdict(pair) ? { runs: 0, pLower: null, change: null } : testValues(pair, metric);
  const sign = higherIsBetter(metric) ? 1 : -1;
  return {
    pair,
    metric,
    runs,
    change,
    gain: sign * (change ?? 0),
    pWorse: pLower === null || sign > 0 ? pLower : 1 - pLower,
  };
}

/** One change for each pair and metric. A pair that its verdicts decide has only one. */
export function judgeChanges(pairs: RowPair[], metrics: Metric[] = [DEFAULT_METRIC]): Change[] {
  const tests = pairs.flatMap((pair) =>
    metrics.slice(0, byVerdict(pair) ? 1 : undefined).map((metric) => testPair(pair, metric)),
  );
  const worse = holm(tests.map(({ pWorse }) => pWorse));
  const better = holm(tests.map(({ pWorse }) => (pWorse === null ? null : 1 - pWorse)));
  return tests.map(({ pair, metric, runs, change, gain }, index) => {
    const p = worse[index] ?? null;
    const { words } = METRICS[metric];
    const is = (outcome: Outcome, reason: string | null = null): Change => {
      return { ...pair, metric, outcome, reason, judged: outcome !== "inconclusive", change, p };
    };
    const settled = byVerdict(pair);
    if (settled) return is(settled.outcome, settled.reason);
    if (change === null) return is("inconclusive", words.missing);
    if (!isMeasuredAlike(pair, metric)) {
      return is("inconclusive", `The two versions of the rules measure ${words.noun} differently. Run BASE again.`);
    }
    // The margin keeps a change of exactly 5% from being lost to rounding.
    const looksWorse = gain <= -LEAST_CHANGE + 1e-9;
    if (looksWorse && (p ?? 1) <= ALPHA) return is("regression");
    if (gain >= LEAST_CHANGE && (better[index] ?? 1) <= ALPHA) return is(words.better);
    if (runs < RUNS_TO_CLEAR) return is("inconclusive", "Too few runs. Run both sides with --repeats 5.");
    return looksWorse
      ? { ...is("inconclusive", `${words.worse}, but within the noise. Raise --repeats.`), judged: true }
      : is("no regression");
  });
}

type Unpaired = Pick<Pairing, "onlyInBase" | "onlyInNew">;

/** Whether every row has a partner, and every pair could be tested. */
export function isAllJudged(changes: Change[], { onlyInBase, onlyInNew }: Unpaired): boolean {
  return onlyInBase.length + onlyInNew.length === 0 && changes.every(({ judged }) => judged);
}

export function overallOutcome(changes: Change[], unpaired: Unpaired): Outcome {
  const worst = (["regression", "inconclusive"] as const).find((bad) => changes.some(({ outcome }) => outcome === bad));
  return worst ?? (isAllJudged(changes, unpaired) ? "no regression" : "inconclusive");
}

export function exitStatusOf(changes: Change[], unpaired: Unpaired, strict: boolean): number {
  const outcome = overallOutcome(changes, unpaired);
  if (outcome === "regression") return EXIT.failed;
  return !isAllJudged(changes, unpaired) || (strict && outcome === "inconclusive") ? EXIT.notRun : EXIT.passed;
}
