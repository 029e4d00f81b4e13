import { parseCount, parseDuration, within } from "../../containers/common/units.ts";
import { SINKS, sinkTraits } from "../../containers/protocols/registry.ts";
import { type Catalog, findCase } from "../catalog/catalog.ts";
import { checkLicense } from "../catalog/license.ts";
import { parseWord } from "../catalog/parameters.ts";
import type { Sample } from "../catalog/sample.ts";
import { suggest } from "../catalog/suggest.ts";
import { FAULT_NAMES } from "../check/allowed.ts";
import { readExpectations } from "../check/expectations.ts";
import { parseSource } from "../check/layout/source-flag.ts";
import type { CheckRequest } from "../check/request.ts";
import { type Target, targetOf } from "../check/target.ts";
import { STDIN } from "../deployment/read.ts";
import { UsageError } from "../errors.ts";
import { DEFAULT_SEED } from "../plan/plan.ts";
import { formatCount, quoted } from "../results/format.ts";
import { checkWritable } from "../store/store.ts";
import { againstOf, checkModes, rateAndSizing } from "./check-modes.ts";
import { type CheckFlags, withOptionsFile } from "./check-options.ts";
import { oneOf, readFlag } from "./flags.ts";
import { checkCombinations, parseImage, parseProgram } from "./run-request.ts";
import { sampleFrom } from "./selection.ts";

export type { CheckFlags };

/** All of them are sent to each input, and each is traced to the outputs. */
const MOST_SAMPLE_LINES = 2000;
const CONFIG_FLAGS = ["workload", "file", "expect", "ignore"] as const;
const DEFAULT_OUT = "weir-check";
const parseFor = within(parseDuration, "1s", "24h");

/** `NAME=value`, or `NAME` for the value that it has here. */
function parseVariable(typed: string): [string, string] {
  const [, name, given] = /^([A-Za-z_][\w.]*)(?:=(.*))?$/s.exec(typed) ?? [];
  if (name === undefined) throw new UsageError("--env: expected NAME=value, or NAME alone to pass on your own.");
  const value = given ?? process.env[name];
  if (value === undefined) throw new UsageError(`--env ${name}: it is not set here. Give ${name}=value.`);
  return [name, value];
}

function parseFile(typed: string): [string, string] {
  const [, path, local] = /^([^=]+)=(.+)$/s.exec(typed) ?? [];
  if (path && local) return [path, local];
  throw new UsageError(
    `--file ${typed}: expected PATH=LOCAL, the path that the config names and the file that you have.`,
  );
}

/** `flags` are those that were typed. A variable's value may be a secret, so the command only names it. */
function replayCommand(config: string | undefined, flags: CheckFlags, caseFile: string): string {
  const { subject, source, sink, workload, binary, image, runtime, seed, expect, file, ignore } = flags;
  const env = flags.env?.map((typed) => parseVariable(typed)[0]);
  const sample = flags.sample?.at(-1);
  const given = Object.entries({
    subject,
    source,
    sink,
    workload,
    binary,
    image,
    "subject-version": flags.subjectVersion,
    runtime,
    seed,
    sample,
    expect,
    file,
    ignore,
    env,
  });
  const words = [
    ...["harness", "check", ...(config === undefined ? [] : [config]), "--case", caseFile],
    ...given.flatMap(([name, values = []]) => [values].flat().flatMap((value) => [`--${name}`, value])),
    ...(flags.acceptLicense ? ["--accept-license"] : []),
  ];
  return words.map(quoted).join(" ");
}

function ignoredIn({ userConfig }: Target, typed: string[] = []): string[] {
  const { inputs = [], outputs = [] } = userConfig?.layout.config ?? {};
  const known = [...new Set([...inputs, ...outputs].flatMap(({ name, kind }) => [name, kind]))];
  const unknown = typed.find((name) => !known.includes(name));
  if (unknown === undefined) return typed;
  throw new UsageError(`--ignore: the config has no input or output "${unknown}". ${suggest(unknown, known)}`);
}

/** With a user's config, a line that comes again is left out once there are too many. */
function fitted(sample: Sample | undefined, { userConfig }: Target): { sample: Sample | undefined; notes: string[] } {
  if (!sample || !userConfig || sample.lines.length <= MOST_SAMPLE_LINES) return { sample, notes: [] };
  const lines = [...new Set(sample.lines)];
  const note = `Only the first ${formatCount(MOST_SAMPLE_LINES)} distinct lines of the sample were sent.`;
  return {
    sample: { ...sample, lines: lines.slice(0, MOST_SAMPLE_LINES) },
    notes: lines.length > MOST_SAMPLE_LINES ? [note] : [],
  };
}

function checkedFlags(config: string | undefined, flags: CheckFlags): void {
  checkCombinations(flags);
  checkModes(config, flags);
  if (flags.out === "") throw new UsageError("--out: the folder's name is missing.");
  const misplaced = config === undefined && CONFIG_FLAGS.find((name) => flags[name]?.length);
  if (misplaced) throw new UsageError(`--${misplaced} is for a config of your own. Name one.`);
  if (config === STDIN && flags.sample?.at(-1) === STDIN)
    throw new UsageError("the config and --sample cannot both come from stdin.");
  if (flags.expect !== undefined && !flags.sample?.length)
    throw new UsageError("--expect says what becomes of the lines of a sample. Give those with --sample.");
}

/** Checks every flag of `check`, before anything starts. */
export function checkRequestOf(
  catalog: Catalog,
  config: string | undefined,
  typed: CheckFlags,
): CheckRequest & { warnings: string[] } {
  const { flags, file: optionsFile } = withOptionsFile(config, typed);
  const { out = DEFAULT_OUT } = flags;
  checkedFlags(config, flags);
  const sinks = SINKS.filter((name) => sinkTraits(name).transport !== "none");
  const named = {
    config,
    subject: flags.subject,
    source: readFlag("--source", flags.source, parseSource),
    sink: flags.sink === undefined ? undefined : oneOf("sink", flags.sink, sinks),
    env: Object.fromEntries((flags.env ?? []).map(parseVariable)),
    files: Object.fromEntries((flags.file ?? []).map(parseFile)),
    workload: flags.workload,
  };
  const target = targetOf(catalog, named);
  const { userConfig } = target;
  checkLicense(target.subject, flags.acceptLicense);
  const replay = readFlag("--case", flags.case, (name) => findCase(catalog, name));
  const sources = [...new Set(userConfig?.inputs.map(({ source }) => source))];
  if (replay && sources.length > 0 && !sources.includes(replay.source))
    throw new UsageError(`--case: its source is ${replay.source}, and the config's input is ${sources.join(" or ")}.`);
  const { sample: whole, warnings } = sampleFrom(flags.sample);
  const { sample, notes } = fitted(whole, target);
  const choice = {
    version: readFlag("--subject-version", flags.subjectVersion, parseWord),
    image: readFlag("--image", flags.image, parseImage),
    binary: readFlag("--binary", flags.binary, parseProgram),
    outputs: [out],
  };
  const request = {
    target,
    subjects: catalog.subjects,
    choice,
    ...rateAndSizing(flags, readFlag("--for", typed.for, parseFor)),
    against: againstOf(catalog, flags, named, { target, choice }),
    runtime: oneOf("runtime", flags.runtime ?? "auto", ["auto", "docker", "process"]),
    forMs: readFlag("--for", flags.for, parseFor),
    seed: readFlag("--seed", flags.seed, within(parseCount, 0, 2 ** 32 - 1)) ?? DEFAULT_SEED,
    sample,
    expected:
      flags.expect !== undefined && sample && userConfig
        ? readExpectations(flags.expect, sample.lines, userConfig)
        : undefined,
    ignored: ignoredIn(target, flags.ignore),
    allowed: (flags.allow ?? []).map((name) => oneOf("fault", name, FAULT_NAMES)),
    notes: [...(optionsFile ? [`Options were read from ${optionsFile}.`] : []), ...notes],
    out,
    bails: flags.bail ?? false,
    replay,
    commandFor: (caseFile: string) => replayCommand(config, typed, caseFile),
    warnings: [
      ...warnings,
      ...(replay?.warnings ?? []),
      ...(replay && typed.for ? ["--for does not apply beside --case, which runs no search."] : []),
    ],
  };
  checkWritable(out, "--out");
  return request;
}
