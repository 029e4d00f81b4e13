// How two configs differ when nothing is wrong: in their routes, their lines and their bills.
import { formatDollars } from "../../results/cost.ts";
import type { CheckedRoute } from "../answer.ts";
import type { Found } from "../summary.ts";
import type { LineFate } from "../survey/lines.ts";
import type { Difference } from "./difference.ts";
import type { Renaming } from "./pairing.ts";

/** A bill that is by the request swings with the timing of the batches. */
const LEAST_BILL_CHANGE = 0.1;
const LEAST_SHARE_CHANGE = 0.001;
const MOST_LINES = 20;
const LONGEST_LINE = 100;

const percent = (share: number | null) => (share === null ? "not checked" : `${Math.floor(share * 1000) / 10}% arrive`);
const cut = (line: string) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line);

function* ofRoute(what: string, old: CheckedRoute | undefined, next: CheckedRoute | undefined): Iterable<Difference> {
  const [before, after] = [old, next].map((route) => (route ? percent(route.shareArrived) : "no route")) as [
    string,
    string,
  ];
  if (!old || !next) return yield { kind: "route", change: old ? "worse" : "changed", what, before, after };
  const gain = (next.shareArrived ?? Number.NaN) - (old.shareArrived ?? Number.NaN);
  if (Math.abs(gain) >= LEAST_SHARE_CHANGE)
    yield { kind: "route", change: gain < 0 ? "worse" : "changed", what, before, after };
  if (old.text !== next.text) {
    const change = next.text === "unchanged" || next.text === "added to" ? "changed" : "worse";
    yield { kind: "route", change, what, before: `text ${old.text}`, after: `text ${next.text}` };
  }
}

/** For each output: what it charges for a TB that comes to it. */
function* ofBills(old: CheckedRoute[], next: CheckedRoute[]): Iterable<Difference> {
  for (const output of new Set(next.map((route) => route.output))) {
    const [before, after] = [old, next].map(
      (routes) => routes.find((route) => route.output === output)?.dollarsPerTerabyte,
    );
    if (!before || !after || Math.abs(Math.log(after / before)) < Math.log(1 + LEAST_BILL_CHANGE)) continue;
    const change = after > before ? "worse" : "better";
    yield {
      kind: "bill",
      change,
      what: `The bill for a TB at ${output}`,
      before: formatDollars(before),
      after: formatDollars(after),
    };
  }
}

/** Shippers add the time at which they read a line, which differs from run to run. */
const withoutTimes = (text: string) => text.replace(/\d{4}-\d\d-\d\d[T ][\d:.]+|\b1\d{9,18}(\.\d+)?\b/g, "");

function* ofLines(old: LineFate[], next: LineFate[], outputs: string[]): Iterable<Difference> {
  const keyOf = ({ input, before }: LineFate) => JSON.stringify([input, before]);
  const earlier = new Map(old.map((fate) => [keyOf(fate), fate]));
  for (const fate of next) {
    for (const output of earlier.has(keyOf(fate)) ? outputs : []) {
      const [was, is] = [earlier.get(keyOf(fate)), fate].map((each) =>
        each?.arrivals.find((arrival) => arrival.output === output),
      );
      const [before, after] = [was, is].map((each) => (each ? (each.after ?? "arrives as it is") : "dropped")) as [
        string,
        string,
      ];
      if (withoutTimes(before) === withoutTimes(after)) continue;
      yield {
        kind: "line",
        change: was ? "worse" : "changed",
        what: `${cut(fate.before)} → ${output}`,
        before: cut(before),
        after: cut(after),
      };
    }
  }
}

/** Lines are compared only if they are a sample's. */
export function calmDifferences(
  old: Found,
  next: Found,
  rename: Renaming,
  hasSample: boolean,
): { differences: Difference[]; notes: string[] } {
  const oldRoutes = old.routes.map((route) => ({
    ...route,
    input: rename.input(route.input),
    output: rename.output(route.output),
  }));
  const nameOf = ({ input, output }: CheckedRoute) => `${input} → ${output}`;
  const routes = [...new Set([...oldRoutes, ...next.routes].map(nameOf))].flatMap((name) => {
    const [was, is] = [oldRoutes, next.routes].map((all) => all.find((route) => nameOf(route) === name));
    return [...ofRoute(name, was, is)];
  });
  const oldLines = old.lines.map(({ input, before, arrivals }) => ({
    input: rename.input(input),
    before,
    arrivals: arrivals.map((arrival) => ({ ...arrival, output: rename.output(arrival.output) })),
  }));
  const shared = [...new Set(next.routes.map(({ output }) => output))].filter((output) =>
    oldRoutes.some((route) => route.output === output),
  );
  const lines = hasSample
    ? [...ofLines(oldLines, next.lines, shared)].sort(
        (a, b) => Number(b.change === "worse") - Number(a.change === "worse"),
      )
    : [];
  return {
    differences: [...routes, ...lines.slice(0, MOST_LINES), ...ofBills(oldRoutes, next.routes)],
    notes: lines.length > MOST_LINES ? [`${lines.length - MOST_LINES} more lines of the sample differ.`] : [],
  };
}
