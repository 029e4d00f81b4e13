import type { Usage } from "../../containers/common/usage.ts";
import { hasOutput, sinksOf, writesFiles } from "../plan/pipeline.ts";
import { needsBufferProof, type Trial } from "../plan/trial.ts";
import { harmOf } from "../results/harm.ts";
import { limitedBy } from "../results/limited-by.ts";
import { RULES_VERSION } from "../results/rules.ts";
import type { Link, Run, Series } from "../results/schema.ts";
import { judge } from "../results/verdict.ts";
import { countEvents, windowTotals } from "./event-counts.ts";
import { hostNoise } from "./host-noise.ts";
import type { Snapshot } from "./measure.ts";
import type { Observations } from "./phases.ts";
import type { Reading } from "./readings.ts";

const MIX_UNSENT = "The load ended before all of the case's kinds of event were sent. Raise --duration or the rate.";
const EMPTY_WINDOW =
  "No event arrived inside the window, so nothing was measured. If the subject flushes seldom, raise --duration.";
/** A shorter window can fall between two flushes of any subject. */
const TELLING_WINDOW_MS = 2000;

type Counter<T> = (reading: T) => number | null | undefined;

/** A counter's growth per second between two readings, by their own clock. */
function rate<T extends { atMs: number }>(from: T | undefined, to: T | undefined, counter: Counter<T>): number | null {
  const [before, after] = [from && counter(from), to && counter(to)];
  if (!from || !to || typeof before !== "number" || typeof after !== "number" || to.atMs <= from.atMs) return null;
  return (Math.max(0, after - before) * 1000) / (to.atMs - from.atMs);
}

function scaled(value: number | null, factor: number, digits = 0): number | null {
  return value === null || !Number.isFinite(factor) ? null : Number((value * factor).toFixed(digits));
}

/** The record of a trial that could not be carried out. It holds only the reason. */
export function errorRun({ seed, warmupMs, windowMs }: Trial, reason: string): Run {
  const usage = { cpuSeconds: null, memoryPeakBytes: null, busyShare: null };
  return {
    rulesVersion: RULES_VERSION,
    verdict: "error",
    reasons: [reason],
    seed,
    warmupSeconds: warmupMs / 1000,
    windowSeconds: windowMs / 1000,
    limitedBy: null,
    events: null,
    examples: [],
    requests: null,
    violations: {},
    notes: {},
    died: null,
    timeline: [],
    allowsDuplicates: false,
    eventsPerSecond: null,
    bytesPerSecond: null,
    latencyMs: null,
    cpuSeconds: null,
    cpuSecondsPerMillionEvents: null,
    cpuThrottledSeconds: null,
    memoryPeakBytes: null,
    diskReadBytes: null,
    diskWriteBytes: null,
    networkInBytes: null,
    networkOutBytes: null,
    harness: { generator: { ...usage, blockedShare: null, heldShare: null, behindSeconds: null }, receiver: usage },
  };
}

/** How many CPUs each side may use. */
interface CpuCounts {
  subject: number;
  harness: number;
}

/** A subject with one busy thread is at its limit, however many CPUs it has. */
function busyShareOf(from: Reading | undefined, to: Reading | undefined, cpus: number): number | null {
  const cores = rate(from, to, (reading) => reading.cpuSeconds);
  if (cores === null) return null;
  const threads = Object.keys(to?.threadSeconds ?? {}).map(
    (id) => rate(from, to, (each) => each.threadSeconds?.[id]) ?? 0,
  );
  return scaled(Math.min(1, Math.max(cores / cpus, ...threads)), 1, 3);
}

/** Why a run in which the subject did nothing wrong is still no pass. */
function whyNoPass({ case: { type }, windowMs }: Trial, seen: Observations, inWindow: number | null): string | false {
  if (!seen.sent.wholeMix) return MIX_UNSENT;
  // A subject whose probe showed a slow timer is not expected in every window. Its row has a warning.
  const isExpected = type === "performance" && windowMs >= Math.max(TELLING_WINDOW_MS, 2 * seen.probeDelayMs);
  return isExpected && inWindow === 0 && EMPTY_WINDOW;
}

export function judgedRun(trial: Trial, seen: Observations, cpus: CpuCounts, link?: Link): Run {
  const { requests, violations, expectedRejections } = seen.ledgerReport;
  const window = windowTotals(trial, seen);
  const seconds = trial.windowMs / 1000;
  const [first, last] = [seen.window[0], seen.window.at(-1)];
  const inWindow = first ? window.eventsBySecond.reduce((sum, count) => sum + count, 0) : null;
  const used = (counter: Counter<Reading>, digits = 0) =>
    scaled(rate(first?.subject, last?.subject, counter), seconds, digits);
  const cpuSeconds = used((reading) => reading.cpuSeconds, 3);
  const prices = sinksOf(trial.pipeline).flatMap(({ destination }) => destination?.price ?? []);

  const run: Run = {
    ...errorRun(trial, ""),
    ...countEvents(trial, seen),
    requests: requests && { ...requests, meanInFlight: Number(requests.meanInFlight.toFixed(2)) },
    violations,
    ...(requests?.excused ? { excusedViolations: expectedRejections } : {}),
    ...(prices.length > 0 && { billedBytes: seen.ledgerReport.billedBytes }),
    ...(prices.some(({ units }) => units) && { billedUnits: seen.ledgerReport.billedUnits }),
    ...(hasOutput(trial.pipeline) && { logBytes: seen.ledgerReport.logBytes }),
    died: seen.died,
    ...(trial.job.features.includes("disk-buffer") && { diskBufferBytes: seen.diskBufferBytes }),
    ...(seen.bufferedBeforeProofBytes !== undefined && { bufferedBeforeProofBytes: seen.bufferedBeforeProofBytes }),
    timeline: seen.timeline,
    ...(seen.deliveryCurve && { deliveryCurve: seen.deliveryCurve }),
    allowsDuplicates: trial.case.delivery === "at-least-once" || needsBufferProof(trial.case.type, trial.job),
    eventsPerSecond: scaled(inWindow, 1 / seconds),
    bytesPerSecond: scaled(first ? window.bytes : null, 1 / seconds),
    latencyMs: window.latencyMs,
    cpuSeconds,
    cpuSecondsPerMillionEvents: scaled(cpuSeconds, 1e6 / (inWindow ?? 0), 3),
    cpuThrottledSeconds: used((reading) => reading.throttledSeconds, 3),
    subjectBusyShare: busyShareOf(
      first?.subject,
      last?.subject,
      Math.min(cpus.subject, trial.cpuLimit ?? cpus.subject),
    ),
    memoryPeakBytes: seen.subjectPeakBytes,
    memoryIdleBytes: seen.subjectIdleBytes,
    diskReadBytes: used((reading) => reading.diskReadBytes),
    diskWriteBytes: used((reading) => reading.diskWriteBytes),
    networkInBytes: used((reading) => reading.networkInBytes),
    networkOutBytes: used((reading) => reading.networkOutBytes),
    host: hostNoise(first, last, link !== undefined, writesFiles(trial.pipeline)),
    harness: helperUsage(first, last, seen, seconds),
  };
  const judged = judge(run, trial.case.type);
  const unproven = judged.verdict === "pass" && whyNoPass(trial, seen, inWindow);
  return {
    ...run,
    ...(unproven ? { verdict: "error", reasons: [unproven] } : judged),
    ...(judged.verdict === "fail" && { harm: harmOf([run]) }),
    limitedBy: limitedBy(run, trial.params, cpus.harness, link),
  };
}

function helperUsage(
  from: Snapshot | undefined,
  to: Snapshot | undefined,
  { last: end, workers }: Observations,
  seconds: number,
): Run["harness"] {
  const usage = (role: "generator" | "receiver") => {
    const per = (counter: Counter<Usage>) => rate(from?.[role], to?.[role], counter);
    const busy = end[role].busySeconds.flatMap((_, worker) => per((each) => each.busySeconds[worker]) ?? []);
    return {
      cpuSeconds: scaled(
        per((each) => each.cpuSeconds),
        seconds,
        3,
      ),
      memoryPeakBytes: end[role].memoryPeakBytes,
      workers: workers[role],
      busyShare: scaled(busy.length > 0 ? Math.max(...busy) : null, 1, 3),
    };
  };
  return {
    generator: {
      ...usage("generator"),
      blockedShare: scaled(
        rate(from?.generator, to?.generator, (each) => each.blockedSeconds),
        1,
        3,
      ),
      heldShare: scaled(
        rate(from?.generator, to?.generator, (each) => each.heldSeconds),
        1,
        3,
      ),
      // A stall is judged when it has ended, which may be after the window.
      starvedShare: from
        ? scaled(Math.min(seconds, end.generator.starvedSeconds - from.generator.starvedSeconds), 1 / seconds, 3)
        : null,
      behindSeconds: scaled(to?.generator.behindSeconds ?? null, 1, 3),
    },
    receiver: usage("receiver"),
    ...(end.server && {
      server: {
        cpuSeconds: scaled(
          rate(from?.server, to?.server, (each) => each.cpuSeconds),
          seconds,
          3,
        ),
      },
    }),
  };
}

export function seriesOf(trial: Trial, seen: Observations): Series | null {
  const [{ windowMs }, { window }] = [trial, seen];
  if (window.length === 0) return null;
  const ends = window.slice(1);
  return {
    eventsPerSecond: windowTotals(trial, seen).eventsBySecond.map((count, second) =>
      Math.round(count / Math.min(1, windowMs / 1000 - second)),
    ),
    cpuCores: ends.map((end, second) =>
      scaled(
        rate(window[second]?.subject, end.subject, (reading) => reading.cpuSeconds),
        1,
        2,
      ),
    ),
    memoryBytes: ends.map((end) => end.subject?.memoryBytes ?? null),
  };
}
