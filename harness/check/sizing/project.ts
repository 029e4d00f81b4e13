// From the outages that were run, to the figures of one that was not.
import type { RetryPolicy } from "../../formats/limits.ts";
import { type Estimate, type Limit, type OutageFigures, PROJECTED } from "./figures.ts";
import type { Limits } from "./limits.ts";
import type { Growth, OutageRun, Resource } from "./outage-run.ts";
import { retriedAfter } from "./retries.ts";

/** No projection is known better than this. */
const LEAST_DOUBT = 0.1;
/** A backlog of minutes may drain at another pace than one of seconds. */
const DRAIN_DOUBT = 0.4;

export interface Evidence {
  askedSeconds: number;
  /** The longest outage that did no harm, and the shortest that did. One of them is there. */
  survived: OutageRun | undefined;
  failed: OutageRun | undefined;
  limits: Limits | undefined;
  /** By how many events a second the subject can gain on its load, at full speed. */
  sparePerSecond: number;
}

const limitOf = ({ kind, setting, output }: Limit): Limit => ({ kind, setting, output });

/** Of the limits that could have done the harm, the one whose time is nearest. */
function explain({ afterSeconds, kind }: NonNullable<OutageRun["harm"]>, limits: Limits | undefined): Limit {
  const distance = (seconds: number) => Math.abs(Math.log((seconds + 1) / (afterSeconds + 1)));
  const fitting = (limits?.reached ?? []).filter((each) =>
    kind === "unknown" ? each.kind !== "memory limit" : each.kind === kind,
  );
  const [nearest] = fitting.sort((a, b) => distance(a.value) - distance(b.value));
  return nearest && (kind !== "unknown" || distance(nearest.value) < Math.log(4))
    ? limitOf(nearest)
    : { kind, setting: null, output: null };
}

function longestOutage({ askedSeconds, survived, failed, limits }: Evidence): {
  seconds: Estimate;
  givesWay: Limit | null;
} {
  const known = survived?.seconds ?? 0;
  if (failed?.harm) {
    const [givesWay, latest] = [explain(failed.harm, limits), Math.max(known, failed.harm.afterSeconds)];
    const worked = limits?.reached.find(({ kind, setting }) => kind === givesWay.kind && setting === givesWay.setting);
    // With no limit that explains the harm, only an outage that was run is known to be safe.
    const value = Math.max(known, Math.min(latest, worked?.value ?? (failed.harm.kind === "unknown" ? 0 : latest)));
    return { seconds: { value, range: [known, latest] }, givesWay };
  }
  // A limit that the trial has outlasted is reached a little later than it was worked out to be.
  const [first] = limits?.reached ?? [];
  if (first) {
    const [least, most] = first.range.map((seconds) => Math.max(known, seconds)) as [number, number];
    return { seconds: { value: Math.max(known, first.value), range: [least, most] }, givesWay: limitOf(first) };
  }
  const isProjected = limits && askedSeconds > known;
  return {
    seconds: isProjected ? { value: askedSeconds, range: [askedSeconds, askedSeconds] } : { value: known },
    givesWay: null,
  };
}

function peakOf(
  growth: Growth,
  resource: Resource,
  run: OutageRun,
  seconds: number,
  limits: Limits,
): Required<Estimate> {
  const { atEnd, peak, perSecond, range } = growth;
  const growing = Math.max(0, Math.min(seconds, limits.growsForSeconds[resource]) - run.seconds);
  const tracking = resource === "memoryBytes" ? (seconds - run.seconds - growing) * limits.trackingBytesPerSecond : 0;
  // What it takes to catch up may be fixed, or may grow with the backlog. The figure lies between, at their geometric mean.
  const grown = (bytesPerSecond: number, power: number) =>
    atEnd + bytesPerSecond * growing + tracking + (peak - atEnd) * (seconds / run.seconds) ** power;
  return {
    value: grown(perSecond, 0.5),
    range: [grown(range[0], 0) * (1 - LEAST_DOUBT), grown(range[1], 1) * (1 + LEAST_DOUBT)],
  };
}

function catchUpOf(run: OutageRun, seconds: number, { limits, sparePerSecond }: Evidence): Estimate | undefined {
  if (run.drainedPerSecond === null) return undefined;
  const backlog = (run.backlog * seconds) / run.seconds;
  const each = (policy: RetryPolicy) => {
    // A short backlog goes as its batches' waits end, and so slower than the subject could send it.
    const perSecond = Math.max(run.drainedPerSecond ?? 0, sparePerSecond);
    // Senders that share a queue come back one by one, so on average it drains from when half of them have.
    const [first, last] = [
      retriedAfter(policy, seconds, policy.batches ? 0.5 : 0),
      retriedAfter(policy, seconds, policy.batches ? 0 : Math.max(0, 1 - 2 / seconds)),
    ];
    const at = (pick: (estimate: Required<Estimate>) => number, doubt: number) =>
      Math.max(pick(last), pick(first) + (backlog / perSecond) * (1 + doubt));
    return [
      at(({ value }) => value, 0),
      at(({ range }) => range[0], -DRAIN_DOUBT),
      at(({ range }) => range[1], DRAIN_DOUBT),
    ];
  };
  const all = (limits?.retries ?? []).map(each);
  const [value, least, most] = [0, 1, 2].map((index) => Math.max(...all.map((three) => three[index] as number))) as [
    number,
    number,
    number,
  ];
  return { value, range: [least * (1 - LEAST_DOUBT), most * (1 + LEAST_DOUBT)] };
}

export function project(evidence: Evidence): OutageFigures {
  const { askedSeconds, survived, failed, limits } = evidence;
  const { seconds, givesWay } = longestOutage(evidence);
  const run = (survived ?? failed) as OutageRun;
  const isProjected = limits !== undefined && !failed && Math.min(askedSeconds, seconds.value) > run.seconds;
  const forOutageSeconds = isProjected ? Math.min(askedSeconds, seconds.value) : run.seconds;
  const peak = (resource: Resource): Estimate | undefined => {
    const growth = run.growth[resource];
    if (!growth || !isProjected) return growth && { value: growth.peak };
    return peakOf(growth, resource, run, forOutageSeconds, limits);
  };
  const measuredCatchUp = run.catchUpSeconds === null ? undefined : { value: run.catchUpSeconds };
  const estimates: Record<(typeof PROJECTED)[number], Estimate | undefined> = {
    outageSecondsSurvived: seconds,
    memoryPeakBytes: peak("memoryBytes"),
    diskPeakBytes: peak("diskBytes"),
    catchUpSeconds: isProjected ? catchUpOf(run, forOutageSeconds, evidence) : measuredCatchUp,
  };
  const rounded = (estimate: Estimate | undefined) => (estimate ? Math.round(estimate.value) : null);
  return {
    outageSecondsMeasured: survived?.seconds ?? 0,
    outageSecondsSurvived: Math.floor(seconds.value),
    givesWay,
    forOutageSeconds: Math.floor(forOutageSeconds),
    memoryPeakBytes: rounded(estimates.memoryPeakBytes),
    diskPeakBytes: rounded(estimates.diskPeakBytes),
    catchUpSeconds: rounded(estimates.catchUpSeconds),
    projections: Object.fromEntries(
      PROJECTED.flatMap((name) => {
        const range = estimates[name]?.range;
        return range ? [[name, [Math.floor(range[0]), Math.ceil(range[1])]]] : [];
      }),
    ),
  };
}
