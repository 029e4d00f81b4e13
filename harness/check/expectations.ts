// `--expect`: what a config has to do with the lines of a sample.
import { z } from "zod";
import { oneOrMore, text } from "../catalog/fields.ts";
import { suggest } from "../catalog/suggest.ts";
import { displayPath } from "../catalog/text-file.ts";
import { readYaml } from "../catalog/yaml-file.ts";
import { UsageError } from "../errors.ts";
import { plural } from "../results/format.ts";
import type { LineFate, Traced } from "./survey/lines.ts";
import type { UserConfig } from "./target.ts";

function regexOf(pattern: string): RegExp | undefined {
  try {
    return new RegExp(pattern, "m");
  } catch {
    return undefined;
  }
}

const patterns = oneOrMore(text.refine((pattern) => pattern !== "", "an empty pattern would match every line."));

const expectSchema = z
  .strictObject({
    /** Only the lines that are sent to this input count. */
    input: text.optional(),
    /** Each line that matches one of these reaches no output. */
    dropped: patterns.default([]),
    /** Each line that matches one of these reaches that output. */
    arrive: z.record(z.string(), patterns).default({}),
    /** Nothing that any output stores matches one of these. */
    never: oneOrMore(text.refine(regexOf, "this is no regular expression.")).default([]),
  })
  .refine(
    ({ dropped, arrive, never }) => [dropped, Object.keys(arrive), never].flat().length > 0,
    'it expects nothing. Give "dropped", "arrive" or "never".',
  );

export type Expectations = z.output<typeof expectSchema>;

/** A line may be pasted as it is. */
const matches = (pattern: string, line: string) => line.includes(pattern) || (regexOf(pattern)?.test(line) ?? false);

const namesOf = ({ name, label }: { name: string; label?: string | undefined }) => [name, label ?? name];

/** An expectation that no line could break is a mistake. */
export function readExpectations(file: string, lines: string[], { layout: { config } }: UserConfig): Expectations {
  const expected = readYaml(file, expectSchema);
  const refuse = (why: string) => new UsageError(`${displayPath(file)}: ${why}`);
  const unmatched = [expected.dropped, ...Object.values(expected.arrive)]
    .flat()
    .find((pattern) => !lines.some((line) => matches(pattern, line)));
  if (unmatched !== undefined) throw refuse(`no line of the sample matches "${unmatched}".`);
  const [inputs, outputs] = [config.inputs.map(({ name }) => name), config.outputs.flatMap(namesOf)];
  if (expected.input !== undefined && !inputs.includes(expected.input))
    throw refuse(`unknown input "${expected.input}". ${suggest(expected.input, inputs)}`);
  const unknown = Object.keys(expected.arrive).find((name) => !outputs.includes(name));
  if (unknown !== undefined) throw refuse(`unknown output "${unknown}". ${suggest(unknown, [...new Set(outputs)])}`);
  return expected;
}

/** A sentence for each expectation that is not met. None quotes what `never` found. */
export function unmetBy(
  expected: Expectations,
  { fates, stored }: Traced,
  { inputs, outputs, layout }: UserConfig,
): string[] {
  const counted = inputs.filter(({ parts }) => expected.input === undefined || parts.includes(expected.input));
  const matching = (pattern: string) =>
    fates.filter(({ input, before }) => counted.some(({ name }) => name === input) && matches(pattern, before));
  const sentence = (pattern: string, wrong: LineFate[], what: string) =>
    wrong[0]
      ? [
          `${plural(wrong.length, "line")} with "${pattern}" ${what}, such as this one from ${wrong[0].input}: ${wrong[0].before}`,
        ]
      : [];
  if (counted.length === 0) return ["No input that the expectations are for could be fed."];
  return [
    ...expected.dropped.flatMap((pattern) =>
      sentence(
        pattern,
        matching(pattern).filter(({ arrivals }) => arrivals.length > 0),
        "reached an output",
      ),
    ),
    ...Object.entries(expected.arrive).flatMap(([typed, own]) => {
      const parts = layout.config.outputs.filter((output) => namesOf(output).includes(typed)).map(({ name }) => name);
      const served = outputs.filter((output) => output.parts.some((part) => parts.includes(part)));
      const isThere = ({ arrivals }: LineFate) =>
        arrivals.some(({ output }) => served.some(({ name }) => name === output));
      // With several inputs, one that takes the line there is enough.
      const missing = (all: LineFate[]) =>
        all.filter(({ before }) => !all.some((each) => each.before === before && isThere(each)));
      return own.flatMap((pattern) => sentence(pattern, missing(matching(pattern)), `did not reach ${typed}`));
    }),
    ...expected.never.flatMap((pattern) => {
      const found = stored.filter((record) => regexOf(pattern)?.test(record.text));
      const where = [...new Set(found.map(({ output }) => output))].join(" and ");
      return found.length > 0 ? [`The pattern "${pattern}" is in ${plural(found.length, "record")} of ${where}.`] : [];
    }),
  ];
}
