// What one trial with an outage shows.
import { linearRegression, max } from "simple-statistics";
import type { UsagePoint } from "../../trial/usage-recorder.ts";
import type { Limit } from "./figures.ts";
import type { Measured } from "./measure.ts";

export type Resource = "memoryBytes" | "diskBytes";

/** A sender that is this far behind its plan is being held back, and not merely late. */
const HELD_SECONDS = 3;

export interface Growth {
  /** As the outage ended, and the most in the whole trial. */
  atEnd: number;
  peak: number;
  /** Over the last two thirds of the outage, and the least and the most over parts of those. */
  perSecond: number;
  range: [number, number];
}

export interface OutageRun {
  seconds: number;
  /** With their seconds counted from the start of the outage. */
  points: UsagePoint[];
  growth: Partial<Record<Resource, Growth>>;
  /** At its end. */
  backlog: number;
  /** Null if it did not. */
  catchUpSeconds: number | null;
  /** How fast the backlog fell while most of it went. */
  drainedPerSecond: number | null;
  /** Undefined if it did no harm. */
  harm?: { afterSeconds: number; kind: Limit["kind"] } | undefined;
}

function growthOf(all: UsagePoint[], resource: Resource, seconds: number): Growth | undefined {
  const points = all.flatMap((point) =>
    point[resource] === null ? [] : [[point.seconds, point[resource]] as [number, number]],
  );
  const between = (from: number, to: number) => points.filter(([at]) => at >= from * seconds && at <= to * seconds);
  const slope = (from: number, to: number) =>
    between(from, to).length > 1 ? Math.max(0, linearRegression(between(from, to)).m) : 0;
  const during = between(0, 1);
  if (!during[0]) return undefined;
  const slopes = [slope(1 / 3, 1), slope(1 / 3, 2 / 3), slope(2 / 3, 1)] as const;
  return {
    atEnd: max(during.map(([, bytes]) => bytes)),
    peak: max(points.map(([, bytes]) => bytes)),
    perSecond: slopes[0],
    range: [Math.min(...slopes), Math.max(...slopes)],
  };
}

/** The outage, less as many seconds of logs as the worst output lost. The first loss came then at the latest. */
function keptSeconds({ run }: Measured, seconds: number, rate: number): number {
  const { sent = 0, lost = 0 } = run.events ?? {};
  const outputs = run.outputs ?? [{ owed: sent, missing: lost }];
  const loadSeconds = max(outputs.map(({ owed }) => owed)) / rate;
  return Math.max(0, seconds - loadSeconds * max(outputs.map(({ owed, missing }) => missing / Math.max(1, owed))));
}

function harmOf(measured: Measured, points: UsagePoint[], rate: number, seconds: number): OutageRun["harm"] {
  const { died, events } = measured.run;
  const heldAt = points.find(({ unsent, seconds: at }) => at > 0 && at <= seconds && unsent > HELD_SECONDS * rate);
  if (heldAt) return { afterSeconds: Math.max(0, heldAt.seconds - heldAt.unsent / rate), kind: "full buffer" };
  if (died) {
    const lastSeen = points.findLast(({ memoryBytes }) => memoryBytes !== null)?.seconds ?? 0;
    return {
      afterSeconds: Math.min(seconds, Math.max(0, lastSeen)),
      kind: /memory/.test(died.split("\n")[0] ?? "") ? "memory limit" : "exit",
    };
  }
  return events?.lost ? { afterSeconds: keptSeconds(measured, seconds, rate), kind: "unknown" } : undefined;
}

/** `usualBacklog` is what it may be behind when it has caught up. */
export function readOutage(measured: Measured, seconds: number, rate: number, usualBacklog: number): OutageRun {
  const startSeconds = measured.run.timeline[0]?.atSeconds ?? 0;
  const points = measured.points.map((point) => ({ ...point, seconds: point.seconds - startSeconds }));
  const after = points.filter((point) => point.seconds > seconds);
  const backlog = points.findLast((point) => point.seconds <= seconds)?.backlog ?? 0;
  const caughtUp = after.find((point) => point.backlog <= usualBacklog);
  // The load ends once the step has seen it catch up, or has given up on it.
  const gaveUp = /no longer gaining/.test(measured.run.timeline.at(-1)?.evidence ?? "");
  const top = after.findLast(
    (point) =>
      point.backlog >= 0.95 * max(after.map((each) => each.backlog)) && point.seconds < (caughtUp?.seconds ?? 0),
  );
  const from = top ?? { seconds, backlog };
  return {
    seconds,
    points,
    growth: {
      memoryBytes: growthOf(points, "memoryBytes", seconds),
      diskBytes: growthOf(points, "diskBytes", seconds),
    },
    backlog,
    catchUpSeconds: caughtUp && !gaveUp ? caughtUp.seconds - seconds : null,
    drainedPerSecond:
      caughtUp && !gaveUp ? (from.backlog - caughtUp.backlog) / (caughtUp.seconds - from.seconds) : null,
    harm: harmOf(measured, points, rate, seconds),
  };
}
