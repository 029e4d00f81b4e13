import { mean } from "simple-statistics";
import { holm, predictionLower, welchLower } from "../compare/significance.ts";
import { summaryOf } from "../results/row.ts";
import type { Row } from "../results/schema.ts";
import { type Figure, isMeasurement } from "../results/statistics.ts";
import { contradictions } from "../validate/finding.ts";

/** The chance of a false "differs", across all the rows of one command. */
const ALPHA = 0.05;
export const RUNS_TO_CONFIRM = 3;

interface JudgedMetric {
  name: string;
  figure: Figure;
  /** Wider than `compare` allows, as two machines of the same type still differ. */
  tolerance: number;
}

const RATE: JudgedMetric = { name: "The rate", figure: (run) => run.eventsPerSecond, tolerance: 0.1 };
const COST: JudgedMetric = { name: "CPU per event", figure: (run) => run.cpuSecondsPerMillionEvents, tolerance: 0.25 };

export interface Attempt {
  published: Row;
  /** Null where the row was not run. */
  measured: Row | null;
  /** Why the published and the measured row cannot be compared. */
  obstacles: string[];
}

interface Conclusion {
  outcome: "reproduced" | "differs" | "inconclusive";
  reasons: string[];
}

export type Reproduction = Omit<Attempt, "obstacles"> & Conclusion;

/** The conclusion if it does not depend on rates or costs. Null if it does. */
function byVerdict({ published, measured, obstacles }: Attempt): Conclusion | null {
  const { verdict, eventsPerSecond } = summaryOf(published);
  const [edited] = contradictions(published, { verdict, eventsPerSecond }, "its runs give");
  if (edited) return { outcome: "differs", reasons: [`The published row contradicts itself: ${edited.message}`] };
  if (!measured) return { outcome: "inconclusive", reasons: obstacles };
  if (!isMeasurement(measured)) return { outcome: "inconclusive", reasons: [...measured.reasons, ...obstacles] };
  if (obstacles.length > 0) return { outcome: "inconclusive", reasons: obstacles };
  if (measured.verdict !== published.verdict) {
    const reasons = [`The verdict is ${measured.verdict}, not ${published.verdict}.`, ...measured.reasons];
    if (measured.rulesVersion === published.rulesVersion) return { outcome: "differs", reasons };
    const rules = `The published row was judged by rules ${published.rulesVersion}, and this one by rules ${measured.rulesVersion}.`;
    return { outcome: "inconclusive", reasons: [...reasons, rules] };
  }
  return measured.verdict === "fail" || measured.caseType === "correctness"
    ? { outcome: "reproduced", reasons: [] }
    : null;
}

/** Values are floored at 0.001, as 0 has no logarithm. */
function logsOf(row: Row | null, { figure }: JudgedMetric): number[] {
  const values = row?.runs.filter(isMeasurement).flatMap((run) => figure(run) ?? []) ?? [];
  return values.map((value) => Math.log(Math.max(0.001, value)));
}

function twoSidedP(before: number[], after: number[]): number | null {
  if (after.length < 2) return null;
  const lower = before.length > 1 ? welchLower(before, after) : predictionLower(mean(before), after);
  return 2 * Math.min(lower, 1 - lower);
}

/** A row limited by a fixed rate or by service time is ranked by CPU cost, so that cost is tested too. */
function testsOf({ published, measured }: Attempt) {
  const capped = published.limitedBy === "rate" || published.limitedBy === "service-time";
  return (capped ? [RATE, COST] : [RATE]).flatMap((judged) => {
    const [before, after] = [logsOf(published, judged), logsOf(measured, judged)];
    if (before.length === 0 || after.length === 0) return [];
    return { ...judged, runs: after.length, logRatio: mean(after) - mean(before), p: twoSidedP(before, after) };
  });
}

type Test = ReturnType<typeof testsOf>[number];

function byFigures(tests: Test[]): Conclusion {
  if (tests.length === 0) return { outcome: "inconclusive", reasons: ["No rate was measured."] };
  const gap = ({ name, logRatio }: Test) =>
    `${name} is ${Math.round(Math.abs(Math.expm1(logRatio)) * 100)}% ${logRatio < 0 ? "lower" : "higher"} than published`;
  const apart = tests.filter(({ logRatio, tolerance }) => Math.abs(Math.expm1(logRatio)) > tolerance);
  const shown = apart.filter(({ p }) => p !== null && p <= ALPHA);
  if (shown.length > 0) return { outcome: "differs", reasons: shown.map((test) => `${gap(test)}.`) };
  const reasons = tests.some(({ runs }) => runs < RUNS_TO_CONFIRM)
    ? [`Too few runs to tell: give --repeats ${RUNS_TO_CONFIRM} or more.`]
    : apart.map((test) => `${gap(test)}, but within the noise. Raise --repeats.`);
  return { outcome: reasons.length > 0 ? "inconclusive" : "reproduced", reasons };
}

export function conclude(attempts: Attempt[]): Reproduction[] {
  const settled = attempts.map(byVerdict);
  const tests = attempts.map((attempt, index) => (settled[index] ? [] : testsOf(attempt)));
  const adjusted = holm(tests.flat().map(({ p }) => p)).values();
  return attempts.map(({ published, measured }, index) => {
    const rowTests = (tests[index] ?? []).map((test) => ({ ...test, p: adjusted.next().value ?? null }));
    return { published, measured, ...(settled[index] ?? byFigures(rowTests)) };
  });
}

export function overallOutcome(rows: Reproduction[]): Conclusion["outcome"] {
  const worst = (["differs", "inconclusive"] as const).find((bad) => rows.some(({ outcome }) => outcome === bad));
  return worst ?? "reproduced";
}
