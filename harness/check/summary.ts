import type { Case } from "../catalog/case-schema.ts";
import { displayPath } from "../catalog/text-file.ts";
import { caveatsOf, describeLate } from "../results/caveats.ts";
import { billedRatio } from "../results/cost.ts";
import { plural } from "../results/format.ts";
import { harmOf } from "../results/harm.ts";
import type { Run, RuntimeName } from "../results/schema.ts";
import type { CheckAnswer, CheckFailure } from "./answer.ts";
import { kindsIn } from "./awkward.ts";
import type { Calm } from "./calm-run.ts";
import { coverageOf } from "./coverage.ts";
import type { Failure } from "./failures.ts";
import { explain } from "./findings.ts";
import { describeSchedule, type Schedule } from "./schedule.ts";
import type { Searched } from "./search.ts";
import type { Setup } from "./trials.ts";
import type { Tried } from "./tried.ts";

type Written = Failure & { file: string };
type Replayed = Omit<Tried, "schedule"> & { testCase: Case };

export interface Found extends Searched {
  failures: Written[];
  replayed?: Replayed;
}

interface Context {
  calm: Calm;
  setup: Setup;
  isInterrupted: boolean;
  commandFor(caseFile: string): string;
}

/** What Weir concluded, and the flags that correct it. */
export function describeTarget(
  { target: { subject, userConfig, scope, pattern }, record }: Calm,
  version: string | null,
  runtime: RuntimeName,
): string {
  const shipper = `${subject.name} ${version ?? ""}`.trim();
  if (!userConfig)
    return `Checking the template of ${shipper}, from ${scope.source} to ${scope.sink}. --source and --sink choose others.`;
  const place = pattern ? ` at ${pattern}` : userConfig.input.port ? ` on port ${userConfig.input.port}` : "";
  const sink = record.run.verdict === "error" ? "" : `, to ${scope.sink}`;
  const sandbox = runtime === "process" ? "under bubblewrap" : "in a container";
  const input = `${scope.source}${place}${scope.isJson ? ", as JSON lines" : ""}`;
  return `Checking ${displayPath(userConfig.path)} as a config of ${shipper}, ${sandbox}: from ${input}${sink}. --subject and --source correct that.`;
}

/** A case's timeline and events, as far as a report names them. */
function scheduleOfCase({ timeline = [], events }: Case, calm: Schedule): Schedule {
  const steps = timeline.map((step) => ({
    do: step.do,
    ...(step.do === "sink-up" && { after: `${step.after / 1000}s` }),
    ...(step.requests > 1 && { requests: step.requests }),
    ...(step.for && { for: `${step.for / 1000}s` }),
  }));
  return { ...calm, timeline: steps, events };
}

/** Of the trials that passed, the one with the highest count. */
function worstBy(passed: Omit<Tried, "logFile">[], count: (run: Run) => number) {
  const [worst] = passed.filter(({ run }) => count(run) > 0).sort((a, b) => count(b.run) - count(a.run));
  return worst && { run: worst.run, after: describeSchedule(worst.schedule) };
}

function notesOf({ calm, isInterrupted }: Context, { tried, replayed }: Found): string[] {
  const { target, schedule, record } = calm;
  const { userConfig } = target;
  const errors = tried.filter(({ run, isCore }) => run.verdict === "error" && !isCore && !run.undecided);
  const replay = replayed ? [{ ...replayed, schedule: scheduleOfCase(replayed.testCase, schedule) }] : [];
  const passed = [...tried, ...replay].filter(({ run }) => run.verdict === "pass");
  const repeated = worstBy(passed, (run) => caveatsOf([run]).repeated);
  const late = worstBy(passed, (run) => run.late?.seconds ?? 0);
  return [
    isInterrupted && "Interrupted: this is what had been found by then.",
    userConfig?.changesEvents && "The config changes the text of every event, so only their arrival was checked.",
    userConfig?.output.takesOtherEvents && "The config also sends events that were not Weir's. They were left aside.",
    userConfig &&
      record.run.events?.lost &&
      "If the config drops lines on purpose, give --sample with lines that it keeps.",
    record.run.late && `With no fault, ${describeLate(record.run.late)}. They are not lost.`,
    late?.run.late && `With ${late.after}, ${describeLate(late.run.late)}. They are not lost.`,
    repeated &&
      `With ${repeated.after}, it repeated ${plural(caveatsOf([repeated.run]).repeated, "event")} whose delivery was in doubt. That is no failure.`,
    errors[0] &&
      `${plural(errors.length, "schedule")} could not be carried out, such as ${describeSchedule(errors[0].schedule)}: ${errors[0].run.reasons[0]}`,
  ].filter((note) => typeof note === "string");
}

function failureOf({ calm: { target }, commandFor }: Context, failure: Written): CheckFailure {
  const { file, schedule, others, run, reruns, logFile } = failure;
  const after = describeSchedule(schedule);
  return {
    case: file,
    replay: commandFor(file),
    timeline: schedule.timeline,
    after,
    alsoAfter: [...new Set(others.map(describeSchedule))].filter((other) => other !== after),
    harm: harmOf([run]),
    reasons: run.reasons.map(target.hide),
    events: run.events,
    reruns,
    log: logFile,
    ...explain(target, schedule),
  };
}

function failureOfReplay(context: Context, { testCase, ...tried }: Replayed): CheckFailure {
  const schedule = scheduleOfCase(testCase, context.calm.schedule);
  const file = displayPath(testCase.file);
  const failure = failureOf(context, { ...tried, schedule, file, others: [], reruns: { failed: 0, total: 0 } });
  const isNamed = schedule.timeline.length > 0 || kindsIn(schedule.events).length > 0;
  return { ...failure, reruns: null, ...(!isNamed && { after: `the events of ${testCase.name}` }) };
}

function usageOf({ schedule, record: { run } }: Calm): CheckAnswer["usage"] {
  if (run.verdict === "error") return null;
  return {
    eventsPerSecond: schedule.rate,
    cpuCores: run.cpuSeconds === null ? null : run.cpuSeconds / run.windowSeconds,
    memoryPeakBytes: run.memoryPeakBytes,
    billedPerLogByte: billedRatio(run),
    delaySeconds: run.latencyMs && Math.round(run.latencyMs.max) / 1000,
  };
}

export function answerOf(context: Context, found: Found): Omit<CheckAnswer, "page"> {
  const { calm, setup } = context;
  const { target, record } = calm;
  const { hide, scope } = target;
  const { replayed } = found;
  const failures = [
    ...found.failures.map((failure) => failureOf(context, failure)),
    ...(replayed?.run.verdict === "fail" ? [failureOfReplay(context, replayed)] : []),
  ];
  const broken = [record, replayed].find((each) => each?.run.verdict === "error");
  const coverage = broken || replayed ? { survived: [], notTried: [], incomplete: [] } : coverageOf(scope, found);
  const withoutFailure = coverage.incomplete.length > 0 ? "incomplete" : "pass";
  return {
    outcome: broken ? "error" : failures.length > 0 ? "fail" : withoutFailure,
    error: broken ? hide(broken.run.reasons.join(" ")) : null,
    log: broken?.logFile ?? null,
    subject: target.subject.name,
    subjectVersion: setup.prepared.version,
    source: scope.source,
    sink: scope.sink,
    seed: setup.seed,
    schedules: [record, replayed ?? [], found.tried].flat().filter(({ run }) => run.verdict !== "error").length,
    failures,
    unrepeated: failures
      .filter(({ reruns }) => reruns?.failed === 0)
      .map(({ after, timeline, reasons }) => ({ after, timeline, reasons })),
    ...coverage,
    incomplete: coverage.incomplete.map(({ after, reason }) => ({ after, reason: reason && hide(reason) })),
    usage: usageOf(calm),
    notes: notesOf(context, found).map(hide),
  };
}
