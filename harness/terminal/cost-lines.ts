import { costOf, formatDollars, priceOf, USE, useBy } from "../results/cost.ts";
import { formatCount, formatFigure } from "../results/format.ts";
import { groupBy } from "../results/group-by.ts";
import type { Row } from "../results/schema.ts";
import { summarize } from "../results/statistics.ts";
import type { Tier } from "../results/tiers.ts";
import { labelOf } from "./row-cells.ts";

/** What a terabyte of logs costs with each subject and sink, from the passing performance rows of one case. */
export function costLines(rows: Row[], tier: Tier | undefined): string[] {
  const passed = rows.filter(({ caseType, verdict }) => caseType === "performance" && verdict === "pass");
  const sizeOf = ({ params }: Row) =>
    params.eventBytes === passed[0]?.params.eventBytes ? "" : `eventBytes=${params.eventBytes}`;
  const sinkOf = ({ job }: Row) => (passed.every((row) => row.job.sink === job.sink) ? "" : `to ${job.sink}`);
  const nameOf = (row: Row) => [labelOf(row), sinkOf(row), sizeOf(row)].filter(Boolean).join(" ");
  return groupBy(passed, nameOf).flatMap((subjectRows) => {
    const runs = subjectRows.flatMap((row) => row.runs);
    const use = useBy((name) => summarize(runs, USE[name]).median);
    const sink = subjectRows[0]?.job.sink ?? "";
    const { ingestion, compute, total } = costOf(sink, use, tier);
    if (!subjectRows[0] || total === null) return [];
    const price = priceOf(sink);
    const billed = [
      price?.units && `${formatCount(use.unitsPerTerabyte ?? 0)} ${price.units.name}`,
      price?.dollarsPerTerabyte && `${formatFigure(use.billedRatio ?? 0)} bytes billed for each byte of logs`,
    ];
    const parts = [
      ingestion !== null &&
        `${formatDollars(ingestion)} of ingestion at ${price?.listed} (${billed.filter(Boolean).join(", and ")})`,
      compute !== null && `${formatDollars(compute)} of CPU time`,
    ];
    return `A TB of logs with ${nameOf(subjectRows[0])}: ${parts.filter(Boolean).join(" + ")}.`;
  });
}
