import { parseDuration } from "../../containers/common/units.ts";
import type { Damage } from "../../containers/generator/control.ts";
import type { Case } from "../catalog/case-schema.ts";
import { plural } from "../results/format.ts";
import { STEPS, type StepName } from "../steps/index.ts";
import { describeMix, hasAllOf, kindsIn, type TypedEvent } from "./awkward.ts";

/** A step, as a case writes it. */
export interface TypedStep {
  do: StepName;
  after?: string;
  requests?: number;
  for?: string;
  share?: string;
  delay?: string;
  output?: string;
  overlap?: boolean;
  damage?: Damage;
  times?: number;
  rest?: string;
}

/** One thing to try: the disturbances of a trial, and its load. */
export interface Schedule {
  timeline: TypedStep[];
  /** A mix with awkward events. */
  events?: TypedEvent[] | undefined;
  rate: number;
  lanes: number;
}

/** A case's timeline and events, as far as a report names them. */
export function scheduleOfCase({ timeline = [], events }: Case, load: Pick<Schedule, "rate" | "lanes">): Schedule {
  const steps = timeline.map((step) => ({
    do: step.do,
    ...(step.do === "sink-up" && { after: `${step.after / 1000}s` }),
    ...(step.requests > 1 && { requests: step.requests }),
    ...(step.for && { for: `${step.for / 1000}s` }),
    ...(step.output && { output: step.output }),
    ...(step.damage && { damage: step.damage }),
    ...(step.times && { times: step.times }),
  }));
  return { ...load, timeline: steps, events };
}

/** Outages up to this long count as equally strong. */
const BRIEF_OUTAGE_MS = 2000;

export const endsOutage = (step: TypedStep) => STEPS[step.do].leavesSink === "up";

/** The steps that disturb. An outage is one of them, with its length in `for`. */
export function faultsOf({ timeline }: Pick<Schedule, "timeline">): TypedStep[] {
  return timeline.flatMap((step, index) => {
    if (endsOutage(step)) return [];
    const length = STEPS[step.do].leavesSink === "down" && timeline.slice(index).find(endsOutage)?.after;
    return length ? { ...step, for: length } : step;
  });
}

export const lengthMsOf = (fault: TypedStep) => (fault.for ? parseDuration(fault.for) : 0);

/** What a schedule consists of: the kinds of its awkward events, and its faults' names. */
export function triggersOf(schedule: Schedule): string[] {
  return [...kindsIn(schedule.events), ...faultsOf(schedule).map((fault) => fault.do)];
}

/** Of two faults of one kind. One that lasts for a time outdoes any that lasts for some requests. */
export function isAsStrong(fault: TypedStep, other: TypedStep): boolean {
  const [ownMs, otherMs] = [lengthMsOf(fault), lengthMsOf(other)];
  if ((fault.times ?? 1) < (other.times ?? 1)) return false;
  if (STEPS[fault.do].leavesSink) return Math.max(ownMs, BRIEF_OUTAGE_MS) >= otherMs;
  return ownMs > 0 || otherMs > 0 ? ownMs >= otherMs : (fault.requests ?? 1) >= (other.requests ?? 1);
}

/** Whether the schedule has all that `known` has, in that order, and as strong. */
export function contains(schedule: Schedule, known: Schedule): boolean {
  const stepsOf = (one: Schedule) => {
    const faults = faultsOf(one);
    return one.timeline.map((step) => (endsOutage(step) ? step : (faults.shift() as TypedStep)));
  };
  const wanted = stepsOf(known);
  for (const step of stepsOf(schedule)) {
    const [next] = wanted;
    if (next && step.do === next.do && step.output === next.output && isAsStrong(step, next)) wanted.shift();
  }
  return wanted.length === 0 && hasAllOf(schedule.events, known.events);
}

/** A fault's name, and its strength unless that is the least. `more` goes with the strength. */
export function describeFault(fault: TypedStep, ...more: string[]): string {
  const amounts = [
    fault.output && `of ${fault.output} alone`,
    (fault.requests ?? 1) > 1 && plural(fault.requests ?? 1, "request"),
    fault.share && `${fault.share} of requests`,
    fault.for && `for ${fault.for}`,
    fault.do === "slow" && fault.delay && `answers ${fault.delay} late`,
    fault.damage && `newest bytes ${fault.damage === "cut" ? "cut off" : "zeroed"}`,
    (fault.times ?? 1) > 1 && `${fault.times} times in a row`,
    ...more,
  ].filter(Boolean);
  return amounts.length > 0 ? `${fault.do} (${amounts.join(", ")})` : fault.do;
}

export function describeSchedule(schedule: Schedule): string {
  const faults = faultsOf(schedule);
  const steps = schedule.timeline.flatMap((step, index) => {
    if (!endsOutage(step)) return describeFault(faults.shift() as TypedStep);
    // An outage's end needs naming only to show what came during it.
    const before = schedule.timeline[index - 1];
    return before && STEPS[before.do].leavesSink ? [] : step.do;
  });
  return [...describeMix(schedule.events), ...steps].join(", then ") || "no fault at all";
}
