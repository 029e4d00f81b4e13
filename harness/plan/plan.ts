import { join } from "node:path";
import { expandSinks, sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Case } from "../catalog/case-schema.ts";
import type { Axes } from "../catalog/parameters.ts";
import { LOAD_DEFAULTS } from "../catalog/parameters.ts";
import type { Sample } from "../catalog/sample.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import { timelineMs } from "../catalog/timeline-schema.ts";
import { UsageError } from "../errors.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import type { Params } from "../results/schema.ts";
import type { Waits } from "../waits.ts";
import { axesOf, combinations, countCombinations } from "./combinations.ts";
import type { Job } from "./pipeline.ts";
import { pipelineOf } from "./pipeline.ts";
import { inRounds, type PlannedRow } from "./rounds.ts";
import { type Choice, choicesOf, whyUnsupported } from "./support.ts";
import type { FindRate, Load, Trial } from "./trial.ts";

const MAX_TRIALS = 50_000;
export const MAX_REPEATS = 1000;
export const DEFAULT_SEED = 1;

/** A null window is the case's own. */
export const PROFILES = {
  quick: { warmupMs: 1000, windowMs: 3000, repeats: 1 },
  publish: { warmupMs: 15_000, windowMs: null, repeats: 5 },
};

export interface Pair {
  case: Case;
  subject: Subject;
}

export interface PlanOptions {
  settings?: Axes;
  profile?: keyof typeof PROFILES;
  warmupMs?: number;
  windowMs?: number;
  repeats?: number;
  seed?: number;
  /** The releases to run, in place of the subject's own. Templates get each as `version`. */
  subjectVersions?: string[];
  variant?: { name: string; templateFile: string };
  cpuLimit?: number;
  memoryLimitBytes?: number;
  findRate?: FindRate;
  workers?: number;
  sample?: Sample;
  waits?: Partial<Waits>;
}

export interface Plan {
  trials: Trial[];
  unsupported: (Pair & Pick<Choice, "chosenBy"> & { reason: string })[];
}

export function describeUnsupported(pair: Plan["unsupported"][number]): string {
  const what = [pair.case.name, ...Object.entries(pair.chosenBy).map((entry) => entry.join("="))].join(" with ");
  return `${pair.subject.name} does not support ${what}: ${pair.reason.replace(/\.?\s*$/, ".")}`;
}

export function isSupported({ case: testCase, subject }: Pair, settings?: Axes): boolean {
  return choicesOf(testCase, settings).some(({ job, chosenBy }) => whyUnsupported(subject, job, chosenBy) === null);
}

/** At least what the case's timeline takes, in whole seconds. */
function windowOf({ duration, quick, timeline }: Case, profile: keyof typeof PROFILES): number {
  const ownMs = quick === false ? duration : (PROFILES[profile].windowMs ?? duration);
  return Math.max(ownMs, Math.ceil(timelineMs(timeline) / 1000) * 1000);
}

const NEEDS_CONFIG = 'its steps act on parts of a config. Run it with "harness check CONFIG --case FILE"';

function whyNoSample({ source, events }: Case): string | null {
  return !sourceTraits(source).carriesText || events ? "the case makes its own events, so it takes no --sample" : null;
}

/** The values are valid: the parameter table has already parsed them. */
function loadOf(params: Params): Load {
  const { guards: _forTemplates, ...load } = LOAD_DEFAULTS;
  const entries = Object.entries(load).map(([name, fallback]) => [name, params[name] ?? fallback]);
  return Object.fromEntries(entries);
}

function rowsOf({ case: testCase, subject }: Pair, job: Job, axes: Axes, options: PlanOptions) {
  const { cpuLimit, memoryLimitBytes, warmupMs, windowMs, variant, findRate, sample, profile = "quick" } = options;
  const limits = { ...(cpuLimit && { cpuLimit }), ...(memoryLimitBytes && { memoryLimitBytes }) };
  // A sample's lines have their own lengths.
  const { eventBytes: _eventBytes, ...unsized } = axes;
  return combinations(testCase, sample ? { ...unsized, sample: [sample.id] } : axes).map((params) => ({
    case: testCase,
    subject,
    variant: variant?.name ?? DEFAULT_VARIANT,
    templateFile: variant?.templateFile ?? join(subject.dir, subject.config),
    params: { ...params, ...limits, ...(findRate && { findRate: true, ...findRate }) },
    job,
    pipeline: pipelineOf(job, loadOf(params).lanes),
    load: loadOf(params),
    cpuLimit,
    memoryLimitBytes,
    findRate,
    workers: options.workers,
    waits: options.waits,
    sample: sample?.lines,
    criPrefix: sample?.criPrefix,
    profile: warmupMs === undefined && windowMs === undefined ? profile : ("custom" as const),
    warmupMs: warmupMs ?? PROFILES[profile].warmupMs,
    windowMs: windowMs ?? windowOf(testCase, profile),
  }));
}

function inRelease(row: PlannedRow, version: string): PlannedRow {
  const { subject, variant } = row;
  const isOther = variant === DEFAULT_VARIANT && version !== subject.version;
  return { ...row, subject: { ...subject, version }, ...(isOther && { templateVersion: subject.version }) };
}

/** A search chooses the rate itself, in the place of the case's. */
function searchAxes(testCase: Case, { rate: _rate, ...axes }: Axes): Axes {
  const { name, type, timeline, source, sink } = testCase;
  if (!sourceTraits(source).carriesText || expandSinks(sink).some((name) => sinkTraits(name).transport === "none")) {
    throw new UsageError(`--find-rate needs each event's latency, which ${name} cannot show.`);
  }
  if (type === "performance" && !timeline?.length) return axes;
  throw new UsageError(`--find-rate needs a performance case with no timeline, which ${name} is not.`);
}

/** Pairs x parameter combinations x releases x repeats, in the order in which they run. */
export function planTrials(pairs: Pair[], options: PlanOptions = {}): Plan {
  const unsupported: Plan["unsupported"] = [];
  const supported: { pair: Pair; job: Job; axes: Axes }[] = [];
  const { settings = {} } = options;
  for (const pair of pairs) {
    for (const choice of choicesOf(pair.case, settings, pair.subject)) {
      const { job, chosenBy } = choice;
      const reason = pair.case.needsConfig
        ? NEEDS_CONFIG
        : (whyUnsupported(pair.subject, job, chosenBy) ?? (options.sample ? whyNoSample(pair.case) : null));
      if (reason === null) supported.push({ pair, job, axes: axesOf(pair.case, pair.subject, settings, choice) });
      else unsupported.push({ ...pair, chosenBy, reason });
    }
  }
  if (options.findRate) for (const each of supported) each.axes = searchAxes(each.pair.case, each.axes);
  const repeats = options.repeats ?? PROFILES[options.profile ?? "quick"].repeats;
  const { subjectVersions: versions } = options;
  const count =
    repeats * (versions?.length ?? 1) * supported.reduce((total, { axes }) => total + countCombinations(axes), 0);
  if (count > MAX_TRIALS) {
    throw new UsageError(`that is ${count} trials, and the limit is ${MAX_TRIALS}. Narrow --set or lower --repeats.`);
  }
  const rows = supported.flatMap(({ pair, job, axes }) => rowsOf(pair, job, axes, options));
  const experiments = rows.map((row) => versions?.map((version) => inRelease(row, version)) ?? [row]);
  return { trials: inRounds(experiments, repeats, options.seed ?? DEFAULT_SEED), unsupported };
}
