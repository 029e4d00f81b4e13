// Each kind of failure, as a report has it.
import type { Case } from "../catalog/case-schema.ts";
import { displayPath } from "../catalog/text-file.ts";
import { quoted } from "../results/format.ts";
import { harmOf } from "../results/harm.ts";
import { flagsToAllow, isAllowed } from "./allowed.ts";
import type { CheckFailure } from "./answer.ts";
import { kindsIn } from "./awkward.ts";
import type { Advice } from "./cure/prescribe.ts";
import type { Failure } from "./failures.ts";
import { explain } from "./findings.ts";
import { describeSchedule, faultsOf } from "./schedule.ts";
import type { Target } from "./target.ts";
import type { CheckRecord } from "./trials.ts";

export interface Reporting {
  target: Target;
  allowed: string[];
  commandFor(caseFile: string): string;
}

export type Replayed = CheckRecord & { testCase: Case };

const NO_ADVICE = { cureTried: false, cureCost: null, whyNoCure: null };

/** A fault that lasts for a time meets more of an output's attempts in Weir's copy than in the user's config. */
function timerCaveats({ userConfig }: Target, { schedule, harmed = [] }: Failure): string[] {
  if (!userConfig || !faultsOf(schedule).some((fault) => fault.for)) return [];
  const parts = userConfig.outputs
    .filter(({ name }) => harmed.some(({ output }) => output === name))
    .flatMap(({ parts }) => parts);
  return userConfig.layout.config.outputs
    .filter(({ name, slowTimer }) => slowTimer && parts.includes(name))
    .map(
      ({ name, slowTimer }) =>
        `Weir's copy shortens the ${slowTimer} of ${name}. With your value, the fault has to meet an upload, and may have to last longer.`,
    );
}

export function entryOf(
  { target, allowed, commandFor }: Reporting,
  failure: Failure,
  file: string,
  advice?: Advice,
): CheckFailure {
  const { schedule, others, run, reruns, logFile, harmed = [] } = failure;
  const after = describeSchedule(schedule);
  const all = [schedule, ...others];
  const known = explain(target, schedule, advice?.keys);
  const { cure, cureTried, cureCost, whyNoCure } = advice ?? { ...NO_ADVICE, cure: known.cure };
  return {
    case: file,
    replay: commandFor(file),
    timeline: schedule.timeline,
    after,
    alsoAfter: [...new Set(others.map(describeSchedule))].filter((other) => other !== after),
    harm: harmOf([run]),
    reasons: [...run.reasons.map(target.hide), ...timerCaveats(target, failure)],
    events: run.events,
    reruns,
    log: logFile,
    routes: target.userConfig ? harmed : [],
    likelyCause: known.likelyCause,
    ...{ cure, cureTried, cureCost, whyNoCure },
    acceptWith: flagsToAllow(all),
    allowed: all.every((each) => isAllowed(allowed, each)),
  };
}

export function entryOfReplay(reporting: Reporting, failure: Failure, testCase: Case, advice?: Advice): CheckFailure {
  const isNamed = failure.schedule.timeline.length > 0 || kindsIn(failure.schedule.events).length > 0;
  const entry = entryOf(reporting, failure, displayPath(testCase.file), advice);
  return { ...entry, reruns: null, ...(!isNamed && { after: `the events of ${testCase.name}` }) };
}

/** One that needs no fault. `file` is the case of the calm run. */
function calmEntry(
  { commandFor }: Reporting,
  file: string,
  own: Pick<CheckFailure, "after" | "harm" | "reasons">,
): CheckFailure {
  const unknown = { events: null, reruns: null, log: null, likelyCause: null, cure: null, acceptWith: null };
  return {
    case: file,
    replay: commandFor(file),
    timeline: [],
    alsoAfter: [],
    routes: [],
    allowed: false,
    ...unknown,
    ...NO_ADVICE,
    ...own,
  };
}

export function entryOfUnrouted(
  reporting: Reporting,
  file: string,
  { name, label }: { name: string; label: string | null },
): CheckFailure {
  const reasons = [
    `The input ${name}${label ? ` (${label})` : ""} reaches no output. The config routes it nowhere, and none of its events arrived.`,
  ];
  const entry = calmEntry(reporting, file, { after: `no route from ${name}`, harm: ["lost"], reasons });
  return { ...entry, acceptWith: `--ignore ${quoted(name)}` };
}

export const entryOfUnmet = (reporting: Reporting, file: string, reasons: string[]) =>
  calmEntry(reporting, file, { after: "the lines of the sample", harm: [], reasons });
