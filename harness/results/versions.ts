import { groupBy } from "./group-by.ts";
import { experimentKey, type PlacedRow, versionOf } from "./identity.ts";
import { subjectLabelOf, workloadKey, workOf } from "./ranking.ts";
import type { Row } from "./schema.ts";
import { isMeasurement } from "./statistics.ts";

const NUMBERED = /^v?(\d+(?:\.\d+)*)(?:[-.]?((?:alpha|beta|dev|pre|rc).*)|[-+].*)?$/;
const natural = new Intl.Collator("en", { numeric: true });

/** Older first: 1.9 before 1.10, and 2.0-rc1 before 2.0. It is 0 if either has no number, as `nightly` has none. */
function byNumber(a: Row, b: Row): number {
  const [left, right] = [NUMBERED.exec(versionOf(a)), NUMBERED.exec(versionOf(b))];
  if (!left || !right) return 0;
  const [, leftNumber = "", leftPrerelease = ""] = left;
  const [, rightNumber = "", rightPrerelease = ""] = right;
  return (
    natural.compare(leftNumber, rightNumber) ||
    Number(!leftPrerelease) - Number(!rightPrerelease) ||
    natural.compare(leftPrerelease, rightPrerelease)
  );
}

/** In the order in which the rows were run. */
export function byDate(a: Row, b: Row): number {
  return Date.parse(a.provenance.date) - Date.parse(b.provenance.date) || byNumber(a, b);
}

/** The lowest version first or, where one has no number, the one that was run first. */
export function inOrderOfRelease<T extends { row: Row }>(placed: T[]): T[] {
  const inOrder = placed.toSorted((a, b) => byDate(a.row, b.row));
  if (inOrder.every(({ row }) => NUMBERED.test(versionOf(row)))) inOrder.sort((a, b) => byNumber(a.row, b.row));
  return inOrder;
}

/** The newest version that has a measurement. */
function newestVersionIn(placed: PlacedRow[]): string | undefined {
  const measured = placed.filter(({ row }) => isMeasurement(row));
  return inOrderOfRelease(measured.length > 0 ? measured : placed)
    .map(({ row }) => versionOf(row))
    .at(-1);
}

/** A correctness case gives a subject one verdict, whatever the profile, the runtime and the rules. */
function entryKey(row: Row): string {
  const contest = row.caseType === "correctness" ? [row.case, row.job.sink, workOf(row)] : workloadKey(row);
  return JSON.stringify([subjectLabelOf(row), contest]);
}

function newestOfEach<T extends PlacedRow>(placed: T[], keyOf: (row: Row) => string): T[] {
  const groups = groupBy(placed, ({ hardware, row }) => JSON.stringify([hardware.id, keyOf(row)]));
  const kept = new Set(
    groups.flatMap((group) => {
      const newest = newestVersionIn(group);
      return group.filter(({ row }) => versionOf(row) === newest);
    }),
  );
  return placed.filter((each) => kept.has(each));
}

/**
 * Keeps one version of each subject in each workload, so that none is ranked at the best of several versions, and no
 * two rows are of one experiment. An older version stays where no newer one was measured: a failure does not go away
 * because its case was not run again.
 */
export function newestVersions<T extends PlacedRow>(placed: T[]): T[] {
  return newestOfEach(newestOfEach(placed, experimentKey), entryKey);
}
