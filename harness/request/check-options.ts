// The options of `check` that stand in a file beside the config.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { z } from "zod";
import { name, oneOrMore, text } from "../catalog/fields.ts";
import { displayPath, isFolder, leadsOutOf } from "../catalog/text-file.ts";
import { readYaml } from "../catalog/yaml-file.ts";
import { STDIN } from "../deployment/read.ts";
import { UsageError } from "../errors.ts";

const OPTIONS_FILE = "weir-check.yaml";

export interface CheckFlags {
  subject?: string;
  source?: string;
  sink?: string;
  workload?: string;
  binary?: string;
  image?: string;
  env?: string[];
  file?: string[];
  runtime?: string;
  for?: string;
  seed?: string;
  sample?: string[];
  expect?: string;
  ignore?: string[];
  allow?: string[];
  bail?: boolean;
  rate?: string;
  outage?: string;
  subjectVersion?: string;
  against?: string;
  againstVersion?: string;
  againstBinary?: string;
  case?: string;
  out?: string;
  acceptLicense?: boolean;
}

/** The file may come with a pull request, so it cannot name a program, or pass on a variable of the host. */
const optionsSchema = z
  .strictObject({
    subject: name,
    source: text,
    workload: text,
    env: z.record(z.string(), text),
    file: z.record(z.string(), text),
    for: text,
    seed: text,
    sample: text,
    expect: text,
    ignore: oneOrMore(text),
    allow: oneOrMore(text),
  })
  .partial();

/** A flag replaces an option of the file, or adds to its list. For stdin, the file is in the current folder. */
export function withOptionsFile(config: string | undefined, flags: CheckFlags): { flags: CheckFlags; file?: string } {
  if (config === undefined) return { flags };
  const folder = config === STDIN ? "." : isFolder(config) ? config : dirname(config);
  const file = join(folder, OPTIONS_FILE);
  if (!existsSync(file)) return { flags };
  const {
    env = {},
    file: files = {},
    sample,
    expect,
    ignore = [],
    allow = [],
    ...plain
  } = readYaml(file, optionsSchema);
  const local = (path: string) => {
    const found = resolve(folder, path);
    if (!leadsOutOf(folder, found) || !leadsOutOf(".", found)) return displayPath(found);
    throw new UsageError(`${displayPath(file)}: ${path} is outside its folder and the current one. Give it as a flag.`);
  };
  const pairs = (values: Record<string, string>, valueFor = (value: string) => value) =>
    Object.entries(values).map(([key, value]) => `${key}=${valueFor(value)}`);
  const given = Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined));
  return {
    file: displayPath(file),
    flags: {
      ...{ ...plain, ...(sample && { sample: [local(sample)] }), ...(expect && { expect: local(expect) }) },
      ...given,
      env: [...pairs(env), ...(flags.env ?? [])],
      file: [...pairs(files, local), ...(flags.file ?? [])],
      ignore: [...ignore, ...(flags.ignore ?? [])],
      allow: [...allow, ...(flags.allow ?? [])],
    },
  };
}
