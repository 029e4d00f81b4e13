import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { located } from "../../containers/common/units.ts";
import type { Case } from "../catalog/case-schema.ts";
import { type Catalog, findCase, findSubject } from "../catalog/catalog.ts";
import { parseWord } from "../catalog/parameters.ts";
import { readSample, type Sample } from "../catalog/sample.ts";
import { displayPath } from "../catalog/text-file.ts";
import { UsageError } from "../errors.ts";
import { parseSettings } from "../plan/combinations.ts";
import type { Pair, PlanOptions } from "../plan/plan.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import { oneOf, readFlag } from "./flags.ts";
import { ignoredInput } from "./ignored.ts";

export interface SelectionFlags {
  case?: string[];
  subject?: string[];
  allCases?: boolean;
  type?: string;
  allSubjects?: boolean;
  sample?: string[];
  set?: string[];
  subjectVersion?: string;
  config?: string;
}

/** Splits values at commas, unless the whole value is a path that exists. */
function namesIn(flag: string, values: string[]): string[] {
  const names = values.flatMap((value) => (existsSync(value) ? value : value.split(",").map((name) => name.trim())));
  if (names.includes("")) throw new UsageError(`${flag}: a name is missing.`);
  return names;
}

/** Rows are stored by name, so two cases or subjects in one sweep must not share a name. */
function distinct<T extends { name: string }>(entries: T[], pathOf: (entry: T) => string): T[] {
  const byName = new Map<string, T>();
  for (const entry of entries) {
    const existing = byName.get(entry.name);
    if (existing && pathOf(existing) !== pathOf(entry)) {
      const paths = [existing, entry].map((one) => displayPath(pathOf(one))).join(" and ");
      throw new UsageError(`${paths} are both named "${entry.name}". Rename one.`);
    }
    byName.set(entry.name, entry);
  }
  return [...byName.values()];
}

/** Throws if any definition is broken: skipping it would report success for something that never ran. */
function everyName(catalog: Catalog, kind: "case" | "subject"): string[] {
  const broken = catalog.broken.filter((entry) => entry.kind === kind);
  if (broken.length > 0) throw new UsageError(broken.map(({ message }) => message).join("\n"));
  return catalog[`${kind}s`].map(({ name }) => name);
}

function selectCases(catalog: Catalog, flags: SelectionFlags): Case[] {
  if (flags.case && flags.allCases) throw new UsageError("give --case or --all-cases, not both.");
  const type = flags.type === undefined ? undefined : oneOf("type", flags.type, ["performance", "correctness"]);
  if (!flags.case && !flags.allCases && !type) {
    throw new UsageError('name a case, as in --case ndjson_throughput. "harness list cases" shows them all.');
  }
  const caseNames = flags.case ? namesIn("--case", flags.case) : everyName(catalog, "case");
  const cases = caseNames.map((name) => findCase(catalog, name)).filter((one) => !type || one.type === type);
  if (cases.length === 0) throw new UsageError(`none of these is a ${type} case. Leave out --type.`);
  return cases;
}

function selectPairs(catalog: Catalog, flags: SelectionFlags): Pair[] {
  if (flags.subject && flags.allSubjects) throw new UsageError("give --subject or --all-subjects, not both.");
  const cases = selectCases(catalog, flags);
  const named = flags.allSubjects
    ? everyName(catalog, "subject")
    : flags.subject && namesIn("--subject", flags.subject);
  const subjectsOf = (names: string[]) =>
    distinct(
      names.map((name) => findSubject(catalog, name)),
      ({ dir }) => dir,
    );
  const chosen = named && subjectsOf(named);
  return distinct(cases, ({ file }) => file).flatMap((testCase) => {
    const subjects = chosen ?? located(`${displayPath(testCase.file)}: subjects`, () => subjectsOf(testCase.subjects));
    return subjects.map((subject) => ({ case: testCase, subject }));
  });
}

export function sampleFrom(files: string[] = []): { sample: Sample | undefined; warnings: string[] } {
  const sample = readFlag("--sample", files.at(-1), readSample);
  const second = `only the last --sample is read, ${files.at(-1)}. To send several files, join them: cat A B | harness ... --sample -`;
  return { sample, warnings: [...(files.length > 1 ? [second] : []), ...(sample?.warnings ?? [])] };
}

function parseVersions(typed: string): string[] {
  const versions = typed.split(",").map((version) => parseWord(version.trim()));
  const twice = versions.find((version, index) => versions.indexOf(version) < index);
  if (twice) throw new UsageError(`${twice} is named twice.`);
  return versions;
}

/** The pairs that the flags name, and the options that shape their configs. */
export function select(catalog: Catalog, flags: SelectionFlags, variant = DEFAULT_VARIANT) {
  const pairs = selectPairs(catalog, flags);
  const cases = pairs.map((pair) => pair.case);
  const { sample, warnings } = sampleFrom(flags.sample);
  const options: PlanOptions = {
    settings: parseSettings(flags.set ?? [], cases),
    sample,
    subjectVersions: readFlag("--subject-version", flags.subjectVersion, parseVersions),
    variant: readFlag("--config", flags.config, (file) => ({ name: variant, templateFile: resolve(file) })),
  };
  return { pairs, options, warnings: [...warnings, ...ignoredInput(pairs, options.settings ?? {}, flags)] };
}
