import { max, min, sum } from "simple-statistics";
import { MAX_REPEATS, PROFILES } from "../plan/plan.ts";
import { seedOfRound } from "../plan/rounds.ts";
import { isFullLength, summaryOf } from "../results/row.ts";
import type { Row } from "../results/schema.ts";
import { isMeasurement, medianRun } from "../results/statistics.ts";
import { type Check, contradictions, fault, type Problem, runChecks, warning } from "./finding.ts";
import { RUN_CHECKS } from "./run-checks.ts";

/** Allows for the rounding of `series.cpuCores` and of the `cpuSeconds` that it is compared with. */
const CORES_TOLERANCE = 0.02;

function* runsAreValid(row: Row): Iterable<Problem> {
  for (const [index, run] of row.runs.entries()) {
    for (const { level, message } of runChecks(RUN_CHECKS, { run, row })) {
      yield { level, message: `runs[${index}]: ${message}` };
    }
  }
}

/** Weir shows the summary that the runs give, but other programs read the stored one. A warning's words may change. */
function* summaryMatchesRuns(row: Row): Iterable<Problem> {
  const { harm: _notInEveryFile, ...summary } = summaryOf(row);
  const byKind = <T extends Pick<Row, "warnings">>(of: T) => ({ ...of, warnings: of.warnings.map(({ kind }) => kind) });
  yield* contradictions(byKind(row), byKind(summary), "its runs give");
}

function* seriesMatchesMedianRun({ runs, series }: Row): Iterable<Problem> {
  const middle = medianRun(runs.map((run) => ({ run })))?.run;
  if (!middle || middle.eventsPerSecond === null) {
    if (series) yield fault("series is present, but the median run measured no window.");
    return;
  }
  const { eventsPerSecond, windowSeconds, cpuSeconds, memoryPeakBytes } = middle;
  const seconds = Math.ceil(windowSeconds);
  const lengths = [series?.eventsPerSecond, series?.cpuCores, series?.memoryBytes].map((values) => values?.length);
  if (!series || seconds === 0 || lengths.some((length) => length !== seconds)) {
    yield fault(`series must have a value for each second of the ${windowSeconds} s window.`);
    return;
  }
  const mean = sum(series.eventsPerSecond.map((rate, at) => rate * Math.min(1, windowSeconds - at))) / windowSeconds;
  if (Math.abs(mean - eventsPerSecond) > 1) {
    yield fault(`series.eventsPerSecond averages ${Math.round(mean)}, but the median run has ${eventsPerSecond}.`);
  }
  // Samples are not exactly a second apart, so the run's average need only lie between their minimum and maximum.
  const cores = series.cpuCores.filter((value) => value !== null);
  if (cpuSeconds !== null && cores.length === seconds) {
    const used = cpuSeconds / windowSeconds;
    if (used < min(cores) - CORES_TOLERANCE || used > max(cores) + CORES_TOLERANCE) {
      yield fault(`series.cpuCores is ${min(cores)} to ${max(cores)}, but the median run used ${used.toFixed(2)}.`);
    }
  }
  if (series.memoryBytes.some((bytes) => (bytes ?? 0) > (memoryPeakBytes ?? 0))) {
    yield fault(`series.memoryBytes goes above the median run's memoryPeakBytes of ${memoryPeakBytes}.`);
  }
}

function* matchesProfile(row: Row): Iterable<Problem> {
  const runs = row.runs.filter((run) => isFullLength(run, row));
  if (new Set(runs.map((run) => `${run.warmupSeconds} ${run.windowSeconds}`)).size > 1) {
    yield fault("its runs differ in warm-up or window.");
  }
  if (row.profile === "custom") return;
  const { warmupMs, repeats } = PROFILES[row.profile];
  const odd = runs.find(({ warmupSeconds }) => warmupSeconds !== warmupMs / 1000);
  if (odd) yield fault(`a ${row.profile} row warms up for ${warmupMs / 1000} s, not ${odd.warmupSeconds} s.`);
  const measured = row.runs.filter(isMeasurement).length;
  if (isMeasurement(row) && measured < repeats) {
    yield fault(`a ${row.profile} row needs ${repeats} runs, and this has ${measured}. Run it again in full.`);
  }
}

function* seedsMatchRounds({ runs, provenance: { seed } }: Row): Iterable<Problem> {
  const seeds = Array.from({ length: MAX_REPEATS }, (_, round) => seedOfRound(seed, round));
  const rounds = runs.map((run) => seeds.indexOf(run.seed));
  if (rounds.some((round, index) => round <= (rounds[index - 1] ?? -1))) {
    yield fault(`its runs' seeds are not those of successive rounds of seed ${seed}.`);
  } else if (rounds.some((round, index) => round !== index)) {
    yield warning("the run of a round is missing: it ended in an error, or was removed.");
  }
}

function* provenanceIsValid({ profile, provenance }: Row): Iterable<Problem> {
  const { vendor, submittedBy, harnessCommit } = provenance;
  if (vendor && !submittedBy) yield fault("a vendor's row must say who submitted it. Run it with --submitted-by.");
  if (profile === "publish" && harnessCommit?.endsWith("-dirty")) {
    yield warning("it was run from a checkout with uncommitted changes, so no commit reproduces it. Commit first.");
  }
}

function* hostsAreRecorded({ runtime, provenance }: Row): Iterable<Problem> {
  for (const key of ["loadHost", "link"] as const) {
    if (runtime === "swarm" && !provenance[key]) yield fault(`a swarm row needs provenance.${key}.`);
    if (runtime !== "swarm" && provenance[key])
      yield fault(`provenance.${key} is present, but a ${runtime} row has one host.`);
  }
}

/** Checks that need only the row itself. */
export const ROW_CHECKS: Check<Row>[] = [
  runsAreValid,
  summaryMatchesRuns,
  seriesMatchesMedianRun,
  matchesProfile,
  seedsMatchRounds,
  provenanceIsValid,
  hostsAreRecorded,
];
