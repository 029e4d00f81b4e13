import { availableParallelism } from "node:os";
import PQueue from "p-queue";
import { expandSinks } from "../../containers/protocols/registry.ts";
import { type Case, caseSchema } from "../catalog/case-schema.ts";
import { caseOf } from "../catalog/catalog.ts";
import type { Sample } from "../catalog/sample.ts";
import { timelineMs } from "../catalog/timeline-schema.ts";
import { UsageError } from "../errors.ts";
import type { Pipeline } from "../plan/pipeline.ts";
import { describeUnsupported, planTrials } from "../plan/plan.ts";
import type { Trial } from "../plan/trial.ts";
import type { Prepared } from "../runtime/runtime.ts";
import { type Phase, runTrial, type TrialRecord } from "../trial/run-trial.ts";
import { withoutSampleText } from "../trial/sample-text.ts";
import type { Waits } from "../waits.ts";
import { caseFor } from "./case-file.ts";
import type { Schedule } from "./schedule.ts";
import type { Target, UserConfig } from "./target.ts";
import { PURPOSES, type RunSchedule } from "./tried.ts";

/** A config that does not listen is said to be so within 20 s. */
const PROBE_MS = 14_000;
/** Wake-ups are most of the CPU that a light trial takes, and many run at once. */
const LIGHT_WAITS = { tickMs: 10, pollMs: 50 };
/** While shrinking. What it settles on is run again with the full waits. */
const HASTY_QUIET_MS = 3000;
const TRIALS_PER_CPU = 3;
export const SIDE_BY_SIDE = Math.min(12, TRIALS_PER_CPU * availableParallelism());
const LIGHT_WINDOW_MS = 1000;

export interface Setup {
  prepared: Prepared;
  seed: number;
  sample: Sample | undefined;
  /** Only tests give these. */
  waits?: Partial<Waits> | undefined;
}

export interface TrialChoice {
  signal: AbortSignal;
  /** No warm-up, and no longer a window than the timeline needs. */
  isLight?: boolean;
  /** It gives the subject its last chances sooner. */
  isHasty?: boolean;
  onPhase?(phase: Phase): void;
}

export function caseOfSchedule({ scope, subject }: Target, schedule: Schedule): Case {
  return caseOf(caseSchema.parse(caseFor("check", schedule, scope, subject.name)), "check.yaml");
}

/** As `run` would plan it. A user's own config is not bound by what the subject's template supports. */
function trialOf({ subject, userConfig, hideInOutput }: Target, testCase: Case, setup: Setup): Trial {
  const supports = {
    sources: [testCase.source],
    sinks: expandSinks(testCase.sink),
    transforms: [],
    features: [],
    except: [],
  };
  const pair = { case: testCase, subject: userConfig ? { ...subject, supports } : subject };
  const { trials, unsupported } = planTrials([pair], {
    seed: setup.seed,
    sample: testCase.events ? undefined : setup.sample,
  });
  if (!trials[0]) throw new UsageError(unsupported.map(describeUnsupported).join("\n"));
  return {
    ...trials[0],
    pipeline: checkedPipeline(trials[0].pipeline, userConfig),
    fixedConfig: userConfig,
    sandbox: userConfig?.sandbox,
    hide: hideInOutput,
    programVersion: setup.prepared.version,
  };
}

/** A case's pipeline, as the user's config has it. A check accepts no drop, whatever a protocol allows. */
function checkedPipeline(
  { inputs, outputs, routes, transform }: Pipeline,
  userConfig: UserConfig | undefined,
): Pipeline {
  return {
    inputs: inputs.map((input) => ({ ...input, ...userConfig?.input })),
    outputs: outputs.map((output) => ({ ...output, ...userConfig?.output, forbidsDrops: true })),
    routes: routes.map((route) => ({ ...route, mayChange: userConfig?.changesEvents })),
    transform,
  } as Pipeline;
}

export async function runCheckTrial(
  target: Target,
  testCase: Case,
  setup: Setup,
  choice: TrialChoice,
): Promise<TrialRecord> {
  const { signal, isLight, isHasty, onPhase = () => {} } = choice;
  const isShort = isLight && !testCase.events?.[1];
  const trial = {
    ...trialOf(target, testCase, setup),
    ...(isShort && { warmupMs: 0, windowMs: Math.max(LIGHT_WINDOW_MS, timelineMs(testCase.timeline)) }),
    waits: {
      probeMs: PROBE_MS,
      ...(isLight && LIGHT_WAITS),
      ...setup.waits,
      ...(isHasty && { quietMs: Math.min(HASTY_QUIET_MS, setup.waits?.quietMs ?? HASTY_QUIET_MS) }),
    },
  };
  const records = { savesLog: !isHasty, recordsCurve: !isLight };
  const record = await runTrial(trial, {
    prepared: setup.prepared,
    cpus: null,
    keep: false,
    runsBesideOthers: true,
    ...records,
    signal,
    onPhase,
  });
  // A report goes into pages and CI logs. The subject's own log still has its quotes.
  return trial.sample ? withoutSampleText(record) : record;
}

/** Runs schedules side by side, the most urgent first. */
export function scheduleRunner(target: Target, setup: Setup): RunSchedule {
  const queue = new PQueue({ concurrency: SIDE_BY_SIDE });
  return (schedule, purpose, signal) => {
    const choice = { signal, isLight: purpose !== "confirm", isHasty: purpose === "shrink" };
    const attempt = async () => {
      try {
        signal.throwIfAborted();
        const { run, logFile } = await runCheckTrial(target, caseOfSchedule(target, schedule), setup, choice);
        return { schedule, run, logFile };
      } catch (error) {
        if (!signal.aborted) throw error;
        return undefined;
      }
    };
    return purpose === "long core" ? attempt() : queue.add(attempt, { priority: PURPOSES.indexOf(purpose) });
  };
}
