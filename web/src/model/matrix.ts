import { describeCaveats } from "../../../harness/results/caveats.ts";
import { formatCompact, plural } from "../../../harness/results/format.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import { describeHarm } from "../../../harness/results/harm.ts";
import { subjectLabelOf } from "../../../harness/results/ranking.ts";
import type { Verdict } from "../../../harness/results/schema.ts";
import type { IndexRow, Site, SiteJob } from "../../../harness/site/types.ts";
import { jobKey } from "./scope.ts";

/** `flawed` is a pass in which logs were dropped or repeated, as the case or the protocol allows. */
export type Outcome = Verdict | "flawed" | "unsupported" | "not run";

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

/** It ran on the shipper's defaults, and not on the settings with which Weir's config guards against its known faults. */
export const isAsShipped = ({ params }: IndexRow) => params.guards === false;

export const outcomeOf = ({ verdict, caveats }: IndexRow): Outcome =>
  verdict === "pass" && caveats.dropped + caveats.repeated > 0 ? "flawed" : verdict;

/** How often a row's verdict was seen. */
export function describeRuns({ verdict, runCount, failedRuns }: IndexRow): string {
  if (runCount <= 1) return "1\u00a0run";
  return verdict === "fail" ? `failed ${failedRuns} of ${runCount}` : plural(runCount, "run");
}

/** Such as "26.2k repeated of 37.5k". Empty if nothing was dropped, repeated or late. */
export function describeFlaws({ caveats, eventsSent }: IndexRow): string {
  const flaws = describeCaveats(caveats, formatCompact);
  return flaws && `${flaws} of ${formatCompact(eventsSent)}`;
}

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

export interface Tally {
  total: number;
  passed: IndexRow[];
  failed: IndexRow[];
  unsupported: number;
  /** It was not run, or had no verdict. */
  open: number;
  /** Those that it fails with its defaults, and passes with Weir's settings. */
  failedAsShipped: IndexRow[];
}

/** Gives each subject's tally over the same jobs: those of `jobs` on which some subject has a verdict. */
export function tallier(jobs: SiteJob[], rows: IndexRow[]): (column: SubjectColumn) => Tally {
  const judged = new Set(rows.filter((row) => row.verdict !== "error" && !isAsShipped(row)).map(jobKey));
  const counted = jobs.filter((job) => job.caseType === "correctness" && judged.has(jobKey(job)));
  const [cellOf, asShipped] = [cellFinder(rows), cellFinder(rows, true)];
  return (column) => {
    const cells = counted.map((job) => ({ ...cellOf(job, column), shipped: asShipped(job, column).row }));
    const having = (verdict: Verdict) => cells.flatMap(({ row }) => (row?.verdict === verdict ? row : []));
    const [passed, failed] = [having("pass"), having("fail")];
    const unsupported = cells.filter(({ outcome }) => outcome === "unsupported").length;
    return {
      ...{ total: cells.length, passed, failed, unsupported },
      open: cells.length - passed.length - failed.length - unsupported,
      failedAsShipped: cells.flatMap(({ row, shipped }) =>
        row?.verdict === "pass" && shipped?.verdict === "fail" ? shipped : [],
      ),
    };
  };
}

export const isTested = ({ passed, failed }: Tally) => passed.length + failed.length > 0;

export function describeTally({ total, passed, failed, unsupported, open }: Tally): string {
  const others = Object.entries({ failed: failed.length, unsupported, "not run": open });
  return [
    `passes ${passed.length} of ${total}`,
    ...others.flatMap(([what, count]) => (count > 0 ? `${count} ${what}` : [])),
  ].join(", ");
}

export function outcomeOfTally({ passed, failed, open }: Tally): Outcome {
  if (failed.length > 0) return "fail";
  if (open > 0 || passed.length === 0) return "not run";
  return passed.some((row) => outcomeOf(row) === "flawed") ? "flawed" : "pass";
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

/** Looks among the rows with Weir's settings, or among those as shipped. */
export function cellFinder(rows: IndexRow[], asShipped = false): (job: SiteJob, column: SubjectColumn) => Cell {
  const keyOf = (row: IndexRow) => jobKey(row) + subjectLabelOf(row);
  const fitting = rows.filter((row) => isAsShipped(row) === asShipped);
  const deciding = groupBy(fitting, keyOf).flatMap((group) => decidingRow(group) ?? []);
  const byKey = new Map(deciding.map((row) => [keyOf(row), row]));
  return (job, { name, subject }) => {
    const row = byKey.get(jobKey(job) + name);
    if (row?.verdict === "fail") return { outcome: "fail", reason: `${describeHarm(row.harm)}. ${row.reason}`, row };
    if (row) return { outcome: outcomeOf(row), reason: row.reason ?? undefined, row };
    const reason = job.unsupported.find(([unable]) => unable === subject)?.[1];
    return { outcome: reason === undefined ? "not run" : "unsupported", reason };
  };
}
