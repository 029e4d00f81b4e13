import { type Document, isAlias, isMap, isScalar, isSeq, type Node, type Pair, stringify, type YAMLMap } from "yaml";
import { composeAll } from "../catalog/yaml-file.ts";
import { messageOf, UsageError } from "../errors.ts";
import { CannotPatch } from "./config.ts";
import { isTable, nested } from "./values.ts";

const MOST_ALIASES = 1000;

export function dataOf(name: string, document: Document): unknown {
  try {
    return document.toJS({ maxAliasCount: MOST_ALIASES });
  } catch (error) {
    throw new UsageError(`${name}: ${messageOf(error)}.`);
  }
}

/** The first document's data. `name` is for messages. */
export function yamlData(name: string, text: string): unknown {
  const [document] = composeAll(name, text);
  return document && dataOf(name, document);
}

const lineStart = (text: string, at: number) => text.lastIndexOf("\n", at - 1) + 1;
const columnOf = (text: string, node: unknown) => {
  const [start] = (node as Node).range ?? [0];
  return start - lineStart(text, start);
};

/** The end of a value's last character, before any comment or line end. */
export function endOf(text: string, node: unknown): number {
  const last = (isMap(node) || isSeq(node)) && !node.flow ? node.items.at(-1) : undefined;
  if (last) return endOf(text, isMap(node) ? ((last as Pair).value ?? (last as Pair).key) : last);
  return text.slice(0, (node as Node).range?.[1]).trimEnd().length;
}

const inOneLine = (value: unknown, isJson: boolean) =>
  isJson
    ? JSON.stringify(value)
    : stringify(value, { collectionStyle: "flow", flowCollectionPadding: false, lineWidth: 0 }).trimEnd();

function linesOf(value: unknown, column: number, step: number): string {
  const lines = stringify(value, { indent: step, lineWidth: 0 }).trimEnd().split("\n");
  return lines.map((line) => `\n${" ".repeat(column)}${line}`).join("");
}

function addTo(text: string, map: YAMLMap, value: unknown, step: number): string {
  const end = endOf(text, map);
  if (map.flow) {
    const before = text.slice(0, end - 1).trimEnd();
    const comma = map.items.length > 0 && !before.endsWith(",") ? ", " : "";
    return before + comma + JSON.stringify(value).slice(1, -1) + text.slice(before.length);
  }
  const lineEnd = `${text}\n`.indexOf("\n", end);
  return text.slice(0, lineEnd) + linesOf(value, columnOf(text, map.items[0]?.key), step) + text.slice(lineEnd);
}

function replaceValue(text: string, map: YAMLMap, { key, value: old }: Pair, value: unknown, step: number): string {
  const colon = text.indexOf(":", (key as Node).range?.[1]) + 1;
  const end = Math.max(colon, old ? endOf(text, old) : 0);
  if (map.flow || !isTable(value)) {
    const gap = /^[ \t]+(?=[^\s#])/.exec(text.slice(colon))?.[0] ?? " ";
    return text.slice(0, colon) + gap + inOneLine(value, map.flow === true) + text.slice(end);
  }
  const lineEnd = `${text}\n`.indexOf("\n", end);
  return (
    text.slice(0, colon) +
    text.slice(end, lineEnd) +
    linesOf(value, columnOf(text, key) + step, step) +
    text.slice(lineEnd)
  );
}

/** The text with one value set. Every other line stays as it is. Keys are matched in any case. */
export function setInYaml(text: string, path: (string | number)[], value: unknown): string {
  let node: unknown = composeAll("the config", text)[0]?.contents;
  let step = 2;
  for (const [index, key] of path.entries()) {
    if (isSeq(node) && typeof key === "number") {
      node = node.items[key];
      continue;
    }
    if (!isMap(node)) break;
    const rest = path.slice(index + 1) as string[];
    const pair = node.items.find(
      (item) => isScalar(item.key) && `${item.key.value}`.toLowerCase() === `${key}`.toLowerCase(),
    );
    // A key that is added beside `<<` would replace all that the merge gives under it.
    const isMerged =
      rest.length > 0 &&
      node.items.some((item) => isAlias(item.value) && isScalar(item.key) && item.key.source === "<<");
    if (!pair && isMerged) break;
    if (!pair) return addTo(text, node, nested([`${key}`, ...rest], value), step);
    const inner = pair.value;
    const isEmpty =
      inner === null || (isScalar(inner) && inner.value === null) || (isMap(inner) && inner.items.length === 0);
    if (rest.length === 0 || isEmpty) return replaceValue(text, node, pair, nested(rest, value), step);
    if (isMap(inner) && !inner.flow) step = columnOf(text, inner.items[0]?.key) - columnOf(text, pair.key);
    node = inner;
  }
  throw new CannotPatch();
}
