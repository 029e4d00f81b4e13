import { probit } from "simple-statistics";
import { expect, test } from "vitest";
import { seededRandom } from "../../containers/common/random.ts";
import { HARDWARE, madeUpRow } from "../results/testing/rows.ts";
import { exitStatusOf, judgeChanges } from "./changes.ts";
import { holm, welchLower } from "./significance.ts";

function placed(runs, head = {}) {
  const changes = runs.map((run) => (typeof run === "number" ? { eventsPerSecond: run } : { verdict: run }));
  return { hardware: HARDWARE, row: madeUpRow(head, changes) };
}

const PAIRED = { onlyInBase: [], onlyInNew: [] };
const pair = (base, next, head) => ({ base: placed(base, head), next: placed(next, head) });

test("Welch's p is that of the t table, with the degrees of freedom that the variances leave", () => {
  const spread = [-2, -1, 0, 1, 2];
  const lowerBy = (t) => spread.map((value) => value - t);
  expect(welchLower(spread, lowerBy(1.86))).toBeCloseTo(0.05, 3);
  expect(welchLower(lowerBy(2.896), spread)).toBeCloseTo(0.99, 3);
  expect(welchLower([0, 0, 0], lowerBy(2.132 * Math.SQRT1_2))).toBeCloseTo(0.05, 3);
});

test("releases that took turns are compared round by round, so a drifting host hides no slowdown and feigns none", () => {
  const host = [100, 104, 70, 55, 90, 60, 98];
  const outcomeOf = (share, sittings) => {
    const [base, next] = [1, share].map((each, side) => {
      const runs = host.map((rate, seed) => ({ seed, eventsPerSecond: each * (rate + side * (seed % 3) - side) }));
      const row = madeUpRow({}, runs);
      return { hardware: HARDWARE, row: { ...row, provenance: { ...row.provenance, sitting: sittings[side] } } };
    });
    return judgeChanges([{ base, next }])[0].outcome;
  };
  expect(outcomeOf(0.85, ["noon", "noon"])).toBe("regression");
  expect(outcomeOf(1, ["noon", "noon"])).toBe("no regression");
  expect(outcomeOf(0.85, ["noon", "night"])).toBe("inconclusive");
});

test("Holm multiplies by the tests that remain, and never falls", () => {
  expect(holm([0.04, null, 0.01, 0.03])).toEqual([0.06, null, 0.03, 0.06]);
});

test.each([
  ["a clear slowdown", [100, 101, 99], [80, 81, 79], "regression", 1, 1],
  ["exactly 5%, without noise", [100, 100, 100], [95, 95, 95], "regression", 1, 1],
  ["a significant 2%", [1000, 1001, 999], [980, 981, 979], "no regression", 0, 0],
  ["a slowdown within the noise", [100, 130, 80], [90, 120, 70], "inconclusive", 0, 3],
  ["one run a side", [100], [10], "inconclusive", 3, 3],
  ["two equal runs a side", [100, 101], [100, 101], "inconclusive", 3, 3],
  ["nothing delivered", [100, 101, 99], [0, 0, 0], "regression", 1, 1],
  ["a speed-up", [80, 81, 79], [100, 101, 99], "faster", 0, 0],
  ["a pass that became a fail", [100], ["fail"], "regression", 1, 1],
  ["a fail that became a pass", ["fail"], [100], "fixed", 0, 0],
  ["an old failure", ["fail"], ["fail"], "still failing", 0, 0],
  ["a run that was not made", [100], ["error"], "inconclusive", 3, 3],
  ["a base that was not run", ["error"], [100, 101, 99], "inconclusive", 3, 3],
  ["a gross slowdown in two runs a side", [100, 101], [10, 11], "regression", 1, 1],
])("%s", (_, base, next, outcome, status, strictStatus) => {
  const changes = judgeChanges([pair(base, next)]);
  expect(changes[0].outcome).toBe(outcome);
  expect([exitStatusOf(changes, PAIRED, false), exitStatusOf(changes, PAIRED, true)]).toEqual([status, strictStatus]);
});

test("a correctness case is judged by its verdict alone", () => {
  expect(judgeChanges([pair([100], [10], { caseType: "correctness" })])[0].outcome).toBe("no regression");
});

/** The share of comparisons, of 8 rows of 5 runs with 5% noise, that `found` holds for. Only the first row changes. */
function simulate(calls, factor, found) {
  const random = seededRandom(1);
  const runs = (rate) => Array.from({ length: 5 }, () => rate * (1 + 0.05 * probit(random())));
  const call = () =>
    judgeChanges(Array.from({ length: 8 }, (_, row) => pair(runs(1e5), runs(row ? 1e5 : 1e5 * factor))));
  return Array.from({ length: calls }, () => found(call())).filter(Boolean).length / calls;
}

test("equal subjects raise a false alarm at most 1 time in 20", () => {
  const share = simulate(2000, 1, (changes) => exitStatusOf(changes, PAIRED, false) !== 0);
  expect(share).toBeLessThanOrEqual(0.05);
});

test("a 20% slowdown in one row is caught 9 times in 10", () => {
  const share = simulate(200, 0.8, ([first]) => first.outcome === "regression");
  expect(share).toBeGreaterThanOrEqual(0.9);
});
