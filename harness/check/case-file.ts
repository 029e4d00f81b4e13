import { featuresOf, STEPS } from "../steps/index.ts";
import { type Scope, wayFor } from "./planner.ts";
import { describeSchedule, type Schedule } from "./schedule.ts";

/** A schedule as an ordinary case, in the form in which a file has it. */
export function caseFor(name: string, schedule: Schedule, scope: Scope, subject: string) {
  const { timeline, events, rate, lanes } = schedule;
  const { source, sink } = wayFor(scope, schedule);
  const features = featuresOf(timeline);
  return {
    name,
    description: `Found by harness check, with ${describeSchedule(schedule)}.`,
    type: "correctness",
    subjects: [subject],
    source,
    sink,
    ...(features.length > 0 && { features }),
    params: { rate, lanes },
    ...(events && { events }),
    ...(timeline.length > 0 && { timeline, delivery: "at-least-once" }),
    ...(timeline.some((step) => step.output || STEPS[step.do].service) && { needsConfig: true }),
  };
}
