import { covers } from "../plan/support.ts";
import type { CheckFailure } from "./answer.ts";
import { wayFor } from "./planner.ts";
import { type Schedule, triggersOf } from "./schedule.ts";
import type { Target } from "./target.ts";

/**
 * What the subject's own file says of a failure after these steps. A template has its guards already. Where cures are
 * tried, a fault of the defaults counts only if one of the `curedBy` keys is the one that it needs.
 */
export function explain(
  { subject, userConfig, scope }: Target,
  schedule: Schedule,
  curedBy: string[] = [],
): Pick<CheckFailure, "likelyCause" | "cure"> {
  const job = { ...wayFor(scope, schedule), transform: null, features: [] };
  const triggers = triggersOf(schedule);
  const isShown = ({ cure }: { cure: string }) =>
    !userConfig?.layout.config.curesFor || curedBy.includes(/`(?:[\w.]+\.)?(\w+)/.exec(cure)?.[1] ?? "");
  const known = [
    ...(userConfig ? subject.defaults.filter(isShown).map(({ fault, ...rest }) => ({ ...rest, cause: fault })) : []),
    ...(curedBy.length === 0 ? subject.findings : []),
  ];
  const found = known.find(
    (entry) =>
      triggers.length > 0 && triggers.every((name) => entry.after?.some((each) => each === name)) && covers(entry, job),
  );
  return { likelyCause: found?.cause ?? null, cure: found?.cure ?? null };
}
