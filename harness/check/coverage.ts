import { formatCount } from "../results/format.ts";
import { STEPS } from "../steps/index.ts";
import type { CheckAnswer } from "./answer.ts";
import { AWKWARD_WORDS } from "./awkward.ts";
import { awkwardFor, type Scope, stepsFor } from "./planner.ts";
import { describeFault, describeSchedule, faultsOf, isAsStrong, type Schedule, triggersOf } from "./schedule.ts";
import type { Searched } from "./search.ts";

/** The strongest fault of this name among the schedules, in words. */
function strongest(name: string, schedules: Schedule[]): string {
  const { fault, rate } = schedules
    .flatMap((schedule) => faultsOf(schedule).flatMap((each) => (each.do === name ? { fault: each, ...schedule } : [])))
    .sort((a, b) => Number(Boolean(a.fault.output)) - Number(Boolean(b.fault.output)))
    .reduce((best, next) => (isAsStrong(best.fault, next.fault) ? best : next));
  if (fault.for) return describeFault(fault, `at ${formatCount(rate)} events/s`);
  const isOneRequest = STEPS[fault.do].reads.includes("requests") && (fault.requests ?? 1) === 1;
  return describeFault(fault, ...(isOneRequest ? ["1 request"] : []));
}

const whyNoKill = ({ ways }: Scope) =>
  ways.some(({ isDurable }) => isDurable)
    ? "kill, for the inputs that have no disk buffer to survive one"
    : "kill (it has no disk buffer to survive one)";

/** What a pass rests on, and what it lacks. */
export function coverageOf(
  scope: Scope,
  { tried, failures, untried }: Searched,
): Pick<CheckAnswer, "survived" | "notTried" | "incomplete"> {
  const having = (...verdicts: string[]) =>
    tried.filter(({ run }) => verdicts.includes(run.verdict)).map(({ schedule }) => schedule);
  const passed = having("pass");
  const open = tried.filter(({ run, isCore }) => run.verdict === "error" && (isCore || run.undecided));
  // A milder trial that passed says nothing of a fault whose stronger one failed, or has no verdict.
  const unsettled = [
    ...having("fail"),
    ...failures.flatMap(({ schedule, others }) => [schedule, ...others]),
    ...open.map(({ schedule }) => schedule),
    ...untried,
  ]
    .map(triggersOf)
    .filter((names) => new Set(names).size === 1)
    .flat();
  const isSurvived = (name: string) => passed.flatMap(triggersOf).includes(name) && !unsettled.includes(name);
  const isUntried = (name: string) => !having("pass", "fail").flatMap(triggersOf).includes(name);
  const alone = passed.flatMap((schedule) => (schedule.timeline[0]?.output ? describeSchedule(schedule) : []));
  const [awkward, steps] = [awkwardFor(scope), stepsFor(scope)];
  return {
    survived: [
      ...awkward.filter(isSurvived).map((kind) => AWKWARD_WORDS[kind]),
      ...steps.filter(isSurvived).map((name) => strongest(name, passed)),
      ...alone,
    ],
    notTried: [
      ...awkward.filter(isUntried).map((kind) => AWKWARD_WORDS[kind]),
      ...steps.filter(isUntried),
      ...stepsFor({ ...scope, needless: {} }).flatMap((name) =>
        scope.needless?.[name] ? `${name} (${scope.needless[name]})` : [],
      ),
      ...(scope.ways.every(({ isDurable }) => isDurable) ? [] : [whyNoKill(scope)]),
    ],
    incomplete: [
      ...open.map(({ schedule, run }) => ({ after: describeSchedule(schedule), reason: run.reasons.join(" ") })),
      ...untried.map((schedule) => ({ after: describeSchedule(schedule), reason: null })),
    ],
  };
}
