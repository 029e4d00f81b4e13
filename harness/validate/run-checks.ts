import { sinkTraits } from "../../containers/protocols/registry.ts";
import { searchOutcome } from "../plan/rate-search.ts";
import { priceOf } from "../results/cost.ts";
import { limitedBy } from "../results/limited-by.ts";
import type { RateStep, Row, Run } from "../results/schema.ts";
import { isMeasurement } from "../results/statistics.ts";
import { judge } from "../results/verdict.ts";
import { type Check, contradictions, fault, type Problem } from "./finding.ts";

interface RunInRow {
  run: Run;
  row: Row;
}

/** Bounds on the events that arrived in the window, given that the rate is rounded to a whole number. */
function eventsInWindow({ eventsPerSecond, windowSeconds }: Run): { least: number; most: number } | null {
  if (eventsPerSecond === null) return null;
  return { least: Math.max(0, eventsPerSecond - 0.5) * windowSeconds, most: (eventsPerSecond + 0.5) * windowSeconds };
}

/** The step of a rate search that this run records. */
function recordedStep({ rateSearch }: Run): RateStep | undefined {
  const steps = rateSearch?.steps ?? [];
  return steps.findLast(({ fullLength, shortfall }) => fullLength && shortfall === null) ?? steps.at(-1);
}

function* hasEvidence({ run, row }: RunInRow): Iterable<Problem> {
  if (!isMeasurement(run)) return;
  const { sink } = row.job;
  if (!run.events && sinkTraits(sink)?.transport !== "none")
    yield fault(`events is null, but the output to ${sink} is verified.`);
  if (!run.requests && sinkTraits(sink)?.limits) yield fault(`requests is null, but ${sink} counts them.`);
  const isBilled = priceOf(sink) !== undefined && !row.measuredDifferently?.includes("dollars");
  if (isBilled && typeof run.billedBytes !== "number")
    yield fault(`billedBytes is missing, and ${sink} charges for ingestion.`);
  if (priceOf(sink)?.units && typeof run.billedUnits !== "number")
    yield fault(`billedUnits is missing, and ${sink} charges by the piece.`);
}

function* countsAddUp({ run }: RunInRow): Iterable<Problem> {
  if (!run.events) return;
  const { sent, delivered, corrupted, lost, pending, duplicated } = run.events;
  const sum = delivered + corrupted + lost + pending;
  if (sum !== sent) yield fault(`events.sent is ${sent}, but delivered + corrupted + lost + pending is ${sum}.`);
  if ((run.explainedDuplicates ?? 0) > duplicated) {
    yield fault(`explainedDuplicates must be a part of the ${duplicated} duplicates.`);
  }
  if ((eventsInWindow(run)?.least ?? 0) > delivered) {
    yield fault(`${run.eventsPerSecond} events/s for ${run.windowSeconds} s is more than the ${delivered} delivered.`);
  }
}

function* requestsAddUp({ run: { requests, violations, events } }: RunInRow): Iterable<Problem> {
  if (!requests) return;
  const { total, rejected, excused, maxInFlight, meanInFlight, maxEvents } = requests;
  const broken = Object.values(violations).reduce((sum, count) => sum + count, 0);
  if (rejected > total) yield fault(`requests.rejected is ${rejected}, of ${total} in all.`);
  if (excused > broken) yield fault(`requests.excused is ${excused}, but ${broken} broke a limit.`);
  if (meanInFlight > maxInFlight) yield fault(`requests.meanInFlight is above the maxInFlight of ${maxInFlight}.`);
  if (events && events.delivered > total * maxEvents) {
    yield fault(`${total} requests of at most ${maxEvents} events cannot have delivered ${events.delivered}.`);
  }
}

function* verdictMatchesRecord({ run, row }: RunInRow): Iterable<Problem> {
  const { verdict, reasons } = judge(run, row.caseType);
  // The cause of an `error` cannot be derived from the record. It is accepted unless the record shows a failure.
  if (run.verdict === "error" && verdict !== "fail") return;
  // A later release may word a reason differently, so only the numbers in it are compared.
  const figuresIn = (sentences: string[]) => JSON.stringify(sentences.map((text) => text.match(/\d+/g)));
  if (run.verdict !== verdict) {
    yield fault(`verdict is "${run.verdict}", but the run's record gives "${verdict}". ${reasons.join(" ")}`.trim());
  } else if (figuresIn(run.reasons) !== figuresIn(reasons)) {
    yield* contradictions(run, { reasons }, "the run's record gives");
  }
}

function* cpuCostMatchesRecord({ run }: RunInRow): Iterable<Problem> {
  const { cpuSeconds, cpuSecondsPerMillionEvents: recorded } = run;
  const events = eventsInWindow(run);
  const mismatch = (expected: string) =>
    fault(`cpuSecondsPerMillionEvents is ${recorded}, but cpuSeconds and eventsPerSecond give ${expected}.`);
  if (cpuSeconds === null || events === null) {
    if (recorded !== null) yield mismatch("null");
    return;
  }
  if (recorded === null && events.least === 0) return;
  const costOf = (count: number) => (cpuSeconds * 1e6) / count;
  const [low, high] = [costOf(events.most) - 0.001, costOf(events.least) + 0.001];
  if (recorded === null || recorded < low || recorded > high) {
    yield mismatch(costOf((events.least + events.most) / 2).toFixed(3));
  }
}

function* latencyIsOrdered({ run: { latencyMs } }: RunInRow): Iterable<Problem> {
  if (latencyMs && (latencyMs.p50 > latencyMs.p99 || latencyMs.p99 > latencyMs.max)) {
    yield fault("latencyMs is not in the order p50, p99, max.");
  }
}

function* limitMatchesRecord({ run, row }: RunInRow): Iterable<Problem> {
  // A search that ended early does not record the rate that it was trying.
  if (row.params.findRate && !run.rateSearch) return;
  const step = recordedStep(run);
  const params = step ? { ...row.params, rate: step.rate } : row.params;
  // The CPU count of unpinned helpers is not recorded, so both extremes are accepted.
  const { cpuSplit, link } = row.provenance;
  const counts = cpuSplit ? [cpuSplit.harness.length] : [Number.POSITIVE_INFINITY, 1];
  const possible = counts.map((cpus) => limitedBy(run, params, cpus, link));
  if (!possible.includes(run.limitedBy)) yield* contradictions(run, { limitedBy: possible[0] }, "its figures give");
}

function* searchMatchesSteps({ run, row }: RunInRow): Iterable<Problem> {
  if (isMeasurement(run) && Boolean(row.params.findRate) !== Boolean(run.rateSearch)) {
    yield fault("rateSearch and the parameter findRate must both be present or both be absent.");
  }
  if (!run.rateSearch) return;
  const eventsPerSecond = recordedStep(run)?.eventsPerSecond;
  const rateSearch = searchOutcome(run.rateSearch.steps);
  yield* contradictions(run, { rateSearch, eventsPerSecond }, "the search's steps give");
}

function* hasItsRowsRules({ run, row }: RunInRow): Iterable<Problem> {
  if (run.rulesVersion !== row.rulesVersion) {
    yield fault(`it was judged by rules ${run.rulesVersion}, and its row by rules ${row.rulesVersion}.`);
  }
}

/** Checks that a run's fields agree with each other. */
export const RUN_CHECKS: Check<RunInRow>[] = [
  hasEvidence,
  hasItsRowsRules,
  countsAddUp,
  requestsAddUp,
  verdictMatchesRecord,
  cpuCostMatchesRecord,
  latencyIsOrdered,
  limitMatchesRecord,
  searchMatchesSteps,
];
