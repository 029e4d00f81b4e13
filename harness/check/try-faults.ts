// What follows the calm run: one case or a search, and cures for what fails.
import type { Case } from "../catalog/case-schema.ts";
import { plural } from "../results/format.ts";
import type { Run } from "../results/schema.ts";
import type { Activity } from "../runtime/runtime.ts";
import { WAITS } from "../waits.ts";
import { isAllowed } from "./allowed.ts";
import type { Calm } from "./calm-run.ts";
import { Curer } from "./cure/curer.ts";
import { type Prescription, prescribe } from "./cure/prescribe.ts";
import { entryOf, entryOfReplay } from "./failure-entries.ts";
import { titleOf } from "./failure-text.ts";
import type { Failure } from "./failures.ts";
import type { OutFolder } from "./out-folder.ts";
import { planFor } from "./planner.ts";
import type { CheckRequest } from "./request.ts";
import { describeSchedule, scheduleOfCase } from "./schedule.ts";
import { search } from "./search.ts";
import type { Found } from "./summary.ts";
import { harmedIn, runCheckTrial, type Setup, scheduleRunner } from "./trials.ts";
import { SIDE_BY_SIDE } from "./turns.ts";

/** From the first trial to the end of the search. The rest of ten minutes is for shrinking, confirming and cures. */
const USUAL_MS = 240_000;
const LEAST_SEARCH_MS = 20_000;

export interface Faulted extends Pick<Found, "searched" | "replayed" | "failures" | "patch" | "notes"> {
  /** Of each failure, or of the one case. */
  runs: Run[];
}

export interface Stage {
  request: CheckRequest;
  calm: Calm;
  setup: Setup;
  out: OutFolder;
  activity: Activity;
  startMs: number;
}

const NO_CURES: Prescription = { advice: new Map(), patch: null, notes: [] };

/** Undefined unless Weir has cures for the config. */
function curerFor({ calm: { target }, setup, activity }: Stage, fixedCase?: Case): Curer | undefined {
  const { userConfig } = target;
  if (!userConfig?.layout.config.curesFor) return undefined;
  return new Curer({ ...target, userConfig }, (patched) => scheduleRunner(patched, setup, fixedCase), activity.signal);
}

export async function replayCase(stage: Stage, testCase: Case): Promise<Faulted> {
  const { request, calm, setup, out, activity } = stage;
  const { signal } = activity;
  const replayed = { testCase, ...(await runCheckTrial(calm.target, testCase, setup, { signal })) };
  const { run, logFile } = replayed;
  if (run.verdict !== "fail") return { replayed, failures: [], runs: [run], patch: null, notes: [] };
  const schedule = scheduleOfCase(testCase, calm.schedule);
  const failure: Failure = {
    run,
    logFile,
    schedule,
    harmed: harmedIn(replayed),
    others: [],
    reruns: { failed: 0, total: 0 },
  };
  const curer = isAllowed(request.allowed, schedule) ? undefined : curerFor(stage, testCase);
  if (curer) {
    activity.status("Trying cures");
    curer.add(failure);
    const again = await scheduleRunner(calm.target, setup, testCase)(schedule, "confirm", signal);
    failure.reruns = { failed: Number(again?.run.verdict === "fail"), total: 1 };
  }
  const { advice, patch, notes } = curer ? await prescribe(curer, [failure], out) : NO_CURES;
  const entry = entryOfReplay({ ...request, target: calm.target }, failure, testCase, advice.get(failure));
  return { replayed, failures: [entry], runs: [run], patch, notes };
}

export async function searchAndCure(stage: Stage): Promise<Faulted> {
  const { request, calm, setup, out, activity, startMs } = stage;
  const { seed, bails, allowed, sample, waits } = request;
  const { target, schedule, record } = calm;
  const reporting = { ...request, target };
  const curer = curerFor(stage);
  const { longFaultMs } = { ...WAITS, ...waits };
  const searched = await search({
    calm: { schedule, run: record.run, logFile: record.logFile, harmed: harmedIn(record) },
    plan: planFor(target.scope, { seed, longFaultMs, hasSample: sample !== undefined }),
    run: scheduleRunner(target, setup),
    sideBySide: SIDE_BY_SIDE,
    forMs: () => request.forMs ?? Math.max(LEAST_SEARCH_MS, startMs + USUAL_MS - performance.now()),
    bailsAt: (each) => bails && !isAllowed(allowed, each),
    signal: activity.signal,
    onProgress({ coreLeft, tried, failures }) {
      const doing = coreLeft > 0 ? `The core faults, ${coreLeft} to go` : "Searching";
      activity.status(`${doing}: ${plural(tried, "schedule")} tried, ${plural(failures, "failure")}`);
    },
    onFailed: (tried) => isAllowed(allowed, tried.schedule) || curer?.add(tried),
    onSeen: (each) => activity.note(`A failure with ${describeSchedule(each)}. Shrinking and confirming it.`),
    onShrunk: (each) => isAllowed(allowed, each) || curer?.expect(each),
    onConfirmed(failure) {
      const entry = entryOf(reporting, failure, "");
      activity.note(`${failure.reruns.failed > 0 ? "Confirmed" : "Seen once"}: ${titleOf(entry)}. ${entry.reasons[0]}`);
    },
  });
  const open = searched.failures.filter((failure) => !entryOf(reporting, failure, "").allowed);
  if (curer && open.length > 0) activity.status("Trying the cures together");
  const { advice, patch, notes } = curer ? await prescribe(curer, open, out) : NO_CURES;
  const failures = searched.failures.map((failure) =>
    entryOf(reporting, failure, out.writeCase(failure.schedule), advice.get(failure)),
  );
  return { searched, failures, runs: searched.failures.map(({ run }) => run), patch, notes };
}
