import type { Case } from "../catalog/case-schema.ts";
import type { Sample } from "../catalog/sample.ts";
import { plural } from "../results/format.ts";
import type { Run } from "../results/schema.ts";
import type { Activity } from "../runtime/runtime.ts";
import { reapDeadInvocations } from "../runtime/select.ts";
import { WAITS, type Waits } from "../waits.ts";
import { isAllowed } from "./allowed.ts";
import type { CheckAnswer, CheckFailure } from "./answer.ts";
import { type Calm, calmRun } from "./calm-run.ts";
import { Curer } from "./cure/curer.ts";
import { prescribe } from "./cure/prescribe.ts";
import { type ExploreRequest, explore } from "./explore.ts";
import { entryOf, entryOfReplay } from "./failure-entries.ts";
import { titleOf } from "./failure-text.ts";
import { OutFolder } from "./out-folder.ts";
import { pageOf } from "./page.ts";
import { planFor } from "./planner.ts";
import { type ProgramRequest, prepareProgram } from "./prepare.ts";
import { describeSchedule } from "./schedule.ts";
import { search } from "./search.ts";
import { answerOf, describeTarget, type Found } from "./summary.ts";
import { harmedIn, runCheckTrial, type Setup, scheduleRunner } from "./trials.ts";
import type { Tried } from "./tried.ts";
import { SIDE_BY_SIDE, Turns } from "./turns.ts";

export interface CheckRequest extends ProgramRequest, ExploreRequest {
  /** Of the search that follows the core faults. By default, what is left of `USUAL_MS`. */
  forMs: number | undefined;
  seed: number;
  sample: Sample | undefined;
  /** The check ends at its first failure. */
  bails: boolean;
  /** Runs only this, in place of a search. */
  replay: Case | undefined;
  /** For the report. */
  notes: string[];
  waits?: Partial<Waits> | undefined;
}

/** A config that is prompt has forwarded its first event by then. */
const SLOW_START_MS = 45_000;
/** From the first trial to the end of the search. The rest of ten minutes is for shrinking, confirming and cures. */
const USUAL_MS = 240_000;
const LEAST_SEARCH_MS = 20_000;

/** What the faults showed, with the run of each failure. */
type Faulted = Partial<Found> & { failures: CheckFailure[]; runs: Run[] };

interface Stage {
  request: CheckRequest;
  calm: Calm;
  setup: Setup;
  out: OutFolder;
  activity: Activity;
  startMs: number;
}

async function replayCase({ request, calm, setup, activity: { signal } }: Stage, testCase: Case): Promise<Faulted> {
  const replayed = { testCase, ...(await runCheckTrial(calm.target, testCase, setup, { signal })) };
  const failed =
    replayed.run.verdict === "fail" && entryOfReplay({ ...request, target: calm.target }, replayed, calm.schedule);
  return { replayed, failures: failed ? [failed] : [], runs: [replayed.run] };
}

async function searchAndCure({ request, calm, setup, out, activity, startMs }: Stage): Promise<Faulted> {
  const { seed, bails, allowed, sample, waits } = request;
  const { target, schedule, record } = calm;
  const { userConfig } = target;
  const { signal } = activity;
  const reporting = { ...request, target };
  const curable = userConfig?.layout.config.curesFor && { ...target, userConfig };
  const curer = curable && new Curer(curable, (patched) => scheduleRunner(patched, setup), signal);
  const failed: Tried[] = [];
  const searched = await search({
    calm: { schedule, run: record.run, logFile: record.logFile, harmed: harmedIn(record) },
    plan: planFor(target.scope, {
      seed,
      longFaultMs: { ...WAITS, ...waits }.longFaultMs,
      hasSample: sample !== undefined,
    }),
    run: scheduleRunner(target, setup),
    sideBySide: SIDE_BY_SIDE,
    forMs: () => request.forMs ?? Math.max(LEAST_SEARCH_MS, startMs + USUAL_MS - performance.now()),
    bailsAt: (each) => bails && !isAllowed(allowed, each),
    signal,
    onProgress({ coreLeft, tried, failures }) {
      const stage = coreLeft > 0 ? `The core faults, ${coreLeft} to go` : "Searching";
      activity.status(`${stage}: ${plural(tried, "schedule")} tried, ${plural(failures, "failure")}`);
    },
    onFailed(tried) {
      if (isAllowed(allowed, tried.schedule)) return;
      failed.push(tried);
      curer?.add(tried);
    },
    onSeen: (each) => activity.note(`A failure with ${describeSchedule(each)}. Shrinking and confirming it.`),
    onConfirmed(failure) {
      const entry = entryOf(reporting, failure, "");
      activity.note(`${failure.reruns.failed > 0 ? "Confirmed" : "Seen once"}: ${titleOf(entry)}. ${entry.reasons[0]}`);
    },
  });
  const open = searched.failures.filter((failure) => !entryOf(reporting, failure, "").allowed);
  if (curer && open.length > 0) activity.status("Trying the cures together");
  const cured = curer && curable && (await prescribe(curable, curer, { failures: open, failed }, out));
  const advice = signal.aborted ? undefined : cured?.advice;
  const failures = searched.failures.map((failure) =>
    entryOf(reporting, failure, out.writeCase(failure.schedule), advice?.get(failure)),
  );
  const patch = advice && cured ? { patch: cured.patch, notes: cured.notes } : {};
  return { searched, failures, runs: searched.failures.map(({ run }) => run), ...patch };
}

async function beforeFaults(request: CheckRequest, setup: Setup, activity: Activity): Promise<Found> {
  const { target } = request;
  const { userConfig } = target;
  if (userConfig) return explore({ ...target, userConfig }, request, setup, activity);
  activity.status("A calm run, with no fault");
  return {
    target,
    calm: await calmRun(target, setup, activity.signal),
    routes: [],
    lines: [],
    notes: [],
    failures: [],
    patch: null,
  };
}

/**
 * A calm run, the core faults, a search for more, and cures. It throws only if the subject cannot be prepared, or on an
 * abort before the calm run is over: after that, an abort gives what has been found so far.
 */
export async function runCheck(request: CheckRequest, activity: Activity): Promise<CheckAnswer> {
  const { seed, sample, waits, replay } = request;
  await reapDeadInvocations(activity, request.runtime);
  const { runtime, prepared } = await prepareProgram(request, activity);
  const setup: Setup = { prepared, seed, sample, waits, turns: new Turns() };
  const startMs = performance.now();

  const slow = setTimeout(
    () => activity.note("Still waiting for events, in case they are flushed seldom."),
    SLOW_START_MS,
  );
  const found = await beforeFaults(request, setup, activity).finally(() => clearTimeout(slow));
  const { target, calm } = found;
  activity.note(describeTarget(target, setup, runtime.name));
  for (const failure of found.failures) activity.note(`Confirmed: ${titleOf(failure)}. ${failure.reasons[0]}`);

  const out = new OutFolder(request.out, target);
  const goesOn = calm && calm.record.run.verdict !== "error" && !(request.bails && found.failures.length > 0);
  const stage = goesOn && { request, calm, setup, out, activity, startMs };
  const faulted: Faulted = stage
    ? await (replay ? replayCase(stage, replay) : searchAndCure(stage))
    : { failures: [], runs: [] };
  const interrupted = activity.signal.aborted ? ["Interrupted: this is what had been found by then."] : [];
  const notes = [...interrupted, ...request.notes, ...found.notes, ...(faulted.notes ?? [])];
  const summary = answerOf({ ...found, ...faulted, failures: [...found.failures, ...faulted.failures], notes }, setup);
  const html = pageOf({ ...summary, failures: faulted.failures }, faulted.runs, replay, target.hide);
  const cases = replay ? [replay.hash] : faulted.failures.map((failure) => failure.case);
  const page = html && out.writePage(replay ? "replay" : "failures", cases, html);
  return { ...summary, notes: [...summary.notes, ...out.problems], page };
}
