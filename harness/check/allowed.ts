// `--allow`: faults that the user knows a config does not survive.
import { AWKWARD_EVENTS } from "../catalog/subject-schema.ts";
import { STEP_NAMES, STEPS } from "../steps/index.ts";
import { type Schedule, triggersOf } from "./schedule.ts";

export const FAULT_NAMES: string[] = [
  ...STEP_NAMES.filter((name) => STEPS[name].leavesSink !== "up"),
  ...AWKWARD_EVENTS,
];

/** A shrunk schedule needs each of its faults to fail, so it is enough that one of them is allowed. */
export const isAllowed = (allowed: string[], schedule: Schedule) =>
  triggersOf(schedule).some((name) => allowed.includes(name));

/** The flags that allow all of these. Null if one has no fault at all. */
export function flagsToAllow(schedules: Schedule[]): string | null {
  const names: string[] = [];
  for (const schedule of schedules.toSorted((a, b) => triggersOf(a).length - triggersOf(b).length)) {
    const last = triggersOf(schedule).at(-1);
    if (!last) return null;
    if (!isAllowed(names, schedule)) names.push(last);
  }
  return names.map((name) => `--allow ${name}`).join(" ");
}
