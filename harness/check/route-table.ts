import { billedRatio, costOf, unitsPerTerabyte } from "../results/cost.ts";
import type { CheckedRoute } from "./answer.ts";
import type { Calm } from "./calm-run.ts";
import type { Surveyed } from "./survey/survey.ts";
import type { UserConfig } from "./target.ts";

export function routesOf(
  { routes, outputs }: UserConfig,
  { joined }: Pick<Surveyed, "joined">,
  calm: Calm | undefined,
  sampleLines: number | undefined,
): CheckedRoute[] {
  const checked = outputs.filter(({ isStandIn }) => !isStandIn);
  return routes.map(({ input, output, lines, mayChange }) => {
    const isSame = (other: { input: string; output: string }) => other.input === input && other.output === output;
    const count = calm?.record.routes.find(isSame);
    const index = checked.findIndex(({ name }) => name === output);
    const report = calm?.record.outputs?.[index];
    const run = calm && report && { ...calm.record.run, ...report, outputs: undefined };
    const use = run && { billedRatio: billedRatio(run), unitsPerTerabyte: unitsPerTerabyte(run) };
    const kept = lines && sampleLines ? lines.length / sampleLines : 1;
    return {
      input,
      output,
      shareArrived: count?.owed ? (kept * count.delivered) / count.owed : null,
      text: joined.some(isSame) ? "joined" : mayChange === "around" ? "added to" : mayChange ? "changed" : "unchanged",
      dollarsPerTerabyte: use ? costOf(checked[index]?.sink ?? "", use).ingestion : null,
    };
  });
}
