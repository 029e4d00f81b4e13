import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import type { Case } from "../catalog/case-schema.ts";
import type { Sample } from "../catalog/sample.ts";
import { RunError } from "../errors.ts";
import { formatDuration, plural } from "../results/format.ts";
import { whyNoBubblewrap } from "../runtime/process/bubblewrap.ts";
import { hashText } from "../runtime/program/digest.ts";
import type { Activity, SubjectChoice } from "../runtime/runtime.ts";
import { dockerIfAny, prepareSubject, reapDeadInvocations } from "../runtime/select.ts";
import { WAITS, type Waits } from "../waits.ts";
import type { CheckAnswer, CheckFailure } from "./answer.ts";
import { type Calm, calmRun } from "./calm-run.ts";
import { caseFor } from "./case-file.ts";
import { pageOf } from "./page.ts";
import { planFor } from "./planner.ts";
import { describeSchedule, type Schedule, triggersOf } from "./schedule.ts";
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

/** Refuses before anything is downloaded, if a user's config would have no sandbox. */
async function prepare({ target, choice, runtime }: CheckRequest, activity: Activity) {
  const why = target.own && whyNoBubblewrap();
  const refusal = new RunError(
    `a config of your own runs only where it can reach nothing real: in a container, or under bubblewrap. Here ${why}.`,
  );
  if (why && (runtime === "process" || !(await dockerIfAny()))) throw refusal;
  await reapDeadInvocations(activity, runtime);
  const found = await prepareSubject(target.subject, choice, runtime, activity);
  if (why && found.runtime.name === "process") throw refusal;
  return found;
}

/** A file is named after what it holds, so that it replaces none that differs. */
function writeCase({ scope, subject }: Target, schedule: Schedule, out: string): string {
  const hash = hashText(JSON.stringify(caseFor("", schedule, scope, subject.name))).slice(0, 6);
  const name = [
    ...new Set(triggersOf(schedule).slice(0, 4)),
    ...(triggersOf(schedule).length > 0 ? [] : ["calm"]),
    hash,
  ].join("_");
  const file = join(out, `${name}.yaml`);
  mkdirSync(out, { recursive: true });
  writeFileSync(file, stringify(caseFor(name, schedule, scope, subject.name), { aliasDuplicateObjects: false }));
  return file;
}

/** A page is named after what was checked and found, so that it replaces only its like. */
function writePage({ target, replay, out }: CheckRequest, page: string | null, failures: CheckFailure[]) {
  if (page === null) return null;
  const cases = replay ? [replay.hash] : failures.map((failure) => failure.case);
  const hash = hashText(JSON.stringify([target.subject.name, target.own?.path, cases])).slice(0, 6);
  const file = join(out, `${replay ? "replay" : "failures"}_${hash}.html`);
  mkdirSync(out, { recursive: true });
  writeFileSync(file, page);
  return file;
}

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
  const { runtime, prepared } = await prepare(request, activity);
  const setup: Setup = { prepared, seed, sample, waits };

  activity.status("A calm run, with no fault");
  const slow = setTimeout(
    () => activity.note("Still waiting for events, in case they are flushed seldom."),
    SLOW_PROBE_MS,
  );
  const calm = await calmRun(request.target, setup, signal).finally(() => clearTimeout(slow));
  const { target, record } = calm;
  activity.note(describeTarget(calm, prepared.version, runtime.name));

  const found: Found = { tried: [], failures: [], untried: [] };
  if (record.run.verdict !== "error" && replay) {
    found.replayed = { testCase: replay, ...(await runCheckTrial(target, replay, setup, { signal })) };
  } else if (record.run.verdict !== "error") {
    const searched = await searchFor(request, calm, setup, activity);
    const failures = searched.failures.map((each) => ({
      ...each,
      file: writeCase(target, each.schedule, request.out),
    }));
    Object.assign(found, searched, { failures });
  }
  const summary = answerOf({ calm, setup, commandFor, isInterrupted: signal.aborted }, found);
  const runs = (found.replayed ? [found.replayed] : found.failures).map(({ run }) => run);
  return { ...summary, page: writePage(request, pageOf(summary, runs, replay, target.hide), summary.failures) };
}
