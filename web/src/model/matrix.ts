import { type Family, familyOf } from "../../../harness/results/families.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import { describeHarm } from "../../../harness/results/harm.ts";
import { subjectLabelOf } from "../../../harness/results/ranking.ts";
import type { Verdict } from "../../../harness/results/schema.ts";
import type { IndexRow, Site, SiteJob } from "../../../harness/site/types.ts";
import { jobKey } from "./scope.ts";

export type Outcome = Verdict | "unsupported" | "not run";

export interface Cell {
  outcome: Outcome;
  reason?: string;
  row?: IndexRow;
}

export interface SubjectColumn {
  name: string;
  subject: string;
}

const WORST_FIRST: Verdict[] = ["fail", "pass", "error"];

/** One failure is enough to fail. An error says nothing of the subject, so any measurement outweighs it.
 * Of equals, the one that dropped or repeated most is shown. */
function decidingRow(rows: IndexRow[]): IndexRow | undefined {
  return rows.toSorted(
    (a, b) =>
      WORST_FIRST.indexOf(a.verdict) - WORST_FIRST.indexOf(b.verdict) ||
      b.caveats.dropped - a.caveats.dropped ||
      b.caveats.repeated - a.caveats.repeated,
  )[0];
}

/** How one subject did on the correctness jobs of a family. A job that it supports counts, whether or not it was run. */
export function tallyOf(site: Site, family: Family, rows: IndexRow[], column: SubjectColumn) {
  const cellOf = cellFinder(rows);
  const outcomes = jobsOf(site, rows)
    .filter(({ caseType, job }) => caseType === "correctness" && familyOf(job) === family)
    .map((job) => cellOf(job, column).outcome);
  const count = (wanted: Outcome) => outcomes.filter((outcome) => outcome === wanted).length;
  return { passed: count("pass"), failed: count("fail"), total: outcomes.length - count("unsupported") };
}

const asJob = (row: IndexRow): SiteJob => ({ ...row, description: null, unsupported: [] });

/** The subjects and variants that have results. */
export function subjectColumnsOf(rows: IndexRow[], hidden: string[]): SubjectColumn[] {
  const run = rows.map((row) => ({ name: subjectLabelOf(row), subject: row.subject }));
  return groupBy(
    run.sort((a, b) => a.name.localeCompare(b.name, "en")),
    ({ name }) => name,
  )
    .flatMap((same) => same.slice(0, 1))
    .filter(({ subject }) => !hidden.includes(subject));
}

/** The catalog's jobs, and any that only the results know. Cases that have been run come first. */
export function jobsOf({ jobs }: Site, rows: IndexRow[]): SiteJob[] {
  const all = groupBy([...jobs, ...rows.map(asJob)], jobKey).flatMap((same) => same.slice(0, 1));
  const casesRun = new Set(rows.map((row) => row.case));
  return all.sort((a, b) => Number(casesRun.has(b.case)) - Number(casesRun.has(a.case)));
}

export function cellFinder(rows: IndexRow[]): (job: SiteJob, column: SubjectColumn) => Cell {
  const keyOf = (row: IndexRow) => jobKey(row) + subjectLabelOf(row);
  const deciding = groupBy(rows, keyOf).flatMap((group) => decidingRow(group) ?? []);
  const byKey = new Map(deciding.map((row) => [keyOf(row), row]));
  return (job, { name, subject }) => {
    const row = byKey.get(jobKey(job) + name);
    if (row?.verdict === "fail") return { outcome: "fail", reason: `${describeHarm(row.harm)}. ${row.reason}`, row };
    if (row) return { outcome: row.verdict, reason: row.reason ?? undefined, row };
    const reason = job.unsupported.find(([unable]) => unable === subject)?.[1];
    return { outcome: reason === undefined ? "not run" : "unsupported", reason };
  };
}
