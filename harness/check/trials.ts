import { sum } from "simple-statistics";
import { expandSinks } from "../../containers/protocols/registry.ts";
import { type Case, caseSchema } from "../catalog/case-schema.ts";
import { caseOf } from "../catalog/catalog.ts";
import type { Sample } from "../catalog/sample.ts";
import { timelineMs } from "../catalog/timeline-schema.ts";
import { UsageError } from "../errors.ts";
import { inputsByLane, type Pipeline } from "../plan/pipeline.ts";
import { describeUnsupported, planTrials } from "../plan/plan.ts";
import type { Trial } from "../plan/trial.ts";
import type { Prepared } from "../runtime/runtime.ts";
import type { PhaseOptions } from "../trial/phases.ts";
import { runTrial, type TrialRecord } from "../trial/run-trial.ts";
import { withoutSampleText } from "../trial/sample-text.ts";
import type { Waits } from "../waits.ts";
import { caseFor } from "./case-file.ts";
import { pipelineFor } from "./pipeline.ts";
import { type Schedule, scheduleOfCase } from "./schedule.ts";
import type { Target, UserConfig } from "./target.ts";
import { PURPOSES, type RunSchedule } from "./tried.ts";
import type { Turns } from "./turns.ts";

/** A config that does not listen is said to be so within 20 s. */
const PROBE_MS = 14_000;
/** Wake-ups are most of the CPU that a light trial takes, and many run at once. */
export const LIGHT_WAITS = { tickMs: 10, pollMs: 50 };
/** While shrinking. What it settles on is run again with the full waits. */
const HASTY_QUIET_MS = 3000;
const LIGHT_WINDOW_MS = 1000;

export interface Setup {
  prepared: Prepared;
  seed: number;
  sample: Sample | undefined;
  turns: Turns;
  /** Only tests give these. */
  waits?: Partial<Waits> | undefined;
}

export interface TrialChoice {
  signal: AbortSignal;
  /** No warm-up, and no longer a window than the timeline needs. */
  isLight?: boolean;
  /** It gives the subject its last chances sooner. */
  isHasty?: boolean;
  /** Has the last word on the trial. */
  adjust?(trial: Trial): Trial;
  onLoad?: PhaseOptions["onLoad"];
}

/** What one route was owed in a trial, and how much of that arrived intact. */
export interface RouteCount {
  input: string;
  output: string;
  owed: number;
  delivered: number;
}

export type CheckRecord = TrialRecord & { routes: RouteCount[] };

export function caseOfSchedule({ scope, subject }: Target, schedule: Schedule): Case {
  return caseOf(caseSchema.parse(caseFor("check", schedule, scope, subject.name)), "check.yaml");
}

/** As `run` would plan it. A user's own config is not bound by what the subject's template supports. */
function plannedTrial({ subject, userConfig, hideInOutput }: Target, testCase: Case, setup: Setup): Trial {
  const supports = {
    sources: [testCase.source],
    sinks: expandSinks(testCase.sink),
    transforms: [],
    features: testCase.features ?? [],
    except: [],
  };
  const pair = userConfig
    ? { case: { ...testCase, needsConfig: false }, subject: { ...subject, supports } }
    : { case: testCase, subject };
  const { trials, unsupported } = planTrials([pair], {
    seed: setup.seed,
    sample: testCase.events ? undefined : setup.sample,
  });
  if (!trials[0]) throw new UsageError(unsupported.map(describeUnsupported).join("\n"));
  return {
    ...trials[0],
    hide: hideInOutput,
    programVersion: setup.prepared.version,
    waits: { probeMs: PROBE_MS, ...setup.waits },
  };
}

/** A trial of a user's config. `pipelineOf` is given the trial that the case alone would be. */
export function configTrial(
  target: Target & { userConfig: UserConfig },
  testCase: Case,
  setup: Setup,
  pipelineOf: (planned: Trial) => Pipeline,
): Trial {
  const { layout, request } = target.userConfig;
  const planned = plannedTrial(target, testCase, setup);
  const pipeline = pipelineOf(planned);
  const { rate } = planned.load;
  return {
    ...planned,
    case: { ...planned.case, memoryLimit: testCase.memoryLimit ?? request.deployment.pod?.memoryLimitBytes },
    pipeline,
    load: {
      ...planned.load,
      lanes: inputsByLane(pipeline).length,
      // Each input has to get all of a mix.
      rate: testCase.events && rate !== "max" ? rate * pipeline.inputs.length : rate,
    },
    fixedConfig: layout.fixed,
    sandbox: layout.sandbox,
    stateDirs: layout.stateDirs,
  };
}

/** A check accepts no drop, whatever a protocol allows. */
function trialOf(target: Target, testCase: Case, setup: Setup): Trial {
  const { userConfig } = target;
  const trial = userConfig
    ? configTrial({ ...target, userConfig }, testCase, setup, ({ load, sample }) =>
        pipelineFor(userConfig, scheduleOfCase(testCase, { rate: 0, lanes: load.lanes }), sample !== undefined),
      )
    : plannedTrial(target, testCase, setup);
  const outputs = trial.pipeline.outputs.map((output) => ({ ...output, forbidsDrops: true }));
  return { ...trial, pipeline: { ...trial.pipeline, outputs } as Pipeline };
}

function countRoutes(pipeline: Pipeline, reports: TrialRecord["outputs"] = []): RouteCount[] {
  const byLane = inputsByLane(pipeline);
  return pipeline.routes.map(({ input, output }) => {
    const balance = reports[pipeline.outputs.findIndex(({ name }) => name === output)]?.balance;
    const ofInput = (counts: number[] = []) => sum(counts.filter((_, lane) => byLane[lane]?.name === input));
    return { input, output, owed: ofInput(balance?.sentByLane), delivered: ofInput(balance?.deliveredByLane) };
  });
}

export async function runCheckTrial(
  target: Target,
  testCase: Case,
  setup: Setup,
  choice: TrialChoice,
): Promise<CheckRecord> {
  const { signal, isLight, isHasty, adjust = (same) => same, onLoad } = choice;
  const isShort = isLight && !testCase.events?.[1];
  const planned = trialOf(target, testCase, setup);
  const trial = {
    ...planned,
    ...(isShort && { warmupMs: 0, windowMs: Math.max(LIGHT_WINDOW_MS, timelineMs(testCase.timeline)) }),
    waits: {
      ...(isLight && LIGHT_WAITS),
      ...planned.waits,
      ...(isHasty && { quietMs: Math.min(HASTY_QUIET_MS, setup.waits?.quietMs ?? HASTY_QUIET_MS) }),
    },
  };
  const records = { savesLog: !isHasty, recordsCurve: !isLight };
  const record = await runTrial(adjust(trial), { ...besideOthers(setup, signal), ...records, onLoad, onPhase() {} });
  // A report goes into pages and CI logs. The subject's own log still has its quotes.
  return {
    ...(trial.sample ? withoutSampleText(record) : record),
    routes: countRoutes(trial.pipeline, record.outputs),
  };
}

export const besideOthers = ({ prepared }: Setup, signal: AbortSignal) => ({
  prepared,
  cpus: null,
  keep: false,
  runsBesideOthers: true,
  signal,
});

export const harmedIn = ({ routes }: CheckRecord) =>
  routes.filter(({ owed, delivered }) => delivered < owed).map(({ input, output }) => ({ input, output }));

/** Runs schedules side by side, the most urgent first. With `fixedCase`, each schedule stands for that case, as it is. */
export function scheduleRunner(target: Target, setup: Setup, fixedCase?: Case): RunSchedule {
  return (schedule, purpose, signal) => {
    const choice = { signal, isLight: purpose !== "confirm" && !fixedCase, isHasty: purpose === "shrink" };
    return setup.turns.take(PURPOSES.indexOf(purpose), async () => {
      try {
        signal.throwIfAborted();
        const record = await runCheckTrial(target, fixedCase ?? caseOfSchedule(target, schedule), setup, choice);
        return { schedule, run: record.run, logFile: record.logFile, harmed: harmedIn(record) };
      } catch (error) {
        if (!signal.aborted) throw error;
        return undefined;
      }
    });
  };
}
