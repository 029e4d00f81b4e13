import { formatCount, formatParams } from "../../../harness/results/format.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import { workloadKey, workOf } from "../../../harness/results/ranking.ts";
import { sinkTitle } from "../../../harness/results/sink-label.ts";
import type { IndexRow } from "../../../harness/site/types.ts";

export interface Workload {
  key: string;
  sample: IndexRow;
  /** The parameters that tell it from the case's other workloads; empty if there are none. */
  work: string;
  /** With the case's name, and with its title. Only the first is unique. */
  name: string;
  title: string;
}

/** An endpoint names its sink already. */
const ownSink = ({ params, job }: IndexRow): IndexRow["params"] => (params.endpoint ? {} : { sink: job.sink });

export function workloadsIn(rows: IndexRow[]): Workload[] {
  const samples = groupBy(rows, workloadKey).flatMap((group) => group.slice(0, 1));
  return samples.map((sample) => {
    const siblings = samples.filter((other) => other.case === sample.case);
    const telling = Object.entries({ ...workOf(sample), ...ownSink(sample) }).filter(
      ([name, value]) =>
        name === "endpoint" || siblings.some((other) => ({ ...workOf(other), ...ownSink(other) })[name] !== value),
    );
    const work = formatParams(Object.fromEntries(telling));
    const { endpoint, sink, rate, ...others } = Object.fromEntries(telling);
    const inWords = [
      (endpoint ?? sink) && sinkTitle(sample.job.sink),
      typeof rate === "number" && `${formatCount(rate)} events/s`,
      formatParams(others),
    ];
    const title = [sample.title, ...inWords.filter((words) => words && !sample.title.includes(words))].join(" · ");
    return { key: workloadKey(sample), sample, work, name: [sample.case, work].filter(Boolean).join(" · "), title };
  });
}

/** No case can have this name. */
export const OVERALL = "*";

export const linkTo = (workload: Workload | undefined) => ({
  case: workload?.sample.case ?? OVERALL,
  work: workload?.work,
});

export function chooseWorkload(workloads: Workload[], wanted: { case?: string; work?: string }): Workload | undefined {
  const ofCase = workloads.filter(({ sample }) => sample.case === wanted.case);
  return ofCase.find(({ work }) => work === (wanted.work ?? "")) ?? ofCase[0];
}
