import { buildRow } from "../row.ts";
import { RULES_VERSION } from "../rules.ts";

export const HARDWARE = {
  id: "box",
  instanceType: null,
  cpuModel: "cpu",
  architecture: "x64",
  cpus: 2,
  memoryBytes: 8 * 2 ** 30,
};
const JOB = { source: "tcp", sink: "cloudwatch-ndjson", transform: null, features: [] };
export const ORIGIN = { kind: "script", name: "ship.mjs", digest: null };

export function madeUpRun(changes = {}) {
  const usage = { cpuSeconds: 1, memoryPeakBytes: 1e6, busyShare: 0.3 };
  const none = { corrupted: 0, lost: 0, pending: 0, duplicated: 0, reordered: 0, unexpected: 0, excluded: 0 };
  return {
    rulesVersion: RULES_VERSION,
    verdict: "pass",
    reasons: [],
    seed: 1,
    warmupSeconds: 1,
    windowSeconds: 3,
    limitedBy: "service-time",
    events: { sent: 1000, delivered: 1000, ...none },
    examples: [],
    requests: { total: 10, rejected: 0, excused: 0, maxInFlight: 1, meanInFlight: 1, maxEvents: 100 },
    violations: {},
    notes: {},
    died: null,
    timeline: [],
    allowsDuplicates: false,
    eventsPerSecond: 150_000,
    bytesPerSecond: 38_400_000,
    latencyMs: null,
    cpuSeconds: 1,
    cpuSecondsPerMillionEvents: 2.5,
    cpuThrottledSeconds: null,
    memoryPeakBytes: 321e6,
    diskReadBytes: null,
    diskWriteBytes: null,
    networkInBytes: null,
    networkOutBytes: null,
    harness: { generator: { ...usage, blockedShare: 0.1, heldShare: 0.6, behindSeconds: 0 }, receiver: usage },
    ...changes,
  };
}

/** The timeline and the curve of a run in which 10 of 1,000 events go missing after one step. */
export function disturbance(step = {}) {
  return {
    timeline: [{ step: "throttle", atSeconds: 1, confirmed: true, evidence: "3 requests met it", ...step }],
    deliveryCurve: {
      seconds: [-1, 1, 2, 3, 4],
      sent: [0, 500, 750, 1000, 1000],
      arrived: [0, 500, 500, 990, 990],
      missing: [0, 0, 10, 10, 10],
    },
  };
}

/** Each run's series holds its own rate. */
export function madeUpRow(head = {}, runs = [{}]) {
  const provenance = {
    date: "2026-01-01T00:00:00.000Z",
    harnessVersion: "0.1.0",
    harnessCommit: null,
    subjectVersion: "1.0",
    origin: ORIGIN,
    caseHash: "sha256:0",
    config: "[\n 1,\n 2]",
    seed: 1,
    cpuSplit: null,
    kernel: "6.1",
    engine: null,
    submittedBy: null,
  };
  const identity = { subject: "ship", variant: "default", case: "mine", profile: "quick", runtime: "process" };
  const seriesOf = (run) => ({ eventsPerSecond: [run.eventsPerSecond ?? 0, 0], cpuCores: [null], memoryBytes: [1] });
  return buildRow(
    { ...identity, caseType: "performance", job: JOB, params: { parallel: 1 }, baseline: false, provenance, ...head },
    runs.map(madeUpRun).map((run) => ({ run, series: seriesOf(run) })),
  );
}

/** A row with a run for each rate, which the subject itself limited unless `run` says otherwise. */
export function rowAt(subject, rates, { run = {}, provenance = {}, ...head } = {}) {
  const runs = rates.map((rate) => ({
    eventsPerSecond: rate,
    bytesPerSecond: rate * 256,
    limitedBy: "subject",
    ...run,
  }));
  const row = madeUpRow({ subject, ...head }, runs);
  return { ...row, provenance: { ...row.provenance, ...provenance } };
}
