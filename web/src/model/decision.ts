import { sinkTraits, sourceTraits } from "../../../containers/protocols/registry.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import { subjectLabelOf } from "../../../harness/results/ranking.ts";
import type { IndexRow, Site, SiteJob } from "../../../harness/site/types.ts";
import { cellFinder, jobsOf } from "./matrix.ts";

/** The steady load at which CPU and memory are compared. */
export const STEADY_RATE = 10_000;
const PROFILE_ORDER = ["publish", "quick", "custom"];

/** A way into CloudWatch: a source and an endpoint's sink. */
export type Path = Pick<IndexRow["job"], "source" | "sink">;

export interface Candidate {
  name: string;
  subject: string;
  /** Of the correctness cases that it supports on this path. */
  cases: { passed: number; total: number; failed: IndexRow[]; dropping: IndexRow[] };
  peak: IndexRow | undefined;
  steady: IndexRow | undefined;
}

const isOn = ({ job }: Pick<SiteJob, "job">, { source, sink }: Path) => job.source === source && job.sink === sink;
const isPlainLoad = (row: IndexRow) =>
  row.caseType === "performance" && !row.job.transform && !row.baseline && !row.raised?.length;
const rateOf = (row: IndexRow) => row.figures.eventsPerSecond?.median ?? 0;

export const sourceTitle = (source: string) =>
  sourceTraits(source)?.lanesAreContainers ? "Container logs" : (sourceTraits(source)?.family.title ?? source);

/** Those with a plain load on record. The job that most users have comes first: containers, and a path with the most shippers. */
export function pathsIn(rows: IndexRow[]): Path[] {
  const loads = rows.filter((row) => isPlainLoad(row) && sinkTraits(row.job.sink)?.endpoint);
  const weight = (group: IndexRow[]) => {
    const { source = "", sink = "" } = group[0]?.job ?? {};
    return [sourceTraits(source)?.lanesAreContainers, sinkTraits(sink)?.endpoint === "put"].reduce(
      (sum, is) => 2 * sum + Number(Boolean(is)),
      0,
    );
  };
  return groupBy(loads, ({ job }) => `${job.source} ${job.sink}`)
    .sort((a, b) => weight(b) - weight(a) || b.length - a.length)
    .flatMap((group) => (group[0] ? { source: group[0].job.source, sink: group[0].job.sink } : []));
}

/** The rows of the latest rules, the longest profile and one runtime: figures in one column have to be comparable. */
function comparable(rows: IndexRow[]): IndexRow[] {
  const place = (row?: IndexRow) => PROFILE_ORDER.indexOf(row?.profile ?? "");
  const rules = (row?: IndexRow) => row?.rulesVersion ?? 0;
  const groups = groupBy(rows, (row) => `${row.case} ${row.profile} ${row.runtime} ${row.rulesVersion}`);
  return groups.sort((a, b) => rules(b[0]) - rules(a[0]) || place(a[0]) - place(b[0]) || b.length - a.length)[0] ?? [];
}

/** The sink's faults are tried from a stream, and count for every source. */
function bearsOn({ caseType, job }: SiteJob, path: Path): boolean {
  return (
    caseType === "correctness" &&
    job.sink === path.sink &&
    (job.source === path.source || sourceTraits(job.source)?.transport === "stream")
  );
}

export function candidatesFor(site: Site, rows: IndexRow[], path: Path): Candidate[] {
  const loads = rows.filter((row) => isPlainLoad(row) && isOn(row, path));
  const peaks = comparable(
    loads.filter(({ params, isOffCase }) => !isOffCase && !params.serviceTimeMs && typeof params.rate !== "number"),
  );
  const steadies = comparable(loads.filter(({ params }) => params.rate === STEADY_RATE));
  const jobs = jobsOf(site, rows).filter((job) => bearsOn(job, path));
  const cellOf = cellFinder(rows);
  return groupBy(loads, subjectLabelOf)
    .flatMap(([first]) => {
      if (!first) return [];
      const [name, subject] = [subjectLabelOf(first), first.subject];
      const best = (group: IndexRow[]) =>
        group
          .filter((row) => subjectLabelOf(row) === name)
          .sort((a, b) => Number(isSound(b)) - Number(isSound(a)) || rateOf(b) - rateOf(a))[0];
      const cells = jobs
        .map((job) => cellOf(job, { name, subject }))
        .filter(({ outcome }) => outcome !== "unsupported");
      const failed = cells.flatMap(({ outcome, row }) => (outcome === "fail" && row ? row : []));
      const dropping = cells.flatMap(({ outcome, row }) => (outcome === "pass" && row?.caveats.dropped ? row : []));
      const passed = cells.filter(({ outcome }) => outcome === "pass").length;
      return {
        name,
        subject,
        cases: { passed, total: cells.length, failed, dropping },
        peak: best(peaks),
        steady: best(steadies),
      };
    })
    .sort(
      (a, b) =>
        a.cases.failed.length - b.cases.failed.length ||
        b.cases.passed - a.cases.passed ||
        a.name.localeCompare(b.name, "en"),
    );
}

/** What stands in the place of a row's figures, if they may not be shown. */
export function shortfallOf(row: IndexRow): string | undefined {
  if (row.verdict !== "pass") return row.verdict;
  if (!isSound(row)) return "fell behind";
  if (row.params.rate !== STEADY_RATE || row.limitedBy === "rate") return undefined;
  // In a window of 3 s, a batch that is held for one looks the same as a backlog.
  return row.profile === "quick" ? "too short to tell" : "fell behind";
}

function isSound(row: IndexRow): boolean {
  return row.verdict === "pass" && !row.hasPending && row.exceeded.length === 0;
}
