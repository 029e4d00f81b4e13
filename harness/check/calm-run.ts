import { ENDPOINTS, sinkOfEndpoint, sourceTraits } from "../../containers/protocols/registry.ts";
import { MAIN } from "../catalog/case-keys.ts";
import type { Run } from "../results/schema.ts";
import type { TrialRecord } from "../trial/run-trial.ts";
import { CALM_RATE } from "./planner.ts";
import type { Schedule } from "./schedule.ts";
import type { Target } from "./target.ts";
import { caseOfSchedule, runCheckTrial, type Setup } from "./trials.ts";

export interface Calm {
  /** With all that the run showed of a user's config. */
  target: Target;
  schedule: Schedule;
  record: TrialRecord;
}

/** A config that changes this share of the events means to. */
const ON_PURPOSE_SHARE = 0.9;

/** Lines of text are tried first. JSON lines are tried beside them, for a config that takes nothing else. */
async function firstContact(target: Target, schedule: Schedule, setup: Setup, signal: AbortSignal): Promise<Calm> {
  const attempt = async (one: Target, over: AbortSignal, onPhase?: (phase: string) => void) => {
    const record = await runCheckTrial(one, caseOfSchedule(one, schedule), setup, {
      signal: AbortSignal.any([signal, over]),
      onPhase,
    });
    return { target: one, schedule, record };
  };
  const [plainOver, jsonOver] = [new AbortController(), new AbortController()];
  const plain = attempt(target, plainOver.signal, (phase) => phase === "warming up" && jsonOver.abort());
  if (!target.userConfig || setup.sample || !sourceTraits(target.scope.source).sendsLines) return plain;
  const json = attempt({ ...target, scope: { ...target.scope, isJson: true } }, jsonOver.signal).then((calm) => {
    if (calm.record.run.verdict !== "error" && !jsonOver.signal.aborted) plainOver.abort();
    return calm;
  });
  const [first, second] = await Promise.allSettled([plain, json]);
  signal.throwIfAborted();
  if (second.status === "fulfilled" && second.value.record.run.verdict !== "error" && !jsonOver.signal.aborted)
    return second.value;
  if (first.status === "rejected") throw first.reason;
  return first.value;
}

/** What a user's config does to events when nothing is wrong is its job. */
function allowancesIn({ events, examples }: Run) {
  const isTextOnly = examples.every(({ kind, cause }) => kind !== "corrupted" || cause === undefined);
  return {
    changesEvents: events !== null && events.corrupted > ON_PURPOSE_SHARE * events.sent && isTextOnly,
    takesOtherEvents:
      events !== null && events.unexpected > 0 && events.lost === 0 && (events.corrupted === 0 || isTextOnly),
  };
}

/** A run with no fault, which also shows a config's port, its endpoint and the lines that it takes. */
export async function calmRun(given: Target, setup: Setup, signal: AbortSignal): Promise<Calm> {
  const schedule = { timeline: [], rate: CALM_RATE, lanes: given.scope.lanes };
  const calm = await firstContact(given, schedule, setup, signal);
  const { target, record } = calm;
  if (!target.userConfig || record.run.verdict === "error") return calm;
  const endpoint = ENDPOINTS.find((name) => record.run.notes[`via-${name}`]);
  const { changesEvents, takesOtherEvents } = allowancesIn(record.run);
  const { input, output } = target.userConfig;
  const port = input.likelyPorts && record.wiring?.source.ports[MAIN];
  const known = {
    ...target,
    userConfig: {
      ...target.userConfig,
      changesEvents,
      input: { ...input, port },
      output: { ...output, takesOtherEvents },
    },
    scope: { ...target.scope, sink: endpoint ? sinkOfEndpoint(endpoint) : target.scope.sink },
  };
  if (!changesEvents && !takesOtherEvents) return { ...calm, target: known };
  return {
    target: known,
    schedule,
    record: await runCheckTrial(known, caseOfSchedule(known, schedule), setup, { signal }),
  };
}
