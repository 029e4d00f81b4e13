import { isDeepStrictEqual } from "node:util";
import { compareRows, rowKey } from "../results/identity.ts";
import type { ResultsFile, Row, Run } from "../results/schema.ts";
import { isMeasurement } from "../results/statistics.ts";

type StoredRows = Pick<ResultsFile, "results" | "unfinishedReruns">;
export type Placement = "results" | "unfinishedReruns" | "nowhere";

/** As a file holds it, less its series, which moves to the row while the run is the median. */
const asStored = ({ series: _series, ...run }: Run): unknown => JSON.parse(JSON.stringify(run));

/** Whether `row` has every run that `stored` measured, as it has when a sweep adds a round. */
function keepsRunsOf(stored: Row, row: Row): boolean {
  return stored.runs
    .filter(isMeasurement)
    .every((old) => row.runs.some((run) => run.seed === old.seed && isDeepStrictEqual(asStored(run), asStored(old))));
}

function placementOf(stored: Row | undefined, row: Row, plannedRuns: number): Placement {
  if (!stored || !isMeasurement(stored)) return "results";
  if (!isMeasurement(row)) return "nowhere";
  const isComplete = row.runs.filter(isMeasurement).length >= plannedRuns;
  return isComplete || keepsRunsOf(stored, row) ? "results" : "unfinishedReruns";
}

/**
 * A file's rows with one more. A measured row gives way only to a rerun that is complete. Until then the rerun is kept
 * beside the results, so that an interruption costs the runs of neither.
 */
export function placeRow(
  { results, unfinishedReruns = [] }: StoredRows,
  row: Row,
  plannedRuns: number,
): StoredRows & { placement: Placement } {
  const key = rowKey(row);
  const stored = results.find((old) => rowKey(old) === key);
  const placement = placementOf(stored, row, plannedRuns);
  const updated = (rows: Row[], list: Placement) =>
    [...rows.filter((old) => rowKey(old) !== key), ...(list === placement ? [row] : [])].sort(compareRows);
  const reruns = placement === "nowhere" ? unfinishedReruns : updated(unfinishedReruns, "unfinishedReruns");
  return {
    placement,
    results: placement === "results" ? updated(results, "results") : results,
    unfinishedReruns: reruns.length > 0 ? reruns : undefined,
  };
}
