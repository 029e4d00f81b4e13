import { describe, expect, test } from "vitest";
import { madeUpRun } from "../../results/testing/rows.ts";
import { groupOutput, TCP_INPUT, targetIn } from "../testing/targets.ts";
import { calmDifferences } from "./calm.ts";
import { compareFaults } from "./faults.ts";
import { renamingOf } from "./pairing.ts";

const SAME = renamingOf(undefined, undefined);
const ROUTE = { input: "in", output: "out", shareArrived: 1, text: "unchanged", dollarsPerTerabyte: 500 };
const line = (after) => ({
  input: "in",
  before: "GET /pay",
  arrivals: after === undefined ? [] : [{ output: "out", after }],
});
const found = (route, lines = [line(null)]) => ({ routes: route ? [{ ...ROUTE, ...route }] : [], lines });
const calm = (old, next) =>
  calmDifferences(old, next, SAME, true).differences.map(({ kind, change }) => `${change} ${kind}`);

test.each([
  ["nothing", found({}), []],
  ["a bill that swings a little", found({ dollarsPerTerabyte: 520 }), []],
  ["a field that doubles the bill", found({ dollarsPerTerabyte: 1000 }), ["worse bill"]],
  ["a smaller bill", found({ dollarsPerTerabyte: 250 }), ["better bill"]],
  ["a filter that drops more", found({ shareArrived: 0.5 }, [line()]), ["worse route", "worse line"]],
  ["a line that is now cut", found({}, [line("GET")]), ["worse line"]],
  ["a route that is gone", found(null), ["worse route"]],
])("with no fault, %s", (_, next, expected) => {
  expect(calm(found({}), next)).toEqual(expected);
});

test("the time at which a line was read is no difference", () => {
  expect(calm(found({}, [line("2026-01-01T10:00:00.1 a")]), found({}, [line("2026-01-01T10:00:07.9 a")]))).toEqual([]);
});

test("an output keeps its partner when another is put before it", () => {
  const [old, next] = [groupOutput("app"), groupOutput("new") + groupOutput("app")].map(
    (outputs) => targetIn({ "fluent-bit.conf": TCP_INPUT + outputs }).userConfig,
  );
  expect(renamingOf(old, next).output("cloudwatch_logs.0")).toBe("cloudwatch_logs.1");
});

describe("a fault", () => {
  const PASSED = madeUpRun();
  const RUNS = {
    p: PASSED,
    l: madeUpRun({ verdict: "fail", events: { ...PASSED.events, lost: 1 } }),
    d: madeUpRun({ verdict: "fail", events: { ...PASSED.events, duplicated: 1 } }),
    e: madeUpRun({ verdict: "error", reasons: ["The receiver died."] }),
  };
  /** Each letter is one run: a pass, a loss, duplicates or an error. They repeat. */
  const runner = (letters) => {
    let count = 0;
    return async (schedule) => ({ schedule, run: RUNS[letters[count++ % letters.length]], logFile: null });
  };

  test.each([
    ["that both survive", "p", "p", {}],
    ["that both fail", "l", "l", { shared: 1 }],
    ["that only the new one fails", "p", "l", { parted: [1] }],
    ["that only the old one fails", "l", "p", { parted: [0] }],
    ["that now loses what was repeated", "d", "l", { parted: [1] }],
    ["that each fails now and then", "ppl", "lp", { shared: 1 }],
    ["that the new one failed once", "p", "lppppppp", {}],
    ["that the new one fails seldom", "p", "llpppppp", { unsettled: 1 }],
    ["that has no verdict on the new one", "p", "e", { unsettled: 1 }],
  ])("%s", async (_, old, next, expected) => {
    const schedules = [{ timeline: [{ do: "reset" }] }];
    const result = await compareFaults(schedules, [runner(old), runner(next)], new AbortController().signal, () => {});
    expect({
      shared: result.shared,
      parted: result.parted.map(({ failingSide }) => failingSide),
      unsettled: result.unsettled.length,
    }).toEqual({ shared: 0, parted: [], unsettled: 0, ...expected });
  });
});
