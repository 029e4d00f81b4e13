import { UsageError } from "../../errors.ts";
import type { Reading } from "../config.ts";

/** `<name argument>`, with all up to its end. */
export interface Directive {
  name: string;
  argument: string;
  values: Map<string, string>;
  inner: Directive[];
  file: string;
  /** The lines of its two tags, from 0. */
  start: number;
  end: number;
}

/** `#{ENV['NAME']}` and `#{ENV.fetch('NAME')}`, each with or without a default. Other Ruby is left as it is. */
const VARIABLE =
  /#\{ENV(?:\[|\.fetch\()['"](?<name>\w+)['"][\])]?(?:\s*(?:\|\||,)\s*['"]?(?<fallback>[^'")}]*)['"]?\)?)?\s*\}/g;
const MOST_DEPTH = 20;
const MOST_DIRECTIVES = 5000;

/** All directives inside these, at any depth. */
export const flattened = (directives: Directive[]): Directive[] =>
  directives.flatMap((each) => [each, ...flattened(each.inner)]);

export function directivesOf({ mains, files, variables }: Reading): Directive[] {
  let count = 0;
  function read(file: string, text: string): Directive[] {
    const root: Directive = { name: "", argument: "", values: new Map(), inner: [], file, start: 0, end: 0 };
    const open = [root];
    const lines = text.split("\n");
    for (let at = 0; at < lines.length; at++) {
      const line = (lines[at] as string).trim();
      const [current, where] = [open.at(-1) as Directive, files.describe(file, at + 1)];
      const [, closes, name, argument = ""] = /^<(\/?)(\w+)\s*(.*?)>\s*(?:#.*)?$/.exec(line) ?? [];
      if (name && closes) {
        if (current.name !== name) throw new UsageError(`${where}: </${name}> closes no <${name}>.`);
        (open.pop() as Directive).end = at;
      } else if (name) {
        if (open.length > MOST_DEPTH || ++count > MOST_DIRECTIVES)
          throw new UsageError(
            `${where}: directives are limited to ${MOST_DIRECTIVES}, and to ${MOST_DEPTH} inside each other.`,
          );
        const directive = { ...root, name, argument, values: new Map(), inner: [], start: at };
        current.inner.push(directive);
        open.push(directive);
      } else if (line !== "" && !line.startsWith("#")) {
        let [, key = "", value = ""] = /^(\S+)\s*(.*)$/.exec(line) ?? [];
        while (value.startsWith("[") && !value.includes("]") && at + 1 < lines.length) value += lines[++at]?.trim();
        value = /^(["'])(.*)\1\s*(?:#.*)?$/.exec(value)?.[2] ?? value.replace(/\s+#(?!\{).*/, "");
        value = variables.fill(value, key, VARIABLE);
        if (key === "@include") current.inner.push(...files.include(value, where, read));
        else if (!/^(use_default|use_nil)$|#\{/.test(value)) current.values.set(key, value);
      }
    }
    if (open.length > 1)
      throw new UsageError(`${files.describe(file, (open[1]?.start ?? 0) + 1)}: <${open[1]?.name}> is never closed.`);
    return root.inner;
  }
  return files.include(mains[0], "the command", read);
}
