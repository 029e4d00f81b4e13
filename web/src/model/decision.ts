import { sinkTraits, sourceTraits } from "../../../containers/protocols/registry.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import { subjectLabelOf } from "../../../harness/results/ranking.ts";
import type { IndexRow, Site, SiteJob } from "../../../harness/site/types.ts";
import { isAsShipped, isTested, jobsOf, type Tally, tallier } from "./matrix.ts";

/** The steady load at which CPU and memory are compared. */
export const STEADY_RATE = 10_000;
const PROFILE_ORDER = ["publish", "quick", "custom"];

/** A source, and a destination's sink. */
export type Path = Pick<IndexRow["job"], "source" | "sink">;

export interface Candidate {
  name: string;
  subject: string;
  /** Over the correctness cases that bear on this path. */
  cases: Tally;
  peak: IndexRow | undefined;
  steady: IndexRow | undefined;
}

const isOn = ({ job }: Pick<SiteJob, "job">, { source, sink }: Path) => job.source === source && job.sink === sink;
const isPlainLoad = (row: IndexRow) =>
  row.caseType === "performance" && !row.job.transform && !row.baseline && !row.raised?.length && !isAsShipped(row);
const rateOf = (row: IndexRow) => row.figures.eventsPerSecond?.median ?? 0;

/** Those with a plain load on record. The job that most users have comes first: containers, and a path with the most shippers. */
export function pathsIn(rows: IndexRow[]): Path[] {
  const loads = rows.filter((row) => isPlainLoad(row) && sinkTraits(row.job.sink)?.destination);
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

/** The rows at full speed. Those with a service time count only on a path that has no others. */
export function peakRowsOf(loads: IndexRow[]): IndexRow[] {
  const atFullSpeed = loads.filter(({ params, isOffCase }) => !isOffCase && typeof params.rate !== "number");
  const answeredAtOnce = atFullSpeed.filter(({ params }) => !params.serviceTimeMs);
  return answeredAtOnce.length > 0 ? answeredAtOnce : atFullSpeed;
}

/** The sink's faults are tried from a stream, and count for every source. */
export function bearsOn({ caseType, job }: Pick<SiteJob, "caseType" | "job">, path: Path): boolean {
  return (
    caseType === "correctness" &&
    job.sink === path.sink &&
    (job.source === path.source || sourceTraits(job.source)?.transport === "stream")
  );
}

export function candidatesFor(site: Site, rows: IndexRow[], path: Path): Candidate[] {
  const loads = rows.filter((row) => isPlainLoad(row) && isOn(row, path));
  const peaks = comparable(peakRowsOf(loads));
  const steadies = comparable(loads.filter(({ params }) => params.rate === STEADY_RATE));
  const tallyOf = tallier(
    jobsOf(site, rows).filter((job) => bearsOn(job, path)),
    rows,
  );
  return groupBy(loads, subjectLabelOf)
    .flatMap(([first]) => {
      if (!first) return [];
      const [name, subject] = [subjectLabelOf(first), first.subject];
      const best = (group: IndexRow[]) =>
        group
          .filter((row) => subjectLabelOf(row) === name)
          .sort((a, b) => Number(isSound(b)) - Number(isSound(a)) || rateOf(b) - rateOf(a))[0];
      return { name, subject, cases: tallyOf({ name, subject }), peak: best(peaks), steady: best(steadies) };
    })
    .sort(
      (a, b) =>
        Number(isTested(b.cases)) - Number(isTested(a.cases)) ||
        unproven(a) - unproven(b) ||
        b.cases.passed.length - a.cases.passed.length ||
        cpuOf(a) - cpuOf(b) ||
        a.name.localeCompare(b.name, "en"),
    );
}

/** A case that was not run counts as a failure does, so that leaving one out gains nothing. */
const unproven = ({ cases }: Candidate) => cases.failed.length + cases.open;

const cpuOf = ({ steady }: Candidate) =>
  (steady && !shortfallOf(steady) && steady.figures.cpuSecondsPerMillionEvents?.median) || Number.MAX_SAFE_INTEGER;

/** The row whose config and bill stand for a candidate. One that lost logs has no bill worth showing. */
export const soundRowOf = ({ steady, peak }: Candidate) => [steady, peak].find((row) => row && isSound(row));

/** What stands in the place of a row's figures, if they may not be shown. */
export function shortfallOf(row: IndexRow): string | undefined {
  if (row.verdict !== "pass") return row.verdict;
  if (row.hasPending) return "fell behind";
  if (row.exceeded.length > 0) return "exceeded its settings";
  if (row.params.rate !== STEADY_RATE || row.limitedBy === "rate") return undefined;
  // In a window of 3 s, a batch that is held for one looks the same as a backlog.
  return row.profile === "quick" ? "too short to tell" : "fell behind";
}

function isSound(row: IndexRow): boolean {
  return row.verdict === "pass" && !row.hasPending && row.exceeded.length === 0;
}
