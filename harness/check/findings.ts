import { covers } from "../plan/support.ts";
import type { CheckFailure } from "./answer.ts";
import { wayFor } from "./planner.ts";
import { type Schedule, triggersOf } from "./schedule.ts";
import type { Target } from "./target.ts";

/**
 * What the subject's own file says of a failure after these steps. The faults of its defaults are a guess, so they are
 * left out for a template, which has its guards, and for a config whose cures are tried.
 */
export function explain(
  { subject, userConfig, scope }: Target,
  schedule: Schedule,
): Pick<CheckFailure, "likelyCause" | "cure"> {
  const job = { ...wayFor(scope, schedule), transform: null, features: [] };
  const triggers = triggersOf(schedule);
  const known = [
    ...(userConfig && !userConfig.layout.config.curesFor
      ? subject.defaults.map(({ fault, ...rest }) => ({ ...rest, cause: fault }))
      : []),
    ...subject.findings,
  ];
  const found = known.find(
    (entry) =>
      triggers.length > 0 && triggers.every((name) => entry.after?.some((each) => each === name)) && covers(entry, job),
  );
  return { likelyCause: found?.cause ?? null, cure: found?.cure ?? null };
}
