import { groupBy } from "../../../harness/results/group-by.ts";
import { serviceTimeCeiling } from "../../../harness/results/limited-by.ts";
import { subjectLabelOf, workloadKey } from "../../../harness/results/ranking.ts";
import type { IndexRow } from "../../../harness/site/types.ts";
import { workloadsIn } from "./workloads.ts";

/** One workload at one batch size, over `parallel`. */
export interface Sweep {
  title: string;
  sample: IndexRow;
  steps: number[];
  /** For each step; null without a service time. */
  ceiling: (number | null)[];
  /** A subject with no such setting has one row, which stands for every step. */
  curves: { name: string; flat: boolean; points: (IndexRow | undefined)[] }[];
}

const stepOf = ({ params }: IndexRow) => (typeof params.parallel === "number" ? params.parallel : undefined);
const stepsOf = (rows: IndexRow[]) => [...new Set(rows.flatMap((row) => stepOf(row) ?? []))].sort((a, b) => a - b);

/** The rows of the workloads that were run at more than one `parallel`. */
export function sweptRows(rows: IndexRow[]): IndexRow[] {
  // A curve goes on past the case's own values.
  const unraised = rows.map((row) => ({ ...row, raised: [] }));
  const workloads = groupBy(unraised, workloadKey).filter((group) => stepsOf(group).length > 1);
  return workloads.flat().filter(({ caseType }) => caseType === "performance");
}

function sweepOf(title: string, sample: IndexRow, rows: IndexRow[]): Sweep {
  const steps = stepsOf(rows);
  const curves = groupBy(rows, subjectLabelOf).map((group) => {
    const flat = stepsOf(group).length === 0;
    const points = steps.map((step) => (flat ? group[0] : group.find((row) => stepOf(row) === step)));
    return { name: subjectLabelOf(group[0] ?? sample), flat, points };
  });
  const ceiling = steps.map((parallel) => serviceTimeCeiling({ ...sample.params, parallel }));
  return { title, sample, steps, ceiling, curves };
}

export function sweepsIn(rows: IndexRow[]): Sweep[] {
  return workloadsIn(rows).flatMap(({ key, title, sample }) => {
    const group = rows.filter((row) => workloadKey(row) === key);
    const sizes = [...new Set(group.flatMap(({ params }) => params.batchSize ?? []))];
    if (sizes.length === 0) return sweepOf(title, sample, group);
    return sizes.flatMap((size) => {
      const sized = group.filter(({ params }) => (params.batchSize ?? size) === size);
      const first = sized.find(({ params }) => params.batchSize === size) ?? sample;
      return stepsOf(sized).length > 1 ? sweepOf(title, first, sized) : [];
    });
  });
}
