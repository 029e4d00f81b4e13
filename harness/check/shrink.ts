import { parseDuration } from "../../containers/common/units.ts";
import { STEPS } from "../steps/index.ts";
import { simplerMixes } from "./awkward.ts";
import { endsOutage, type Schedule, type TypedStep } from "./schedule.ts";

const LEAST_RATE = 20;
const PAUSE = "1s";
const LENGTHS = ["2s", "6s", "15s", "30s"];

const shorterThan = (length = "0s") => LENGTHS.filter((each) => parseDuration(each) < parseDuration(length));

/** The indices that go when a step does: an outage's start and end go together. */
function unitsOf(timeline: TypedStep[]): number[][] {
  const leaves = (step: TypedStep) => STEPS[step.do].leavesSink;
  return timeline.flatMap((step, index) => {
    if (leaves(step) === "up") return [];
    return [
      leaves(step) === "down"
        ? [index, timeline.findIndex((other, at) => at > index && leaves(other) === "up")]
        : [index],
    ];
  });
}

function without(schedule: Schedule, indices: number[]): Schedule {
  return { ...schedule, timeline: schedule.timeline.filter((_, index) => !indices.includes(index)) };
}

/** Removes the steps, and puts a pause before each step that followed one. */
function pausedWithout(schedule: Schedule, indices: number[]): Schedule {
  const timeline = schedule.timeline.map((step, index) =>
    indices.includes(index - 1) ? { ...step, after: PAUSE } : step,
  );
  return without({ ...schedule, timeline }, indices);
}

/** Each differs in one thing, and the mildest comes first. */
function milder(schedule: Schedule): Schedule[] {
  const weakened = schedule.timeline.flatMap((step, index) => {
    const { requests = 1, share, for: lasting, ...plain } = step;
    const counts = [...new Set([1, Math.ceil(requests / 2), requests - 1])].filter(
      (count) => count > 0 && count < requests,
    );
    const isFault = STEPS[step.do].reads.includes("requests");
    const steps: TypedStep[] = [
      ...(isFault && (share || lasting) ? [plain] : []),
      ...counts.map((count) => (count > 1 ? { ...step, requests: count } : { ...plain, ...(share && { share }) })),
      ...(isFault ? shorterThan(lasting).map((length) => ({ ...step, for: length })) : []),
      ...(endsOutage(step) ? shorterThan(step.after).map((after) => ({ ...step, after })) : []),
    ];
    return steps.map((each) => ({ ...schedule, timeline: schedule.timeline.with(index, each) }));
  });
  // A mix needs its rate, to be sent whole.
  const fewer = schedule.events
    ? simplerMixes(schedule.events).map((events) => ({ ...schedule, events }))
    : [LEAST_RATE, LEAST_RATE * 5]
        .filter((rate) => rate < schedule.rate)
        .map((rate) => ({ ...schedule, rate, lanes: 1 }));
  return [...weakened, ...fewer];
}

/** The fewest steps and events that still fail. Candidates are tried side by side, until none fails or `goOn` says no. */
export async function shrink(
  found: Schedule,
  fails: (schedule: Schedule) => Promise<boolean>,
  goOn: () => boolean,
): Promise<Schedule> {
  let best = found;
  const thatFail = async <T>(candidates: T[], scheduleOf: (candidate: T) => Schedule) => {
    const verdicts = await Promise.all(candidates.map((candidate) => fails(scheduleOf(candidate))));
    return candidates.filter((_, index) => verdicts[index]);
  };
  // The calm run has passed, so the last step is needed.
  while (goOn() && unitsOf(best.timeline).length > 1) {
    const spare = await thatFail(unitsOf(best.timeline), (unit) => without(best, unit));
    if (!spare[0]) break;
    // Steps that can each be spared often can be together, unless they stand in for each other.
    const groups = [spare, spare.slice(1), spare.slice(0, -1), spare.slice(0, Math.ceil(spare.length / 2))];
    const wider = groups.filter((group) => group.length > 1 && group.flat().length < best.timeline.length);
    const [together] = await thatFail(wider, (group) => without(best, group.flat()));
    best = without(best, together?.flat() ?? spare[0]);
    if (together === spare) break;
  }
  // A step may be needed only for the time that it takes. The first and the last keep nothing apart.
  while (goOn()) {
    const [spare] = await thatFail(unitsOf(best.timeline).slice(1, -1), (unit) => pausedWithout(best, unit));
    if (!spare) break;
    best = pausedWithout(best, spare);
  }
  while (goOn()) {
    const [next] = await thatFail(milder(best), (schedule) => schedule);
    if (!next) break;
    best = next;
  }
  return best;
}
