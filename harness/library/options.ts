// An option is a flag in camel case. These give it the value that the command would get for that flag.
import type { Parser } from "../../containers/common/units.ts";
import { UsageError } from "../errors.ts";

type Reader<Value> = (given: unknown, flag: string) => Value | undefined;

/** A reader for every flag, so that a flag without an option is a type error. */
export type Readers<Flags> = { [Name in keyof Required<Flags>]: Reader<Flags[Name]> };

/** `{ parallel: [1, 4] }` is `parallel=1,4`. */
function valuesOf(given: unknown): string[] {
  if (Array.isArray(given)) return given.map(String);
  if (typeof given !== "object" || given === null) return [String(given)];
  return Object.entries(given).map(([name, value]) => `${name}=${value}`);
}

/** A flag that may be repeated. */
export const list: Reader<string[]> = (given) => (valuesOf(given).length > 0 ? valuesOf(given) : undefined);

/** A flag with one value. As on the command line, the last one counts. */
export const text: Reader<string> = (given) => valuesOf(given).at(-1);

/** A flag without a value. */
export const boolean: Reader<boolean> = (given, flag) => {
  if (typeof given === "boolean") return given || undefined;
  throw new UsageError(`option '${flag}' takes true or false, not ${JSON.stringify(given)}.`);
};

/** A flag with one value, which `parse` checks. */
export function parsed<Value>(parse: Parser<Value>): Reader<Value> {
  return (given, flag) => {
    const typed = text(given, flag);
    try {
      return typed === undefined ? undefined : parse(typed);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      throw new UsageError(`option '${flag}' argument '${typed}' is invalid. ${error.message}`);
    }
  };
}

/** `error503` is `--error-503`, and `maxP99` is `--max-p99`. */
const flagOf = (name: string) => `--${name.replace(/[A-Z]|(?<=[a-z])\d/g, "-$&").toLowerCase()}`;

export function flagsFrom<Flags>(readers: Readers<Flags>, options: object): Partial<Flags> {
  const known = new Map<string, Reader<unknown>>(Object.entries(readers));
  const flags = Object.entries(options).flatMap(([name, given]) => {
    const read = known.get(name);
    if (!read) throw new UsageError(`there is no option "${name}". There are ${[...known.keys()].join(", ")}.`);
    const value = given === undefined ? undefined : read(given, flagOf(name));
    return value === undefined ? [] : [[name, value]];
  });
  return Object.fromEntries(flags);
}
