import { parseCount, parseDuration, within } from "../../containers/common/units.ts";
import { SINKS, sinkTraits } from "../../containers/protocols/registry.ts";
import { type Catalog, findCase } from "../catalog/catalog.ts";
import { checkLicense } from "../catalog/license.ts";
import type { CheckRequest } from "../check/check.ts";
import { parseSource } from "../check/detect.ts";
import { targetOf } from "../check/target.ts";
import { UsageError } from "../errors.ts";
import { DEFAULT_SEED } from "../plan/plan.ts";
import { checkWritable } from "../store/store.ts";
import { oneOf, readFlag } from "./flags.ts";
import { checkCombinations, parseImage, parseProgram } from "./run-request.ts";
import { sampleFrom } from "./selection.ts";

export interface CheckFlags {
  subject?: string;
  source?: string;
  sink?: string;
  binary?: string;
  image?: string;
  env?: string[];
  runtime?: string;
  for?: string;
  seed?: string;
  sample?: string[];
  bail?: boolean;
  case?: string;
  out?: string;
  acceptLicense?: boolean;
}

const DEFAULT_FOR_MS = 5 * 60_000;
const DEFAULT_OUT = "weir-check";

/** `NAME=value`, or `NAME` for the value that it has here. */
function parseVariable(typed: string): [string, string] {
  const [, name, given] = /^([A-Za-z_][\w.]*)(?:=(.*))?$/s.exec(typed) ?? [];
  if (name === undefined) throw new UsageError("--env: expected NAME=value, or NAME alone to pass on your own.");
  const value = given ?? process.env[name];
  if (value === undefined) throw new UsageError(`--env ${name}: it is not set here. Give ${name}=value.`);
  return [name, value];
}

const quoted = (word: string) => (/^[\w./:=@,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** A variable's value may be a secret, so the command only names it. */
function replayCommand(config: string | undefined, flags: CheckFlags, names: string[], caseFile: string): string {
  const { subject, source, sink, binary, image, runtime, seed } = flags;
  const given = Object.entries({ subject, source, sink, binary, image, runtime, seed, sample: flags.sample?.at(-1) });
  const words = [
    ...["harness", "check", ...(config === undefined ? [] : [config]), "--case", caseFile],
    ...given.flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, value])),
    ...names.flatMap((name) => ["--env", name]),
    ...(flags.acceptLicense ? ["--accept-license"] : []),
  ];
  return words.map(quoted).join(" ");
}

/** Checks every flag of `check`, before anything starts. */
export function checkRequestOf(
  catalog: Catalog,
  config: string | undefined,
  flags: CheckFlags,
): CheckRequest & { warnings: string[] } {
  const { out = DEFAULT_OUT } = flags;
  checkCombinations(flags);
  if (out === "") throw new UsageError("--out: the folder's name is missing.");
  const env = Object.fromEntries((flags.env ?? []).map(parseVariable));
  const sinks = SINKS.filter((name) => sinkTraits(name).transport !== "none");
  const sink = flags.sink === undefined ? undefined : oneOf("sink", flags.sink, sinks);
  const target = targetOf(catalog, {
    config,
    subject: flags.subject,
    source: readFlag("--source", flags.source, parseSource),
    sink,
    env,
  });
  checkLicense(target.subject, flags.acceptLicense);
  const replay = readFlag("--case", flags.case, (name) => findCase(catalog, name));
  if (replay && target.userConfig && replay.source !== target.scope.source) {
    throw new UsageError(`--case: its source is ${replay.source}, and the config's input is ${target.scope.source}.`);
  }
  const { sample, warnings } = sampleFrom(flags.sample);
  const request = {
    target,
    choice: {
      image: readFlag("--image", flags.image, parseImage),
      binary: readFlag("--binary", flags.binary, parseProgram),
      outputs: [out],
    },
    runtime: oneOf("runtime", flags.runtime ?? "auto", ["auto", "docker", "process"]),
    forMs: readFlag("--for", flags.for, within(parseDuration, "1s", "24h")) ?? DEFAULT_FOR_MS,
    seed: readFlag("--seed", flags.seed, within(parseCount, 0, 2 ** 32 - 1)) ?? DEFAULT_SEED,
    sample,
    out,
    bails: flags.bail ?? false,
    replay,
    commandFor: (caseFile: string) => replayCommand(config, flags, Object.keys(env), caseFile),
    warnings: [
      ...warnings,
      ...(replay?.warnings ?? []),
      ...(replay && flags.for ? ["--for does not apply beside --case, which runs once."] : []),
    ],
  };
  checkWritable(out, "--out");
  return request;
}
