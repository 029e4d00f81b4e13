import { UsageError } from "../errors.ts";
import { groupBy } from "../results/group-by.ts";
import { describeMachine } from "../results/hardware.ts";
import { compareRows, experimentKey, type PlacedRow, rowKey, versionOf } from "../results/identity.ts";
import { isMeasurement } from "../results/statistics.ts";
import { byDate, inOrderOfRelease } from "../results/versions.ts";

export interface RowPair {
  base: PlacedRow;
  next: PlacedRow;
}

export interface Pairing {
  pairs: RowPair[];
  onlyInBase: PlacedRow[];
  onlyInNew: PlacedRow[];
}

const distinct = (rows: PlacedRow[], of: (placed: PlacedRow) => string) => [...new Set(rows.map(of))];
const subjectOf = ({ row }: PlacedRow) => `${row.subject}/${row.variant}`;
const hardwareOf = ({ hardware }: PlacedRow) => hardware.id;

const buildOf = (placed: PlacedRow) => JSON.stringify([subjectOf(placed), versionOf(placed.row)]);

/** Of each experiment, the version that was run last. It may be an `error`: an older pass must not stand in for that. */
function lastRun(rows: PlacedRow[]): PlacedRow[] {
  return groupBy(rows, ({ hardware, row }) => `${hardware.id}/${experimentKey(row)}`).flatMap((versions) =>
    versions.sort((a, b) => byDate(a.row, b.row)).slice(-1),
  );
}

/** NEW may be a copy of BASE to which another version was added. The copied rows say nothing of that version. */
function withoutCopies(base: PlacedRow[], next: PlacedRow[]): PlacedRow[] {
  const builds = new Set(base.map(buildOf));
  const changed = new Set(next.filter((placed) => !builds.has(buildOf(placed))).map(subjectOf));
  const stampOf = ({ row }: PlacedRow) => rowKey(row) + row.provenance.date;
  const stamps = new Set(base.map(stampOf));
  return next.filter((placed) => !changed.has(subjectOf(placed)) || !stamps.has(stampOf(placed)));
}

/**
 * Finds each row's rerun, whatever the subject's versions. If each side has only one subject, they are paired even if
 * their names differ.
 */
export function pairRows(allOfBase: PlacedRow[], allOfNext: PlacedRow[]): Pairing {
  const [base, next] = [lastRun(allOfBase), lastRun(withoutCopies(allOfBase, allOfNext))];
  const anySubject = [base, next].every((side) => distinct(side, subjectOf).length === 1);
  const [baseIds, newIds] = [distinct(base, hardwareOf), distinct(next, hardwareOf)];
  const anyHardware = !baseIds.some((id) => newIds.includes(id));
  if (anyHardware && baseIds.length + newIds.length > 2) {
    throw new UsageError(
      `BASE has results for ${baseIds.join(", ")}, and NEW for ${newIds.join(", ")}. Name one hardware's folder on each side.`,
    );
  }
  const keyOf = ({ hardware, row }: PlacedRow) =>
    `${anyHardware ? "" : hardware.id}/${experimentKey(anySubject ? { ...row, subject: "", variant: "" } : row)}`;
  const unpaired = new Map(base.map((placed) => [keyOf(placed), placed]));
  const pairs: RowPair[] = [];
  const onlyInNew: PlacedRow[] = [];
  for (const placed of next.toSorted((a, b) => compareRows(a.row, b.row))) {
    const earlier = unpaired.get(keyOf(placed));
    unpaired.delete(keyOf(placed));
    if (earlier) pairs.push({ base: earlier, next: placed });
    else onlyInNew.push(placed);
  }
  if (pairs.length === 0) {
    throw new UsageError(
      "BASE and NEW have no row in common. Run both with the same cases, subjects, --set, --profile and --runtime.",
    );
  }
  return { pairs, onlyInBase: [...unpaired.values()], onlyInNew };
}

/** Of each experiment, each release with the one before. One that could not be run is passed over. */
export function successiveReleases(rows: PlacedRow[]): RowPair[] {
  const measured = rows.filter(({ row }) => isMeasurement(row));
  return groupBy(measured, ({ row }) => experimentKey(row)).flatMap((releases) => {
    const inOrder = inOrderOfRelease(releases);
    return inOrder.slice(1).map((next, index) => ({ base: inOrder[index] as PlacedRow, next }));
  });
}

/** What, besides the subject, differs between rows that are to be compared: a sentence for each. */
export function mismatches(groups: PlacedRow[][]): string[] {
  const found = groups.flatMap((group) => {
    const machines = distinct(group, ({ hardware }) => `${hardware.id} (${describeMachine(hardware)})`);
    const definitions = distinct(group, ({ row }) => row.provenance.caseHash);
    return [
      ...(machines.length > 1 ? [`The hardware differs: ${machines.join(" and ")}.`] : []),
      ...(definitions.length > 1 ? [`The definition of the case ${group[0]?.row.case} differs.`] : []),
    ];
  });
  return [...new Set(found)];
}
