import { shuffle } from "simple-statistics";
import { seededRandom } from "../../containers/common/random.ts";
import { type ServiceKind, sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Job } from "../plan/pipeline.ts";
import { STEP_NAMES, STEPS, type StepName } from "../steps/index.ts";
import { kindsIn, MIXES } from "./awkward.ts";
import type { Needless } from "./needless-steps.ts";
import { faultsOf, type Schedule, type TypedStep } from "./schedule.ts";

/** A way from an input to an output, as far as that decides what to try. */
export interface Way extends Pick<Job, "source" | "sink"> {
  /** What it has taken and not delivered outlives its process: it is in the input's files, or in a disk buffer. */
  isDurable: boolean;
  /** Its lines are JSON, or are written inside JSON. */
  isJson?: boolean;
}

/** What is being checked. */
export interface Scope {
  ways: [Way, ...Way[]];
  lanes: number;
  /** Of a user's config: the names of its outputs, and what else it calls. */
  outputs?: string[];
  services?: ServiceKind[];
  needless?: Needless;
}

export const CALM_RATE = 1000;
const LIGHT_RATE = 200;
/** By then, a shipper that keeps its place in its files has saved one. */
const SETTLED_MS = 8000;
const STEP_COUNTS = [3, 4, 5, 6, 7];
/** A long timeline has this share of the steps. With all, none could be tried once one step is known to fail. */
const LONG_SHARE = 0.85;
const PAUSES = ["0s", "100ms", "100ms", "400ms"];

/** How the steps that are tried only alone are set. Answers stay odd for long enough to meet a retry. */
const ALONE: Partial<Record<StepName, Omit<TypedStep, "do">>> = {
  "idle-close": { delay: "6s" },
  "dns-down": { for: "6s" },
  "disk-full": { after: "2s", for: "6s" },
  "power-cut": { after: "4s", damage: "zero" },
  "text-answer": { for: "4s" },
  "long-answer": { for: "4s" },
  "truncate-keep-offset": { after: "2s" },
  sighup: { times: 2 },
};

const meetsNeed = ({ source, sink }: Way, name: StepName) =>
  STEPS[name].needs?.isMet(sourceTraits(source), sinkTraits(sink)) ?? true;

/** Whether events that go this way can be sent, and can meet each step. */
export function isFeasible(way: Way, { timeline, events }: Pick<Schedule, "timeline" | "events">): boolean {
  const kinds: string[] = awkwardFor({ ways: [way] });
  const carries = (kind: string) => kinds.includes(kind === "long" ? "large" : kind);
  return timeline.every((step) => meetsNeed(way, step.do)) && kindsIn(events).every(carries);
}

/** Whether only what is durable can survive it: the shipper is killed, or is stopped while it cannot deliver. */
export function needsDurability(timeline: TypedStep[]): boolean {
  const isDownAt = (index: number) =>
    timeline
      .slice(0, index)
      .map((step) => STEPS[step.do].leavesSink)
      .findLast(Boolean) === "down";
  return timeline.some((step, index) => STEPS[step.do].endsAtOnce || (step.do === "restart" && isDownAt(index)));
}

/** The way that a case for the schedule names. */
export function wayFor({ ways }: Scope, schedule: Pick<Schedule, "timeline" | "events">): Way {
  const feasible = ways.filter((way) => isFeasible(way, schedule));
  return feasible.find(({ isDurable }) => isDurable || !needsDurability(schedule.timeline)) ?? feasible[0] ?? ways[0];
}

/** The steps that fit some way. `sink-up` comes with `sink-down`. */
export function stepsFor({
  ways,
  services = [],
  needless = {},
}: Pick<Scope, "ways" | "services" | "needless">): StepName[] {
  return STEP_NAMES.filter((name) => !needless[name]).filter((name) => {
    const { leavesSink, endsAtOnce, isForCasesOnly, service } = STEPS[name];
    const fits = (way: Way) => meetsNeed(way, name) && (way.isDurable || !endsAtOnce);
    return leavesSink !== "up" && !isForCasesOnly && (!service || services.includes(service)) && ways.some(fits);
  });
}

/** Each way in which a step is tried alone, the mildest first. */
function strengthsOf(name: StepName): TypedStep[] {
  const { reads, alone } = STEPS[name];
  if (alone) return [{ do: name, ...ALONE[name] }];
  if (reads.includes("call"))
    return [{ do: name }, { do: name, requests: 8 }, { do: name, for: "6s" }, { do: name, requests: 4, share: "50%" }];
  if (reads.includes("requests")) return [{ do: name }, { do: name, requests: 3 }];
  if (STEPS[name].service) return [{ do: name, for: "4s" }];
  return [reads.includes("for") ? { do: name, for: "4s", delay: "15s" } : { do: name }];
}

/** Closes the outage that a step begins. */
function withEnd(step: TypedStep, during: TypedStep[] = [], length = "2s"): TypedStep[] {
  return STEPS[step.do].leavesSink === "down" ? [step, ...during, { do: "sink-up", after: length }] : [step];
}

/**
 * A short timeline may repeat a step. A long one has most steps once, shuffled, and so any two in a given order about
 * one time in three, and any three one time in ten.
 */
function randomTimeline(scope: Scope, random: () => number, isLong: boolean): TypedStep[] {
  const pick = <T>(choices: T[]) => choices[Math.floor(random() * choices.length)] as T;
  const way = scope.ways[1] ? pick(scope.ways) : scope.ways[0];
  const names = stepsFor({ ...scope, ways: [way] }).filter((name) => !STEPS[name].alone);
  const stepOf = (name: StepName): TypedStep => {
    const { reads } = STEPS[name];
    const requests = reads.includes("call") ? pick([1, 1, 2, 3, 6]) : 1;
    const strength = name === "slow" ? { delay: "1200ms" } : reads.includes("requests") ? {} : strengthsOf(name)[0];
    return { ...strength, do: name, after: pick(PAUSES), ...(requests > 1 && { requests }) };
  };
  const whileDown = way.isDurable ? names.filter((name) => STEPS[name].worksWhileDown) : [];
  const chosen = isLong
    ? shuffle(
        names.filter(() => random() < LONG_SHARE),
        random,
      )
    : Array.from({ length: pick(STEP_COUNTS) }, () => pick(names));
  return chosen.flatMap((name) => {
    const during = whileDown.length > 0 && random() < 0.5 ? [stepOf(pick(whileDown))] : [];
    return withEnd(stepOf(name), during, pick(["300ms", "1s"]));
  });
}

/** The kinds of awkward event that the source can carry, and that the sink has a meaning for. */
export function awkwardFor({ ways }: Pick<Scope, "ways">): (keyof typeof MIXES)[] {
  const fits = ({ source, sink, isJson }: Way, kind: string) =>
    sourceTraits(source).sendsLines &&
    ({ oversize: sinkTraits(sink).limits !== undefined, "invalid-utf8": !isJson }[kind] ?? true);
  return (Object.keys(MIXES) as (keyof typeof MIXES)[]).filter((kind) => ways.some((way) => fits(way, kind)));
}

/** What follows the calm run. */
export interface Plan {
  /** Always tried in full. The long ones mostly wait. */
  core: { long: Schedule[]; short: Schedule[] };
  /** Without end: each single fault at other strengths, and then random timelines. */
  search: Iterator<Schedule, never>;
}

export interface PlanOptions {
  seed: number;
  longFaultMs: number;
  /** The config may take no lines but those of the sample, so awkward ones are left to the search. */
  hasSample: boolean;
}

/** A shipper knows the pods that were there before, so new ones have to come too. */
function apiOutages(length: string, hasPods: boolean): TypedStep[][] {
  const outage: TypedStep = { do: "api-down", for: length };
  return [[outage], ...(hasPods ? [[{ ...outage, overlap: true }, ...strengthsOf("churn")]] : [])];
}

export function planFor(scope: Scope, { seed, longFaultMs, hasSample }: PlanOptions): Plan {
  const names = stepsFor(scope);
  const light = (timeline: TypedStep[]) => ({ rate: LIGHT_RATE, lanes: scope.lanes, timeline });
  const singles = (level: number, ofThese = names) =>
    ofThese.flatMap((name) => strengthsOf(name)[level] ?? []).map((step) => light(withEnd(step)));
  const awkward = awkwardFor(scope).map((kind) => ({ ...light([]), lanes: 1, events: MIXES[kind] }));
  const lasting = (ms: number) => `${Math.min(ms, longFaultMs) / 1000}s`;
  const long: TypedStep[][] = [
    withEnd({ do: "sink-down" }, [], lasting(longFaultMs)),
    // A failure in this one is shrunk and confirmed while the full outage is still under way.
    withEnd({ do: "sink-down" }, [], lasting(longFaultMs / 4)),
    ...(names.includes("throttle") ? [[{ do: "throttle" as const, for: lasting(longFaultMs) }]] : []),
    [{ do: "restart", after: lasting(SETTLED_MS) }],
    ...(scope.outputs?.[1] ? scope.outputs : []).map((output) =>
      withEnd({ do: "sink-down", output }, [], lasting(longFaultMs)),
    ),
  ];
  const ofApi = names.includes("api-down") ? apiOutages(lasting(longFaultMs), names.includes("churn")) : [];
  const inOutage = scope.ways.some(({ isDurable }) => isDurable) ? (["restart", "kill"] as const) : [];
  const short = [
    ...(hasSample ? [] : awkward),
    ...singles(
      0,
      names.filter((name) => !STEPS[name].alone && name !== "restart" && !STEPS[name].service),
    ),
    ...inOutage.map((name) => light(withEnd({ do: "sink-down" }, [{ do: name, after: "1s" }]))),
  ];
  const cutInOutage = withEnd({ do: "sink-down" }, [{ do: "power-cut", after: "4s", damage: "cut" }]);
  const reloadInRetry: TypedStep[] = [
    { do: "error-503", for: "5s", overlap: true },
    { do: "sighup", after: "200ms", rest: "2s" },
  ];
  const ofMonths = [
    ...singles(
      0,
      names.filter((name) => STEPS[name].alone === "core"),
    ),
    ...[cutInOutage, reloadInRetry]
      .filter((timeline) => faultsOf({ timeline }).every((step) => names.includes(step.do)))
      .map(light),
  ];
  function* search(): Generator<Schedule, never> {
    if (hasSample) yield* awkward;
    yield* singles(
      0,
      names.filter((name) => STEPS[name].alone === "search"),
    );
    for (const level of [1, 2, 3]) yield* singles(level);
    const random = seededRandom(seed);
    for (let isLong = true; ; isLong = !isLong) yield light(randomTimeline(scope, random, isLong));
  }
  return {
    core: {
      long: [...long.map((timeline) => ({ ...light(timeline), rate: CALM_RATE })), ...ofApi.map(light), ...ofMonths],
      short,
    },
    search: search(),
  };
}
