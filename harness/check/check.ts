import type { Case } from "../catalog/case-schema.ts";
import type { Sample } from "../catalog/sample.ts";
import { formatDuration, plural } from "../results/format.ts";
import type { Activity, SubjectChoice } from "../runtime/runtime.ts";
import { prepareIsolated, prepareSubject, reapDeadInvocations } from "../runtime/select.ts";
import { WAITS, type Waits } from "../waits.ts";
import type { CheckAnswer } from "./answer.ts";
import { type Calm, calmRun } from "./calm-run.ts";
import { OutFolder } from "./out-folder.ts";
import { pageOf } from "./page.ts";
import { planFor } from "./planner.ts";
import { describeSchedule } from "./schedule.ts";
import { search } from "./search.ts";
import { answerOf, describeTarget, type Found } from "./summary.ts";
import type { Target } from "./target.ts";
import { runCheckTrial, type Setup, SIDE_BY_SIDE, scheduleRunner } from "./trials.ts";

export interface CheckRequest {
  target: Target;
  choice: SubjectChoice;
  runtime: "auto" | "docker" | "process";
  /** Of the search that follows the core faults. */
  forMs: number;
  seed: number;
  sample: Sample | undefined;
  out: string;
  /** The check ends at its first failure. */
  bails: boolean;
  /** Runs only this, in place of a search. */
  replay: Case | undefined;
  /** The command that replays a case file. */
  commandFor(caseFile: string): string;
  waits?: Partial<Waits> | undefined;
}

/** A config that is prompt has forwarded its first event by then. */
const SLOW_PROBE_MS = 15_000;

function searchFor(request: CheckRequest, { target, schedule, record }: Calm, setup: Setup, activity: Activity) {
  const { seed, forMs, bails, sample, waits } = request;
  const { longFaultMs } = { ...WAITS, ...waits };
  return search({
    calm: { schedule, run: record.run, logFile: record.logFile },
    plan: planFor(target.scope, { seed, longFaultMs, hasSample: sample !== undefined }),
    run: scheduleRunner(target, setup),
    sideBySide: SIDE_BY_SIDE,
    forMs,
    bails,
    signal: activity.signal,
    onProgress({ coreLeft, tried, failures }) {
      const stage = coreLeft > 0 ? `The core faults, ${coreLeft} to go` : `Searching for ${formatDuration(forMs)}`;
      activity.status(`${stage}: ${plural(tried, "schedule")} tried, ${plural(failures, "failure")}`);
    },
    onFailure: (failed) => activity.note(`A failure with ${describeSchedule(failed)}. Shrinking and confirming it.`),
  });
}

/**
 * A calm run, the core faults, and a search for more. It throws only if the subject cannot be prepared, or on an abort
 * before the calm run is over: after that, an abort gives what has been found so far.
 */
export async function runCheck(request: CheckRequest, activity: Activity): Promise<CheckAnswer> {
  const { seed, sample, waits, replay, commandFor } = request;
  const { signal } = activity;
  await reapDeadInvocations(activity, request.runtime);
  const prepare = request.target.userConfig ? prepareIsolated : prepareSubject;
  const { runtime, prepared } = await prepare(request.target.subject, request.choice, request.runtime, activity);
  const setup: Setup = { prepared, seed, sample, waits };

  activity.status("A calm run, with no fault");
  const slow = setTimeout(
    () => activity.note("Still waiting for events, in case they are flushed seldom."),
    SLOW_PROBE_MS,
  );
  const calm = await calmRun(request.target, setup, signal).finally(() => clearTimeout(slow));
  const { target, record } = calm;
  activity.note(describeTarget(calm, prepared.version, runtime.name));

  const out = new OutFolder(request.out, target);
  const found: Found = { tried: [], failures: [], untried: [] };
  if (record.run.verdict !== "error" && replay) {
    found.replayed = { testCase: replay, ...(await runCheckTrial(target, replay, setup, { signal })) };
  } else if (record.run.verdict !== "error") {
    const searched = await searchFor(request, calm, setup, activity);
    const failures = searched.failures.map((each) => ({
      ...each,
      file: out.writeCase(each.schedule),
    }));
    Object.assign(found, searched, { failures });
  }
  const summary = answerOf({ calm, setup, commandFor, isInterrupted: signal.aborted }, found);
  const runs = (found.replayed ? [found.replayed] : found.failures).map(({ run }) => run);
  const html = pageOf(summary, runs, replay, target.hide);
  const cases = replay ? [replay.hash] : summary.failures.map((failure) => failure.case);
  const page = html && out.writePage(replay ? "replay" : "failures", cases, html);
  return { ...summary, notes: [...summary.notes, ...out.problems], page };
}
