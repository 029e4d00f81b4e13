import { CALM_RATE } from "./planner.ts";
import type { Schedule } from "./schedule.ts";
import { type Target, withConfig } from "./target.ts";
import { type CheckRecord, caseOfSchedule, harmedIn, runCheckTrial, type Setup } from "./trials.ts";

export interface Calm {
  /** With all that the run showed of a user's config. */
  target: Target;
  schedule: Schedule;
  record: CheckRecord;
}

export const calmSchedule = ({ scope }: Target): Schedule => ({ timeline: [], rate: CALM_RATE, lanes: scope.lanes });

/** A run with no fault. What a user's config does to the text of events then is its job. */
export async function calmRun(target: Target, setup: Setup, signal: AbortSignal): Promise<Calm> {
  const schedule = calmSchedule(target);
  const run = async (one: Target) => {
    const record = await runCheckTrial(one, caseOfSchedule(one, schedule), setup, { signal });
    return { target: one, schedule, record };
  };
  const calm = await run(target);
  const { userConfig } = target;
  const { events, examples } = calm.record.run;
  const isTextOnly = examples.every(({ kind, cause }) => kind !== "corrupted" || cause === undefined);
  if (!userConfig || !events?.corrupted || !isTextOnly) return calm;
  // The survey can only guess whether text is added to, or rewritten.
  const harmed = harmedIn(calm.record);
  const routes = userConfig.routes.map((route) =>
    route.mayChange && harmed.some(({ input, output }) => input === route.input && output === route.output)
      ? { ...route, mayChange: true }
      : route,
  );
  const isNews = routes.some((route, index) => route.mayChange !== userConfig.routes[index]?.mayChange);
  return isNews ? run(withConfig({ ...target, userConfig }, { routes })) : calm;
}
