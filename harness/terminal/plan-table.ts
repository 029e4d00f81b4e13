import { estimateMs } from "../plan/estimate.ts";
import { describeUnsupported, type Plan } from "../plan/plan.ts";
import { usualTrials } from "../plan/rate-search.ts";
import { subjectLabelIn, type Trial } from "../plan/trial.ts";
import { formatDuration, formatParams, plural } from "../results/format.ts";
import { printable } from "../results/printable.ts";
import { type Column, layOut } from "./columns.ts";
import type { Style } from "./style.ts";
import { wrap } from "./wrap.ts";

export function countTrials(trials: Trial[]): string {
  if (!trials.some(({ findRate }) => findRate)) return plural(trials.length, "trial");
  const searches = `${trials.length} rate ${trials.length === 1 ? "search" : "searches"}`;
  return `${searches} (about ${plural(trials.flatMap(usualTrials).length, "trial")})`;
}

/** The trials in the order in which they would run, and the time that they would take. */
export function planTable({ trials, unsupported }: Plan, runtime: string, style: Style): string {
  const round: Column<Trial> = { title: "round", cell: (trial) => String(trial.round + 1), right: true, key: true };
  const columns: Column<Trial>[] = [
    ...(trials.some((trial) => trial.round > 0) ? [round] : []),
    { title: "case", cell: (trial) => trial.case.name, key: true },
    { title: "subject", cell: subjectLabelIn(trials), key: true },
    { title: "warm-up", cell: (trial) => formatDuration(trial.warmupMs), right: true },
    { title: "window", cell: (trial) => formatDuration(trial.windowMs), right: true },
    { title: "parameters", cell: (trial) => formatParams(trial.params), below: (trial) => formatParams(trial.params) },
  ];
  const notes = [
    ...unsupported.map((pair) => printable(describeUnsupported(pair))),
    `Runtime: ${runtime}`,
    `${countTrials(trials)} with the ${trials[0]?.profile} profile: ` +
      `about ${formatDuration(estimateMs(trials))}, downloads and builds aside.`,
  ];
  return [...layOut(columns, trials, style), "", ...notes.map((note) => wrap(note, style.maxWidth)), ""].join("\n");
}
