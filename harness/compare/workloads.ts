import { groupBy } from "../results/group-by.ts";
import type { PlacedRow } from "../results/identity.ts";
import { compareRows } from "../results/identity.ts";
import { figuresOf, type Rankable } from "../results/measure.ts";
import { DEFAULT_METRIC, type Metric } from "../results/metrics.ts";
import { type Entry, rankRows, workloadKey } from "../results/ranking.ts";
import type { Row } from "../results/schema.ts";
import { tierOf } from "../results/tiers.ts";
import { newestVersions } from "../results/versions.ts";

/** The subjects that did the same work on one hardware. */
export interface Workload {
  hardwareId: string;
  metric: Metric;
  rows: PlacedRow[];
  entries: Entry<Row & Rankable>[];
}

export function workloadsOf(placed: PlacedRow[], metric: Metric = DEFAULT_METRIC): Workload[] {
  const sorted = newestVersions(placed).sort((a, b) => compareRows(a.row, b.row));
  return groupBy(sorted, ({ hardware }) => hardware.id)
    .flatMap((group) => groupBy(group, ({ row }) => workloadKey(row)))
    .map((rows) => ({
      hardwareId: rows[0]?.hardware.id ?? "",
      metric,
      rows,
      entries: rankRows(
        rows.map(({ row }) => ({ ...row, ...figuresOf(row) })),
        { metric, tier: tierOf(rows[0]?.hardware.id ?? "") },
      ),
    }));
}
