import { located, type Parser } from "../../containers/common/units.ts";
import { suggest } from "../catalog/suggest.ts";
import { UsageError } from "../errors.ts";

export function readFlag<T>(flag: string, typed: string | undefined, parse: Parser<T>): T | undefined {
  return typed === undefined ? undefined : located(flag, () => parse(typed));
}

export function oneOf<const Word extends string>(what: string, typed: string, words: readonly Word[]): Word {
  const word = words.find((known) => known === typed);
  if (word === undefined) throw new UsageError(`unknown ${what} "${typed}". ${suggest(typed, words)}`);
  return word;
}
