import { sourceTraits } from "../../containers/protocols/registry.ts";
import { caveatsOf, describeLate } from "../results/caveats.ts";
import { billedRatio } from "../results/cost.ts";
import { plural, quoted, sentence } from "../results/format.ts";
import type { Run, RuntimeName } from "../results/schema.ts";
import type { CheckAnswer, CheckFailure } from "./answer.ts";
import type { Calm } from "./calm-run.ts";
import { coverageOf } from "./coverage.ts";
import type { Replayed } from "./failure-entries.ts";
import type { FedInput } from "./layout/inputs.ts";
import type { Parts } from "./parts.ts";
import { describeSchedule, scheduleOfCase } from "./schedule.ts";
import type { Searched } from "./search.ts";
import { checkedRoutes, type Target } from "./target.ts";
import type { Setup } from "./trials.ts";
import { isBroken, type Tried } from "./tried.ts";

/** All that a check has found. */
export interface Found extends Pick<CheckAnswer, "routes" | "lines" | "notes" | "patch"> {
  target: Target;
  parts?: Parts | undefined;
  /** Undefined if there was nothing to run. */
  calm?: Calm | undefined;
  searched?: Searched | undefined;
  replayed?: Replayed | undefined;
  failures: CheckFailure[];
  /** Why nothing could be checked, if that was known before the calm run. */
  broken?: { reason: string; logFile: string | null } | undefined;
}

function describeInput({ source, glob, port, lineForm }: FedInput, hasSample: boolean): string {
  const form = hasSample || lineForm === "text" ? "" : `, as ${lineForm === "json" ? "JSON" : lineForm} lines`;
  return `${source}${sourceTraits(source).transport === "files" ? ` at ${glob}` : ` on port ${port}`}${form}`;
}

/** What Weir concluded, and the flags that correct it. */
export function describeTarget(
  { subject, userConfig, scope }: Target,
  { prepared, sample }: Setup,
  runtime: RuntimeName,
): string {
  const shipper = `${subject.name} ${prepared.version ?? ""}`.trim();
  const [{ source, sink }] = scope.ways;
  if (!userConfig)
    return `Checking the template of ${shipper}, from ${source} to ${sink}. --source and --sink choose others.`;
  const [first, ...others] = checkedRoutes(userConfig);
  const sandbox = runtime === "process" ? "under bubblewrap" : "in a container";
  const more = others.length > 0 ? `, and ${plural(others.length, "more route")}` : "";
  const route = first ? `: from ${describeInput(first.input, sample !== undefined)}, to ${sink}${more}` : "";
  return `Checking ${userConfig.request.deployment.title} as a config of ${shipper}, ${sandbox}${route}. --subject and --source correct that.`;
}

/** Of the trials that passed, the one with the highest count. */
function worstBy(passed: Omit<Tried, "logFile">[], count: (run: Run) => number) {
  const [worst] = passed.filter(({ run }) => count(run) > 0).sort((a, b) => count(b.run) - count(a.run));
  return worst && { run: worst.run, after: describeSchedule(worst.schedule) };
}

function notesOf({ target, schedule, record }: Calm, { searched, replayed }: Found): string[] {
  const tried = searched?.tried ?? [];
  const errors = tried.filter((each) => !each.isCore && isBroken(each));
  const replay = replayed ? [{ ...replayed, schedule: scheduleOfCase(replayed.testCase, schedule) }] : [];
  const passed = [...tried, ...replay].filter(({ run }) => run.verdict === "pass");
  const repeated = worstBy(passed, (run) => caveatsOf([run]).repeated);
  const late = worstBy(passed, (run) => run.late?.seconds ?? 0);
  return [
    target.userConfig?.routes.some(({ mayChange }) => mayChange === true) &&
      "Where the config changes the text of events, only their arrival was checked.",
    target.userConfig &&
      record.run.events?.lost &&
      "If the config drops lines on purpose, give --sample with lines of yours.",
    record.run.late && `With no fault, ${describeLate(record.run.late)}. They are not lost.`,
    late?.run.late && `With ${late.after}, ${describeLate(late.run.late)}. They are not lost.`,
    repeated &&
      `With ${repeated.after}, it repeated ${plural(caveatsOf([repeated.run]).repeated, "event")} whose delivery was in doubt. That is no failure.`,
    ...passed.flatMap(({ run, schedule: its }) =>
      run.timeline.flatMap(({ remark }) =>
        remark ? `With ${describeSchedule(its)}, ${remark}. That is no failure.` : [],
      ),
    ),
    errors[0] &&
      `${plural(errors.length, "schedule")} could not be carried out, such as ${describeSchedule(errors[0].schedule)}: ${errors[0].run.reasons[0]}`,
  ].filter((note) => typeof note === "string");
}

function usageOf({ target, schedule, record: { run } }: Calm): CheckAnswer["usage"] {
  if (run.verdict === "error") return null;
  return {
    eventsPerSecond: schedule.rate,
    cpuCores: run.cpuSeconds === null ? null : run.cpuSeconds / run.windowSeconds,
    memoryPeakBytes: run.memoryPeakBytes,
    // Each kind of output has a bill of its own, in the routes.
    billedPerLogByte: target.scope.ways.every(({ sink }) => sink === target.scope.ways[0].sink)
      ? billedRatio(run)
      : null,
    delaySeconds: run.latencyMs && Math.round(run.latencyMs.max) / 1000,
  };
}

/** One flag accepts all parts of a kind, if none of them can be checked for another reason. */
function openParts({ parts }: Found): CheckAnswer["incomplete"] {
  const all = [...(parts?.inputs ?? []), ...(parts?.outputs ?? [])];
  return (parts?.open ?? []).map(({ role, name, kind, reason }) => {
    const alike = all.filter((part) => part.kind === kind);
    const flag = alike.length > 1 && alike.every((part) => part.reason === reason) ? kind : name;
    return {
      after: `the ${role} ${name}${name.startsWith(kind) ? "" : ` (${kind})`}`,
      reason: `${sentence(`${reason}`.replace(/^./, (letter) => letter.toUpperCase()))} To accept that: --ignore ${quoted(flag)}`,
      part: name,
    };
  });
}

function whyBroken(found: Found): Found["broken"] {
  const trial = [found.calm?.record, found.replayed].find((each) => each?.run.verdict === "error");
  if (trial) return { reason: trial.run.reasons.join(" "), logFile: trial.logFile };
  const isEmpty = !found.calm && found.failures.length === 0 && openParts(found).length === 0;
  const nothing = {
    reason: "No route is left to check: each has an input or an output that is ignored.",
    logFile: null,
  };
  return found.broken ?? (isEmpty ? nothing : undefined);
}

export function answerOf(found: Found, setup: Setup): Omit<CheckAnswer, "page"> {
  const { target, calm, searched, replayed, failures, parts } = found;
  const { hide, scope } = target;
  const broken = whyBroken(found);
  const coverage = searched ? coverageOf(scope, searched) : { survived: [], notTried: [], incomplete: [] };
  const incomplete = [
    ...(broken ? [] : openParts(found)),
    ...coverage.incomplete.map(({ after, reason }) => ({ after, reason: reason && hide(reason) })),
  ];
  const withoutFailure = broken ? "error" : incomplete.length > 0 ? "incomplete" : "pass";
  return {
    outcome: failures.some(({ allowed }) => !allowed) ? "fail" : withoutFailure,
    error: broken ? hide(broken.reason) : null,
    log: broken?.logFile ?? null,
    subject: target.subject.name,
    subjectVersion: setup.prepared.version,
    source: scope.ways[0].source,
    sink: scope.ways[0].sink,
    seed: setup.seed,
    inputs: parts?.inputs ?? [],
    outputs: parts?.outputs ?? [],
    routes: found.routes,
    lines: found.lines,
    schedules: [calm?.record ?? [], replayed ?? [], searched?.tried ?? []]
      .flat()
      .filter(({ run }) => run.verdict !== "error").length,
    failures,
    unrepeated: failures
      .filter(({ reruns }) => reruns?.failed === 0)
      .map(({ after, timeline, reasons }) => ({ after, timeline, reasons })),
    ...coverage,
    incomplete,
    usage: calm ? usageOf(calm) : null,
    notes: [...(calm ? notesOf(calm, found).map(hide) : []), ...found.notes],
    patch: found.patch,
  };
}
