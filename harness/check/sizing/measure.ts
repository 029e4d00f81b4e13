// The trials of a sizing.
import { sourceTraits } from "../../../containers/protocols/registry.ts";
import type { Trial } from "../../plan/trial.ts";
import { recordUsage, type UsagePoint } from "../../trial/usage-recorder.ts";
import { WAITS } from "../../waits.ts";
import type { Schedule, TypedStep } from "../schedule.ts";
import { type Target, withConfig } from "../target.ts";
import { type CheckRecord, caseOfSchedule, LIGHT_WAITS, runCheckTrial, type Setup } from "../trials.ts";

/** A node's logs come from many containers, and the kubelet rotates the files of each by itself. */
export const CONTAINERS = 10;
/** A destination in the same region answers about this fast. With no delay, any shipper would keep up. */
export const SERVICE_TIME_MS = 30;
const BEFORE_OUTAGE = "5s";
/** A trial that has lost events need not wait long to know it. */
const QUIET_MS = 10_000;

export interface Measured extends CheckRecord {
  points: UsagePoint[];
}

export interface Bench {
  setup: Setup;
  rate: number;
  signal: AbortSignal;
}

export function withManyContainers(target: Target): Target {
  const { userConfig } = target;
  if (!userConfig) return target;
  const inputs = userConfig.inputs.map((input) =>
    sourceTraits(input.source).lanesAreContainers ? { ...input, lanes: CONTAINERS } : input,
  );
  return withConfig({ ...target, userConfig }, { inputs });
}

async function measure(
  target: Target,
  { setup, rate, signal }: Bench,
  timeline: TypedStep[],
  change: (trial: Trial) => Partial<Trial>,
): Promise<Measured> {
  const schedule: Schedule = { timeline, rate, lanes: CONTAINERS };
  let usage: ReturnType<typeof recordUsage> | undefined;
  const record = await runCheckTrial(target, caseOfSchedule(target, schedule), setup, {
    signal,
    adjust(planned) {
      const waits = { ...LIGHT_WAITS, quietMs: QUIET_MS, ...planned.waits };
      const trial = { ...planned, waits, load: { ...planned.load, serviceTimeMs: SERVICE_TIME_MS } };
      return { ...trial, ...change(trial) };
    },
    onLoad(running, windowStartMs) {
      usage = recordUsage(running, target.userConfig?.layout.stateFolders ?? [], windowStartMs);
    },
  }).finally(() => usage?.stop());
  return { ...record, points: usage?.points ?? [] };
}

const steadyMsOf = ({ setup }: Bench) => setup.waits?.steadyMs ?? WAITS.steadyMs;

export const measureSteady = (target: Target, bench: Bench) =>
  measure(target, bench, [], () => ({ warmupMs: 3000, windowMs: steadyMsOf(bench) }));

/** `delaySeconds` is how long the config holds an event when all is well. */
export const measureFullSpeed = (target: Target, bench: Bench, delaySeconds: number) =>
  measure(target, bench, [], ({ load }) => ({
    warmupMs: 2000,
    windowMs: Math.max(steadyMsOf(bench) / 2, Math.ceil(2 * delaySeconds) * 1000),
    load: { ...load, rate: "max" },
  }));

export function measureOutage(target: Target, bench: Bench, seconds: number, delaySeconds: number): Promise<Measured> {
  const timeline: TypedStep[] = [
    { do: "sink-down", after: BEFORE_OUTAGE },
    { do: "sink-up", after: `${seconds}s` },
    { do: "catch-up", after: "0s", delay: `${Math.ceil(delaySeconds + 1)}s` },
  ];
  return measure(target, bench, timeline, () => ({}));
}
