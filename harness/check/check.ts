import { RunError } from "../errors.ts";
import type { Activity } from "../runtime/runtime.ts";
import { reapDeadInvocations } from "../runtime/select.ts";
import { compareConfigs } from "./against/compare.ts";
import type { CheckAnswer } from "./answer.ts";
import { calmRun } from "./calm-run.ts";
import { explore } from "./explore.ts";
import { titleOf } from "./failure-text.ts";
import { layOut } from "./layout/layout.ts";
import { OutFolder } from "./out-folder.ts";
import { pageOf } from "./page.ts";
import { prepareProgram } from "./prepare.ts";
import type { CheckRequest } from "./request.ts";
import { sizingPage } from "./sizing/page.ts";
import { outcomeOf, type SizingRequest, size } from "./sizing/size.ts";
import { answerOf, describeTarget, type Found } from "./summary.ts";
import type { Setup } from "./trials.ts";
import { type Faulted, replayCase, searchAndCure } from "./try-faults.ts";
import { Turns } from "./turns.ts";

interface Explored {
  found: Found;
  setup: Setup;
  startMs: number;
}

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

/** Gets a shipper ready, and learns all that a run with no fault shows. */
async function explored(request: CheckRequest, activity: Activity, shared?: Turns): Promise<Explored> {
  const { seed, sample, waits } = request;
  const { runtime, prepared } = await prepareProgram(request, activity);
  const turns = shared ?? new Turns({ takesNetworks: runtime.name !== "process" && !request.target.userConfig });
  const setup: Setup = { prepared, seed, sample, waits, turns };
  const startMs = performance.now();
  const slow = setTimeout(
    () => activity.note("Still waiting for events, in case they are flushed seldom."),
    SLOW_START_MS,
  );
  const found = await beforeFaults(request, setup, activity).finally(() => clearTimeout(slow));
  activity.note(describeTarget(found.target, setup, runtime.name));
  return { found, setup, startMs };
}

async function sizedAnswer(
  { found, setup }: Explored,
  request: CheckRequest,
  sizing: SizingRequest,
  activity: Activity,
): Promise<CheckAnswer> {
  const { target } = found;
  const out = new OutFolder(request.out, target);
  const answer = {
    ...answerOf({ ...found, notes: [...request.notes, ...found.notes] }, setup),
    usage: null,
    page: null,
  };
  const sized = await size(target, sizing, setup, out, activity).catch((error) => {
    if (error instanceof RunError && !activity.signal.aborted) return target.hide(error.message);
    throw error;
  });
  if (typeof sized === "string") return { ...answer, outcome: "error", error: sized };
  const html = sizingPage(answer.subject, sized, target.hide);
  const page = html && out.writePage("sizing", [JSON.stringify(sizing)], html);
  const outcome = answer.outcome === "fail" ? "fail" : (outcomeOf(sized.sizing) ?? answer.outcome);
  return {
    ...answer,
    outcome,
    sizing: sized.sizing,
    patch: sized.patch,
    page,
    notes: [...answer.notes, ...sized.notes, ...out.problems],
  };
}

/**
 * A calm run, and then a sizing, a comparison, or the core faults with a search and cures. It throws only if the subject
 * cannot be prepared, or on an abort before there is anything to report: after that, an abort gives what has been found.
 */
export async function runCheck(request: CheckRequest, activity: Activity): Promise<CheckAnswer> {
  const { replay, against, sizing } = request;
  await reapDeadInvocations(activity, request.runtime);
  const own = await explored(request, activity);
  const { found, setup, startMs } = own;
  const { target, calm } = found;
  const out = new OutFolder(request.out, target);
  if (against) {
    const old = await explored({ ...request, ...against, expected: undefined }, activity, setup.turns);
    return compareConfigs(old, own, request, out, activity);
  }
  if (sizing && calm?.record.run.verdict === "pass") return sizedAnswer(own, request, sizing, activity);
  for (const failure of found.failures) activity.note(`Confirmed: ${titleOf(failure)}. ${failure.reasons[0]}`);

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
