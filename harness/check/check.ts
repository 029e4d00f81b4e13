import type { Activity } from "../runtime/runtime.ts";
import { reapDeadInvocations } from "../runtime/select.ts";
import type { CheckAnswer } from "./answer.ts";
import { calmRun } from "./calm-run.ts";
import { explore } from "./explore.ts";
import { titleOf } from "./failure-text.ts";
import { layOut } from "./layout/layout.ts";
import { OutFolder } from "./out-folder.ts";
import { pageOf } from "./page.ts";
import { prepareProgram } from "./prepare.ts";
import type { CheckRequest } from "./request.ts";
import { answerOf, describeTarget, type Found } from "./summary.ts";
import type { Setup } from "./trials.ts";
import { type Faulted, replayCase, searchAndCure } from "./try-faults.ts";
import { Turns } from "./turns.ts";

/** A config that is prompt has been through its calm run by then. */
const SLOW_START_MS = 45_000;

async function beforeFaults(request: CheckRequest, setup: Setup, activity: Activity): Promise<Found> {
  const { target } = request;
  const { userConfig } = target;
  if (userConfig) {
    const known = { ...userConfig.request, version: setup.prepared.version };
    const ready = { ...userConfig, request: known, layout: layOut(known) };
    return explore({ ...target, userConfig: ready }, request, setup, activity);
  }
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
  const turns = new Turns({ takesNetworks: runtime.name !== "process" && !request.target.userConfig });
  const setup: Setup = { prepared, seed, sample, waits, turns };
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
    : { failures: [], runs: [], patch: null, notes: [] };
  const interrupted = activity.signal.aborted ? ["Interrupted: this is what had been found by then."] : [];
  const notes = [...interrupted, ...request.notes, ...found.notes, ...faulted.notes];
  const summary = answerOf({ ...found, ...faulted, failures: [...found.failures, ...faulted.failures], notes }, setup);
  const html = pageOf({ ...summary, failures: faulted.failures }, faulted.runs, replay, target.hide);
  const cases = replay ? [replay.hash] : faulted.failures.map((failure) => failure.case);
  const page = html && out.writePage(replay ? "replay" : "failures", cases, html);
  return { ...summary, notes: [...summary.notes, ...out.problems], page };
}
