import { isDeepStrictEqual } from "node:util";
import { parse, stringify, TomlError } from "smol-toml";
import { UsageError } from "../errors.ts";
import { CannotPatch } from "./config.ts";
import type { Setting } from "./setting.ts";
import { isTable, nested, type Table, valueAt } from "./values.ts";

/** `name` is for messages. */
export function tomlData(name: string, text: string): Table {
  try {
    return parse(text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new UsageError(`${name}:${error.line}:${error.column}: ${error.message.split("\n")[0]}.`);
  }
}

/** A header, and the lines from it up to the next. Those before the first have an empty path. */
export interface TomlTable {
  path: string[];
  start: number;
  end: number;
}

const HEADER = /^\s*\[\[?\s*((?:[\w-]+|"[^"]*")(?:\s*\.\s*(?:[\w-]+|"[^"]*"))*)\s*\]\]?\s*(#.*)?$/;
const keysOf = (dotted: string) => Array.from(dotted.matchAll(/"([^"]*)"|[\w-]+/g), ([bare, quoted]) => quoted ?? bare);
const spelt = (keys: string[]) => keys.map((key) => (/^[\w-]+$/.test(key) ? key : JSON.stringify(key))).join(".");
export const beginsWith = (path: string[], start: string[]) => start.every((key, index) => path[index] === key);

export function tablesOf(lines: string[]): TomlTable[] {
  const tables: TomlTable[] = [{ path: [], start: -1, end: lines.length }];
  let isInString = false;
  for (const [at, line] of lines.entries()) {
    const header = isInString ? undefined : HEADER.exec(line)?.[1];
    if ((line.match(/"""|'''/g)?.length ?? 0) % 2 === 1) isInString = !isInString;
    if (header === undefined) continue;
    (tables.at(-1) as TomlTable).end = at;
    tables.push({ path: keysOf(header), start: at, end: lines.length });
  }
  return tables;
}

function edited(text: string, { path, value }: Setting): string {
  if (isTable(value)) return `${text.trimEnd()}\n\n${stringify(nested(path, value)).trimEnd()}\n`;
  const lines = text.split("\n");
  const [table] = tablesOf(lines)
    .filter((each) => beginsWith(path, each.path))
    .sort((a, b) => b.path.length - a.path.length) as [TomlTable];
  const keys = path.slice(table.path.length);
  const own = [...lines.entries()].slice(table.start + 1, table.end).filter(([, line]) => !/^\s*(#|$)/.test(line));
  const [at, old] =
    own.find(([, line]) => isDeepStrictEqual(keysOf(line.split("=")[0] ?? ""), keys) && line.includes("=")) ?? [];
  if (at !== undefined && old)
    return lines
      .with(
        at,
        old.replace(/(=\s*).*?(\s+#[^"]*)?$/, (_, sign, comment = "") => sign + JSON.stringify(value) + comment),
      )
      .join("\n");
  const margin = /^\s*/.exec(own[0]?.[1] ?? "")?.[0];
  return lines
    .toSpliced((own.at(-1)?.[0] ?? table.start) + 1, 0, `${margin}${spelt(keys)} = ${JSON.stringify(value)}`)
    .join("\n");
}

/** The text with one value set. Every other line stays as it is. `fill` makes a text with variables parse. */
export function setInToml(text: string, setting: Setting, fill: (text: string) => string): string {
  const result = edited(text, setting);
  try {
    if (
      JSON.stringify(valueAt(parse(fill(result), { integersAsBigInt: "asNeeded" }), ...setting.path)) ===
      JSON.stringify(setting.value)
    )
      return result;
  } catch {
    // The key is inside an inline table, or its value has several lines.
  }
  throw new CannotPatch();
}
