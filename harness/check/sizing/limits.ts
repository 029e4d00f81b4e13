// When each of a config's limits is reached in an outage.
import { sum } from "simple-statistics";
import { sourceTraits } from "../../../containers/protocols/registry.ts";
import type { OutageLimits, RetryPolicy } from "../../formats/limits.ts";
import { megabytes } from "../../results/format.ts";
import type { FedInput } from "../layout/inputs.ts";
import { checkedRoutes, type UserConfig } from "../target.ts";
import type { Estimate, Limit } from "./figures.ts";
import type { Growth, OutageRun } from "./outage-run.ts";
import { firstGivenUp } from "./retries.ts";

/** The kubelet's defaults, and what the runtime puts before each line. */
const KUBELET = { fileBytes: 10 * 2 ** 20, checkSeconds: 10, prefixBytes: 41 };
/** A file that nobody has opened is gone at the second rotation after its first line. */
const ROTATIONS_KEPT = { value: 2.5, range: [1, 3] } as const;

export interface Reached extends Limit, Required<Estimate> {}

/** The load, as a steady run showed it. */
export interface Load {
  rate: number;
  eventBytes: number;
  /** The share of all events that each route is owed. */
  routes: { input: string; output: string; share: number }[];
}

export interface Limits {
  /** The soonest first. */
  reached: Reached[];
  /** The memory and the disk grow for this long at the most. */
  growsForSeconds: Record<"memoryBytes" | "diskBytes", number>;
  /** After that, memory still grows by this much a second. */
  trackingBytesPerSecond: number;
  retries: RetryPolicy[];
}

const around = (value: number, doubt: number): Required<Estimate> => ({
  value,
  range: [value * (1 - doubt), value * (1 + doubt)],
});

/** What follows once a buffer holds the input back. Undefined if that is no harm that Weir can date. */
function onceHeldBack(
  full: Reached,
  { source, lanes }: FedInput,
  eventsPerSecond: number,
  eventBytes: number,
): Reached | undefined {
  const { lanesAreContainers, transport } = sourceTraits(source);
  if (!lanesAreContainers) return transport === "files" ? undefined : full;
  const fillSeconds = KUBELET.fileBytes / ((eventsPerSecond / lanes) * (eventBytes + KUBELET.prefixBytes));
  const period = Math.ceil(fillSeconds / KUBELET.checkSeconds) * KUBELET.checkSeconds;
  return {
    ...full,
    kind: "rotated files",
    value: full.value + ROTATIONS_KEPT.value * period,
    range: [full.range[0] + ROTATIONS_KEPT.range[0] * period, full.range[1] + ROTATIONS_KEPT.range[1] * period],
  };
}

function memoryLimit(
  limitBytes: number | undefined,
  growth: Growth | undefined,
  seconds: number,
  growsFor: number,
): Reached[] {
  if (!limitBytes || !growth) return [];
  const when = (perSecond: number) => seconds + (limitBytes - growth.atEnd) / perSecond;
  const value = when(growth.perSecond);
  const range: [number, number] = [when(1.1 * growth.range[1]), Math.min(2 * value, when(0.9 * growth.range[0]))];
  return value < growsFor
    ? [{ kind: "memory limit", setting: `${megabytes(limitBytes)} MB`, output: null, value, range }]
    : [];
}

/** Undefined if Weir does not know this shipper's limits. With no `run`, only those that need no measurement are right. */
export function limitsOf(
  userConfig: UserConfig,
  { rate, eventBytes, routes }: Load,
  run?: OutageRun,
): Limits | undefined {
  const model = userConfig.layout.config.outage;
  if (!model) return undefined;
  const checked = checkedRoutes(userConfig);
  const perSecond = (fitting: Load["routes"]) => rate * sum(fitting.map(({ share }) => share));
  const reached: Reached[] = [];
  const all: (OutageLimits & { fullAfterSeconds: number })[] = [];
  for (const { input, output } of checked) {
    const inputEventsPerSecond = Math.max(
      ...routes.filter((route) => route.input === input.name).map((route) => perSecond([route])),
    );
    const limits = model.limitsOf(input.parts[0] as string, output.parts[0] as string, {
      inputEventsPerSecond,
      outputEventsPerSecond: perSecond(routes.filter((route) => route.output === output.name)),
      lanes: sum(checked.filter((each) => each.output === output).map((each) => each.input.lanes)),
      eventBytes,
      memoryBytesPerEvent: run ? (run.growth.memoryBytes?.perSecond ?? 0) / rate : eventBytes,
      diskBytesPerEvent: run ? (run.growth.diskBytes?.perSecond ?? 0) / rate : eventBytes,
      copies: perSecond(routes) / rate,
    });
    all.push({ ...limits, fullAfterSeconds: Math.min(...limits.buffers.map((buffer) => buffer.fullAfterSeconds)) });
    const givenUp = firstGivenUp(limits.retry);
    if (givenUp)
      reached.push({
        kind: "retry limit",
        setting: limits.retry.limit?.setting ?? null,
        output: output.name,
        ...givenUp,
      });
    for (const { setting, fullAfterSeconds, doubt, blocks } of limits.buffers) {
      const full: Reached = { kind: "full buffer", setting, output: output.name, ...around(fullAfterSeconds, doubt) };
      const harm = blocks ? onceHeldBack(full, input, inputEventsPerSecond, eventBytes) : full;
      if (harm && Number.isFinite(harm.value)) reached.push(harm);
    }
  }
  const growsForSeconds = {
    memoryBytes: Math.max(
      ...all.map((each) => Math.min(each.fullAfterSeconds, each.spills?.afterSeconds ?? Number.POSITIVE_INFINITY)),
    ),
    diskBytes: Math.max(...all.map((each) => each.fullAfterSeconds)),
  };
  const { memoryLimitBytes } = userConfig.request.deployment.pod ?? {};
  if (run)
    reached.push(...memoryLimit(memoryLimitBytes, run.growth.memoryBytes, run.seconds, growsForSeconds.memoryBytes));
  return {
    reached: reached.sort((a, b) => a.value - b.value),
    growsForSeconds,
    trackingBytesPerSecond: sum(all.map(({ spills }) => spills?.memoryBytesPerSecond ?? 0)),
    retries: all.map(({ retry }) => retry),
  };
}
