import { existsSync, statSync } from "node:fs";
import {
  parseCount,
  parseDuration,
  parseNumber,
  parseSize,
  parseWait,
  parseWindow,
  within,
} from "../../containers/common/units.ts";
import type { Catalog } from "../catalog/catalog.ts";
import { parseName } from "../catalog/fields.ts";
import type { Axes } from "../catalog/parameters.ts";
import { UsageError } from "../errors.ts";
import { MAX_REPEATS } from "../plan/plan.ts";
import type { FindRate } from "../plan/trial.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import type { SweepRequest } from "../sweep/request.ts";
import { oneOf, readFlag } from "./flags.ts";
import { runnablePairs } from "./runnable-pairs.ts";
import { type SelectionFlags, select } from "./selection.ts";

/** High enough for a shipper that flushes once a second. */
const DEFAULT_MAX_P99_MS = 2000;
/** Enough to tell a slowdown of 15% from the noise of a shared host. */
const RELEASE_REPEATS = 7;
const DEFAULT_RESULTS = "./results";

export interface RunFlags extends SelectionFlags {
  variant?: string;
  profile?: string;
  warmup?: string;
  duration?: string;
  repeats?: string;
  seed?: string;
  findRate?: boolean;
  maxP99?: string;
  image?: string;
  binary?: string;
  runtime?: string;
  subjectHost?: string;
  cpuLimit?: string;
  memLimit?: string;
  workers?: string;
  acceptLicense?: boolean;
  hardware?: string;
  results?: string;
  submittedBy?: string;
  vendor?: boolean;
  resume?: boolean;
  dryRun?: boolean;
  keep?: boolean;
  json?: boolean;
}

export function parseImage(reference: string): string {
  if (/^\w[\w./:@-]*$/.test(reference)) return reference;
  throw new UsageError(`${JSON.stringify(reference)} is not an image reference, such as tenzir/tenzir:latest.`);
}

export function parseProgram(path: string): string {
  if (existsSync(path) && statSync(path).isFile()) return path;
  throw new UsageError(`there is no file "${path}".`);
}

export function checkCombinations({
  config,
  variant,
  image,
  binary,
  runtime,
  results,
}: Partial<Omit<RunFlags, "case" | "subject" | "sample">>): void {
  if (config !== undefined && (variant === undefined || variant === DEFAULT_VARIANT)) {
    throw new UsageError("--config needs --variant with a name of your own, to keep its rows beside the default's.");
  }
  if (variant !== undefined && config === undefined) throw new UsageError("--variant needs --config TEMPLATE.");
  if (image && binary) throw new UsageError("give --image or --binary, not both.");
  if (image && runtime === "process") throw new UsageError("--image needs Docker. Leave out --runtime process.");
  if (results === "") throw new UsageError("--results: the folder's name is missing.");
}

function findRateOf({ findRate, maxP99 }: RunFlags, settings: Axes = {}): FindRate | undefined {
  if (maxP99 !== undefined && !findRate) throw new UsageError("--max-p99 needs --find-rate.");
  if (!findRate) return undefined;
  if (settings.rate) throw new UsageError("--find-rate chooses the rate. Leave out --set rate.");
  return { maxP99Ms: readFlag("--max-p99", maxP99, within(parseDuration, "1ms", "1h")) ?? DEFAULT_MAX_P99_MS };
}

function runtimeOf({ runtime = "auto", subjectHost }: RunFlags): SweepRequest["runtime"] {
  const name = oneOf("runtime", runtime, ["auto", "docker", "process", "swarm"]);
  if (subjectHost === undefined) {
    if (name === "swarm") throw new UsageError("--runtime swarm needs --subject-host URL.");
    return name;
  }
  if (name === "auto" || name === "swarm") return { subjectHost };
  throw new UsageError(`--subject-host means the runtime swarm. Leave out --runtime ${name}.`);
}

function parseSubmitter(typed: string): string {
  if (/^\P{Cc}{1,100}$/u.test(typed.trim())) return typed.trim();
  throw new UsageError("give a name of up to 100 characters on one line.");
}

function submitterOf(flags: RunFlags): SweepRequest["submitter"] {
  const submittedBy = readFlag("--submitted-by", flags.submittedBy, parseSubmitter);
  if (submittedBy) return { submittedBy, ...(flags.vendor && { vendor: true }) };
  if (flags.vendor) throw new UsageError("--vendor needs --submitted-by NAME, to say which vendor.");
  return undefined;
}

/** Checks every flag of `run`, before anything starts. The notes say what was left out. */
export function requestOf(catalog: Catalog, flags: RunFlags): SweepRequest & { notes: string[] } {
  checkCombinations(flags);
  const { pairs, options, warnings } = select(catalog, flags, readFlag("--variant", flags.variant, parseName));
  const { config, image, binary, subjectVersion, results = DEFAULT_RESULTS } = flags;
  const singleSubjectFlags = {
    "--config": config,
    "--image": image,
    "--binary": binary,
    "--subject-version": subjectVersion,
  };
  const [subjectFlag] = Object.entries(singleSubjectFlags).find(([, value]) => value !== undefined) ?? [];
  if (subjectFlag && new Set(pairs.map(({ subject }) => subject.name)).size > 1) {
    throw new UsageError(`${subjectFlag} is for one subject. Name it with --subject.`);
  }
  const compares = (options.subjectVersions?.length ?? 0) > 1;
  if (compares && (binary ?? image) !== undefined)
    throw new UsageError(
      `${binary ? "--binary" : "--image"} is one release. Leave it out, or give --subject-version one.`,
    );
  const repeats = readFlag("--repeats", flags.repeats, within(parseCount, 1, MAX_REPEATS));
  const runnable = runnablePairs(pairs, flags, options.settings);
  return {
    pairs: runnable.pairs,
    notes: [...warnings.map((warning) => `warning: ${warning}`), ...runnable.notes],
    plan: {
      ...options,
      profile: oneOf("profile", flags.profile ?? "quick", ["quick", "publish"]),
      warmupMs: readFlag("--warmup", flags.warmup, parseWait),
      windowMs: readFlag("--duration", flags.duration, parseWindow),
      repeats: repeats ?? (compares ? RELEASE_REPEATS : undefined),
      seed: readFlag("--seed", flags.seed, within(parseCount, 0, 2 ** 32 - 1)),
      findRate: findRateOf(flags, options.settings),
      cpuLimit: readFlag("--cpu-limit", flags.cpuLimit, within(parseNumber, 0.01, 1024)),
      memoryLimitBytes: readFlag("--mem-limit", flags.memLimit, within(parseSize, "6MiB", "64TiB")),
      workers: readFlag("--workers", flags.workers, within(parseCount, 1, 256)),
    },
    choice: {
      image: readFlag("--image", image, parseImage),
      binary: readFlag("--binary", binary, parseProgram),
      outputs: [results],
    },
    runtime: runtimeOf(flags),
    resultsDir: results,
    hardwareId: readFlag("--hardware", flags.hardware, parseName),
    keep: flags.keep ?? false,
    resume: flags.resume,
    submitter: submitterOf(flags),
  };
}
