import { billedRatio, costOf, unitsPerTerabyte } from "../results/cost.ts";
import type { CheckedRoute } from "./answer.ts";
import type { Calm } from "./calm-run.ts";
import type { LineFate } from "./survey/lines.ts";
import type { Surveyed } from "./survey/survey.ts";
import type { UserConfig } from "./target.ts";

export function routesOf(
  { routes, outputs }: UserConfig,
  { joined }: Pick<Surveyed, "joined">,
  calm: Calm | undefined,
  sample: { lines: string[]; fates: LineFate[] } | undefined,
): CheckedRoute[] {
  const checked = outputs.filter(({ isStandIn }) => !isStandIn);
  return routes.map(({ input, output, mayChange }) => {
    const isSame = (other: { input: string; output: string }) => other.input === input && other.output === output;
    const count = calm?.record.routes.find(isSame);
    const index = checked.findIndex(({ name }) => name === output);
    const report = calm?.record.outputs?.[index];
    const run = calm && report && { ...calm.record.run, ...report, outputs: undefined };
    const use = run && { billedRatio: billedRatio(run), unitsPerTerabyte: unitsPerTerabyte(run) };
    const arriving = sample?.fates.filter(
      (fate) => fate.input === input && fate.arrivals.some((each) => each.output === output),
    );
    const through = new Set(arriving?.map(({ before }) => before));
    const kept = sample ? sample.lines.filter((line) => through.has(line)).length / sample.lines.length : 1;
    return {
      input,
      output,
      shareArrived: count?.owed ? (kept * count.delivered) / count.owed : null,
      text: joined.some(isSame) ? "joined" : mayChange === "around" ? "added to" : mayChange ? "changed" : "unchanged",
      dollarsPerTerabyte: use ? costOf(checked[index]?.sink ?? "", use).ingestion : null,
    };
  });
}
