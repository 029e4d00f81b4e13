import { shuffle } from "simple-statistics";
import { seededRandom } from "../../containers/common/random.ts";
import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Job } from "../plan/pipeline.ts";
import { STEP_NAMES, STEPS, type StepName } from "../steps/index.ts";
import { MIXES } from "./awkward.ts";
import type { Schedule, TypedStep } from "./schedule.ts";

/** What is being checked, as far as that decides what to try. */
export interface Scope extends Pick<Job, "source" | "sink"> {
  /** What it has taken and not delivered outlives its process: it is in the input's files, or in a disk buffer. */
  isDurable: boolean;
  isJson: boolean;
  lanes: number;
}

export const CALM_RATE = 1000;
const LIGHT_RATE = 200;
/** By then, a shipper that keeps its place in its files has saved one. */
const SETTLED_MS = 8000;
const STEP_COUNTS = [3, 4, 5, 6, 7];
/** A long timeline has this share of the steps. With all, none could be tried once one step is known to fail. */
const LONG_SHARE = 0.85;
const PAUSES = ["0s", "100ms", "100ms", "400ms"];

/** The steps that fit. `sink-up` comes with `sink-down`. */
export function stepsFor({ source, sink, isDurable }: Scope): StepName[] {
  return STEP_NAMES.filter((name) => {
    const { needs, leavesSink, endsAtOnce, isForCasesOnly } = STEPS[name];
    const isMet = needs?.isMet(sourceTraits(source), sinkTraits(sink)) ?? true;
    return isMet && leavesSink !== "up" && !isForCasesOnly && (isDurable || !endsAtOnce);
  });
}

/** Each way in which a step is tried alone, the mildest first. */
function strengthsOf(name: StepName): TypedStep[] {
  const { reads, isSlow } = STEPS[name];
  if (reads.includes("call"))
    return [{ do: name }, { do: name, requests: 8 }, { do: name, for: "6s" }, { do: name, requests: 4, share: "50%" }];
  if (reads.includes("requests") && !isSlow) return [{ do: name }, { do: name, requests: 3 }];
  return [reads.includes("for") && !isSlow ? { do: name, for: "4s", delay: "15s" } : { do: name }];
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
  const names = stepsFor(scope).filter((name) => !STEPS[name].isSlow);
  const stepOf = (name: StepName): TypedStep => {
    const { reads } = STEPS[name];
    const requests = reads.includes("call") ? pick([1, 1, 2, 3, 6]) : 1;
    const strength = name === "slow" ? { delay: "1200ms" } : reads.includes("requests") ? {} : strengthsOf(name)[0];
    return { ...strength, do: name, after: pick(PAUSES), ...(requests > 1 && { requests }) };
  };
  const whileDown = scope.isDurable ? names.filter((name) => STEPS[name].worksWhileDown) : [];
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
export function awkwardFor({ source, sink, isJson }: Scope): (keyof typeof MIXES)[] {
  const fits = { oversize: sinkTraits(sink).limits !== undefined, "invalid-utf8": !isJson } as Record<string, boolean>;
  const kinds = sourceTraits(source).sendsLines ? (Object.keys(MIXES) as (keyof typeof MIXES)[]) : [];
  return kinds.filter((kind) => fits[kind] ?? true);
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
  ];
  const inOutage = scope.isDurable ? (["restart", "kill"] as const) : [];
  const short = [
    ...(hasSample ? [] : awkward),
    ...singles(
      0,
      names.filter((name) => !STEPS[name].isSlow && name !== "restart"),
    ),
    ...inOutage.map((name) => light(withEnd({ do: "sink-down" }, [{ do: name, after: "1s" }]))),
  ];
  function* search(): Generator<Schedule, never> {
    if (hasSample) yield* awkward;
    yield* singles(
      0,
      names.filter((name) => STEPS[name].isSlow),
    );
    for (const level of [1, 2, 3]) yield* singles(level);
    const random = seededRandom(seed);
    for (let isLong = true; ; isLong = !isLong) yield light(randomTimeline(scope, random, isLong));
  }
  return { core: { long: long.map((timeline) => ({ ...light(timeline), rate: CALM_RATE })), short }, search: search() };
}
