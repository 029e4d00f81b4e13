import type { CheckAnswer } from "../check/answer.ts";
import type { Row } from "../results/schema.ts";
import { flagsFrom } from "./options.ts";
import { CHECK_READERS, RUN_READERS } from "./readers.ts";

type Several = string | string[];
type Value = string | number | boolean;

interface CommonOptions {
  /** Ends the work. The promise then rejects with its reason, once all is cleaned up. */
  signal?: AbortSignal;
  /** Gets each note and warning that the command would print. */
  onMessage?(text: string): void;
  binary?: string;
  image?: string;
  runtime?: "auto" | "docker" | "process";
  sample?: string;
  seed?: number;
  acceptLicense?: boolean;
}

/** The flags of `harness run`. A duration or a size is text with its unit. */
export interface RunOptions extends CommonOptions {
  case?: Several;
  subject?: Several;
  /** Such as `{ parallel: [1, 4] }` or "parallel=1,4". */
  set?: Record<string, Value | Value[]> | Several;
  /** One, or several with commas, to compare them. */
  subjectVersion?: string;
  config?: string;
  variant?: string;
  allCases?: boolean;
  allSubjects?: boolean;
  type?: "performance" | "correctness";
  profile?: "quick" | "publish";
  warmup?: string;
  duration?: string;
  repeats?: number;
  findRate?: boolean;
  maxP99?: string;
  subjectHost?: string;
  cpuLimit?: number;
  memLimit?: string;
  workers?: number;
  hardware?: string;
  results?: string;
  submittedBy?: string;
  vendor?: boolean;
  resume?: boolean;
  keep?: boolean;
}

/** The argument and the flags of `harness check`. */
export interface CheckOptions extends CommonOptions {
  config?: string;
  subject?: string;
  source?: string;
  sink?: string;
  workload?: string;
  env?: Record<string, string> | Several;
  file?: Record<string, string> | Several;
  expect?: string;
  ignore?: Several;
  allow?: Several;
  for?: string;
  bail?: boolean;
  rate?: string | number;
  outage?: string;
  subjectVersion?: string;
  against?: string;
  againstVersion?: string;
  againstBinary?: string;
  case?: string;
  out?: string;
}

/** A trial that `--dry-run` lists. */
export interface PlannedTrial extends Pick<Row, "subject" | "variant" | "case" | "params" | "profile"> {
  subjectVersion: string;
  round: number;
  seed: number;
  warmupMs: number;
  windowMs: number;
}

/** The harness is loaded only here, so that a suite that needs just the mock starts quickly. */
async function begin({ signal = new AbortController().signal, onMessage = () => {} }: CommonOptions) {
  signal.throwIfAborted();
  return new (await import("./unattended.ts")).Unattended(signal, onMessage);
}

/** Runs cases against subjects, saves the results, and gives the rows. A verdict of `fail` or `error` does not throw. */
export function run(options: RunOptions & { dryRun: true }): Promise<PlannedTrial[]>;
export function run(options: RunOptions): Promise<Row[]>;
export async function run({ signal, onMessage, ...options }: RunOptions = {}): Promise<Row[] | PlannedTrial[]> {
  return (await begin({ signal, onMessage })).run(flagsFrom(RUN_READERS, options));
}

/** Searches for faults that a config does not survive. No outcome throws. */
export async function check({ signal, onMessage, config, ...options }: CheckOptions = {}): Promise<CheckAnswer> {
  return (await begin({ signal, onMessage })).check(config, flagsFrom(CHECK_READERS, options));
}
