import type { TypedEvent } from "./awkward.ts";
import type { Scope } from "./planner.ts";
import { describeSchedule, type Schedule } from "./schedule.ts";

/** A schedule as an ordinary case, in the form in which a file has it. */
export function caseFor(name: string, schedule: Schedule, { source, sink, isJson }: Scope, subject: string) {
  const { timeline, rate, lanes } = schedule;
  const mix: TypedEvent[] | undefined = schedule.events ?? (isJson ? [{ count: 1 }] : undefined);
  const events = mix?.map((event) => (isJson && !event.blank ? { ...event, json: true } : event));
  return {
    name,
    description: `Found by harness check, with ${describeSchedule(schedule)}.`,
    type: "correctness",
    subjects: [subject],
    source,
    sink,
    params: { rate, lanes },
    ...(events && { events }),
    ...(timeline.length > 0 && { timeline, delivery: "at-least-once" }),
  };
}
