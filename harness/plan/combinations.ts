import { located } from "../../containers/common/units.ts";
import { expandSinks, sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Case } from "../catalog/case-schema.ts";
import {
  type Axes,
  FILE_PARAMETERS,
  isLoadParameter,
  LOAD_DEFAULTS,
  parseValues,
  TUNING_PARAMETERS,
  type Value,
} from "../catalog/parameters.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import { suggest } from "../catalog/suggest.ts";
import { UsageError } from "../errors.ts";
import type { Params } from "../results/schema.ts";
import { type Choice, covers } from "./support.ts";

function parametersOf({ params, source, sink, extraSinks = {} }: Case): string[] {
  const sinks = [...expandSinks(sink), ...Object.values(extraSinks)];
  const { transport, lanesAreContainers } = sourceTraits(source);
  return [
    ...Object.keys(params),
    ...sinks.flatMap((name) => Object.keys(sinkTraits(name).destination?.parameters ?? {})),
    ...TUNING_PARAMETERS,
    ...FILE_PARAMETERS.filter((name) => (name === "logFormat" ? lanesAreContainers : transport === "files")),
  ];
}

/** Reads `--set` flags. A parameter must shape the load, or be listed by one of the cases. */
export function parseSettings(flags: string[], cases: Case[]): Axes {
  const listed = cases.flatMap(parametersOf);
  return readSettings(flags, [...new Set([...listed, ...Object.keys(LOAD_DEFAULTS)])]);
}

export function readSettings(flags: string[], known: string[]): Axes {
  const axes = new Map<string, Value[]>();
  for (const flag of flags) {
    located(`--set ${flag}`, () => {
      const [, name, text] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(flag) ?? [];
      if (name === undefined || text === undefined) {
        throw new UsageError("expected NAME=VALUES, such as parallel=1,4 or parallel=1..8.");
      }
      const values = parseValues(name, text);
      if (!known.includes(name)) throw new UsageError(`unknown parameter "${name}". ${suggest(name, known)}`);
      axes.set(name, [...new Set([...(axes.get(name) ?? []), ...values])]);
    });
  }
  return Object.fromEntries(axes);
}

export function axesOf(testCase: Case, subject: Subject, settings: Axes, { job, chosenBy }: Choice): Axes {
  const taken = (name: string) => parametersOf(testCase).includes(name) || isLoadParameter(name);
  const ignored = (name: string) => subject.ignores.some((entry) => entry.parameter === name && covers(entry, job));
  const chosen = Object.fromEntries(Object.entries(chosenBy).map(([name, value]) => [name, [value]]));
  const axes = Object.entries({ ...testCase.params, ...settings, ...chosen });
  return Object.fromEntries(axes.filter(([name]) => taken(name) && !ignored(name)));
}

export function countCombinations(axes: Axes): number {
  return Object.values(axes).reduce((product, values) => product * values.length, 1);
}

/** A default that the case does not list is left out, so that spelling it out names the same row. */
export function combinations(testCase: Case, axes: Axes): Params[] {
  const implied = (name: string, value: Value) =>
    !Object.hasOwn(testCase.params, name) && LOAD_DEFAULTS[name] === value;
  return Object.entries(axes).reduce<Params[]>(
    (rows, [name, values]) =>
      rows.flatMap((row) => values.map((value) => (implied(name, value) ? row : { ...row, [name]: value }))),
    [{}],
  );
}
