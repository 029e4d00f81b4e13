import { type Family, familiesOf, familyOf } from "../../../harness/results/families.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import type { IndexRow, Site, SiteJob } from "../../../harness/site/types.ts";
import type { Choices } from "./choices.ts";
import type { Machine } from "./machines.ts";

/** What every view starts from: one hardware's rows. */
export interface Dataset {
  site: Site;
  machine: Machine;
  allRows: IndexRow[];
  /** Without the rows of hidden subjects. */
  rows: IndexRow[];
}

export type Conditions = Pick<IndexRow, "profile" | "runtime" | "rulesVersion">;

/** Rows that may be compared: the performance rows of one family, profile, runtime and version of the rules. */
export interface Scope {
  families: Family[];
  family: Family;
  allConditions: Conditions[];
  conditions: Conditions;
  /** Hidden subjects included, so that hiding one does not change the pickers. */
  allRows: IndexRow[];
  rows: IndexRow[];
}

const PROFILE_ORDER = ["publish", "quick", "custom"];

export const subjectsIn = (rows: IndexRow[]) => [...new Set(rows.map(({ subject }) => subject))].sort();

/** `candidates` are those of the dataset's rows that a view can show. Undefined if there are none. */
export function scopeOf(candidates: IndexRow[], choices: Choices): Scope | undefined {
  const families = familiesOf(candidates.map(({ job }) => job));
  const named = candidates.find((row) => row.case === choices.case);
  const family = families.find(({ id }) => id === choices.family) ?? (named ? familyOf(named.job) : families[0]);
  const ofFamily = candidates.filter(({ job }) => familyOf(job) === family);
  const place = ([row]: IndexRow[]) => PROFILE_ORDER.indexOf(row?.profile ?? "");
  const rules = ([row]: IndexRow[]) => row?.rulesVersion ?? 0;
  const groups = groupBy(
    ofFamily,
    ({ profile, runtime, rulesVersion }) => `${profile} ${runtime} ${rulesVersion}`,
  ).sort((a, b) => rules(b) - rules(a) || place(a) - place(b) || subjectsIn(b).length - subjectsIn(a).length);
  const matches = (group: IndexRow[]) =>
    Number(group[0]?.profile === choices.profile) +
    Number(group[0]?.runtime === choices.runtime) +
    Number(`${rules(group)}` === choices.rules) +
    Number(group.some((row) => row.case === choices.case)) / 2;
  const [allRows] = groups.toSorted((a, b) => matches(b) - matches(a));
  if (!family || !allRows?.[0]) return undefined;
  return {
    families,
    family,
    allConditions: groups.flatMap((group) => group.slice(0, 1)),
    conditions: allRows[0],
    allRows,
    rows: allRows.filter(({ subject }) => !choices.hide.includes(subject)),
  };
}

export const jobKey = (row: Pick<SiteJob, "case" | "job">) => JSON.stringify([row.case, row.job.sink]);

/** What the catalog says of a row's job, if it has the case. */
export function catalogJob({ jobs }: Site, row: Pick<SiteJob, "case" | "job">): SiteJob | undefined {
  return jobs.find((each) => each.case === row.case && each.job.sink === row.job.sink);
}

export function whyUnsupported(site: Site, subject: string, row: Pick<SiteJob, "case" | "job">): string | undefined {
  return catalogJob(site, row)?.unsupported.find(([name]) => name === subject)?.[1];
}
