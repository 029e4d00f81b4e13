// `check --against`: what got worse, and what got better, from one config or release to another.
import { describeHarm, harmOf } from "../../results/harm.ts";
import type { Activity } from "../../runtime/runtime.ts";
import { WAITS } from "../../waits.ts";
import type { CheckAnswer } from "../answer.ts";
import { entryOf } from "../failure-entries.ts";
import type { OutFolder } from "../out-folder.ts";
import { CALM_RATE } from "../planner.ts";
import type { CheckRequest } from "../request.ts";
import { describeSchedule } from "../schedule.ts";
import { answerOf, type Found } from "../summary.ts";
import { type Setup, scheduleRunner } from "../trials.ts";
import type { RunSchedule } from "../tried.ts";
import { calmDifferences } from "./calm.ts";
import type { Difference } from "./difference.ts";
import { compareFaults, type FaultsCompared, type Parted, type Side, sharedCore } from "./faults.ts";
import { renamingOf } from "./pairing.ts";
import { usageDifferences } from "./usage.ts";

interface Explored {
  found: Found;
  setup: Setup;
}

const ORDER: Difference["change"][] = ["worse", "changed", "better"];
const NOT_RUN: FaultsCompared = { parted: [], shared: 0, compared: 0, unsettled: [] };

function differenceOf(
  { failingSide, failure: { schedule, run, reruns }, passes }: Parted,
  isAllowed: boolean,
): Difference {
  const [failed, passed] = [
    `${describeHarm(harmOf([run]))} in ${reruns.failed + 1} of ${reruns.total + 1} runs`,
    `not in ${passes} runs`,
  ];
  const what = `With ${describeSchedule(schedule)}${isAllowed ? " (allowed)" : ""}`;
  return failingSide === 1
    ? { kind: "fault", change: isAllowed ? "changed" : "worse", what, before: passed, after: failed }
    : { kind: "fault", change: "better", what, before: failed, after: passed };
}

/** A calm run that fails on one side only, where no route shows it, as with duplicates. */
function ofCalmRuns(old: Found, next: Found): Difference[] {
  const [before, after] = [old, next].map(
    ({ calm, failures }) => calm?.record.run.reasons[0] ?? failures[0]?.reasons[0],
  );
  if (Boolean(before) === Boolean(after)) return [];
  const said = (reason: string | undefined, { target }: Found) => (reason ? target.hide(reason) : "passes");
  return [
    {
      kind: "fault",
      change: after ? "worse" : "better",
      what: "With no fault",
      before: said(before, old),
      after: said(after, next),
    },
  ];
}

async function faultsOf(sides: [Side, Side], outputs: Map<string, string>, request: CheckRequest, activity: Activity) {
  const [old, next] = sides.map(({ target, setup }) => scheduleRunner(target, setup)) as [RunSchedule, RunSchedule];
  const onOld: RunSchedule = (schedule, ...rest) => {
    const timeline = schedule.timeline.map((step) =>
      step.output ? { ...step, output: outputs.get(step.output) } : step,
    );
    return old({ ...schedule, timeline }, ...rest).then((tried) => tried && { ...tried, schedule });
  };
  const options = {
    seed: request.seed,
    longFaultMs: request.waits?.longFaultMs ?? WAITS.longFaultMs,
    hasSample: request.sample !== undefined,
  };
  const schedules = sharedCore([sides[0].target, sides[1].target], outputs, options);
  return compareFaults(schedules, [onOld, next], activity.signal, (left) =>
    activity.status(`The core faults on both, ${left} to go`),
  );
}

export async function compareConfigs(
  old: Explored,
  next: Explored,
  request: CheckRequest,
  out: OutFolder,
  activity: Activity,
): Promise<CheckAnswer> {
  const [before, answer] = [old, next].map(({ found, setup }) => answerOf(found, setup)) as [CheckAnswer, CheckAnswer];
  const base = { ...answer, failures: [], unrepeated: [], lines: [], page: null };
  if (before.error !== null)
    return { ...base, outcome: "error", error: `The old side cannot be checked. ${before.error}`, log: before.log };
  if (answer.error !== null) return { ...base, outcome: "error" };

  const sides = [old, next].map(({ found, setup }) => ({ target: found.target, setup })) as [Side, Side];
  const [{ target: oldTarget }, { target }] = sides;
  const rename = renamingOf(oldTarget.userConfig, target.userConfig);
  const calm = calmDifferences(old.found, next.found, rename, request.sample !== undefined);
  const isSound = [old, next].every(({ found }) => found.calm?.record.run.verdict === "pass");
  activity.status("Steady runs of both, in turn");
  const usage = isSound ? await usageDifferences(sides, request.rate ?? CALM_RATE, activity.signal) : [];
  const outputs = new Map(oldTarget.scope.outputs?.map((name) => [rename.output(name), name]));
  const faults = isSound ? await faultsOf(sides, outputs, request, activity) : NOT_RUN;

  const entries = new Map(
    faults.parted
      .filter(({ failingSide }) => failingSide === 1)
      .map((parted) => [
        parted,
        entryOf({ ...request, target }, parted.failure, out.writeCase(parted.failure.schedule)),
      ]),
  );
  const differences = [
    ...calm.differences,
    ...(calm.differences.some(({ change }) => change === "worse") ? [] : ofCalmRuns(old.found, next.found)),
    ...faults.parted.map((parted) => differenceOf(parted, entries.get(parted)?.allowed ?? false)),
    ...usage.map((each) => ({ ...each, before: oldTarget.hide(each.before), after: target.hide(each.after) })),
  ].sort((a, b) => ORDER.indexOf(a.change) - ORDER.indexOf(b.change));
  // What neither side lets Weir check is no difference.
  const isNew = ({ reason }: CheckAnswer["incomplete"][number]) =>
    !before.incomplete.some((each) => each.reason?.split(" To accept")[0] === reason?.split(" To accept")[0]);
  const incomplete = [
    ...answer.incomplete.filter(isNew),
    ...faults.unsettled.map(({ after, reason }) => ({ after, reason: reason && oldTarget.hide(target.hide(reason)) })),
    ...(isSound
      ? []
      : [{ after: "the faults", reason: "A config that fails with no fault cannot show what a fault does." }]),
  ];
  const notes = [
    ...calm.notes,
    ...(request.sample ? [] : ["Weir's own lines were sent. To see what the filters do to yours, give --sample."]),
    ...(activity.signal.aborted ? ["Interrupted: this is what had been found by then."] : []),
    ...out.problems,
  ];
  return {
    ...base,
    outcome: differences.some(({ change }) => change === "worse")
      ? "fail"
      : incomplete.length > 0
        ? "incomplete"
        : "pass",
    schedules: faults.compared + 1,
    failures: [...entries.values()],
    incomplete,
    notes,
    comparison: {
      subject: before.subject,
      subjectVersion: before.subjectVersion,
      differences,
      sharedFailures: faults.shared,
    },
  };
}
