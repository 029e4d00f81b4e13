// The objects of Kubernetes manifests, and the files that they hold.
import { type Document, isMap, isNode, isScalar, type Node, Scalar } from "yaml";
import { composeAll } from "../catalog/yaml-file.ts";
import type { Origin } from "../formats/files.ts";
import { tableOf, textAt, valueAt } from "../formats/values.ts";
import { dataOf, endOf } from "../formats/yaml.ts";
import type { NamedFile } from "./stores.ts";

export interface KubernetesObject {
  kind: string;
  name: string;
  data: unknown;
  /** The text at this path, and where it stands in the manifest. A table is given as YAML. */
  fileAt(...path: string[]): NamedFile | undefined;
}

export const isManifest = (text: string) =>
  [/^[ {]*"?apiVersion"?:/m, /^[ {]*"?kind"?:|,\s*"kind":/m].every((pattern) => pattern.test(text));

/** Whole lines of the manifest, each of which has a margin before the file's own line. */
function asLines(whole: string, start: number, end: number): { text: string; embedded: Origin["embedded"] } {
  const lines = whole.slice(start, end).split("\n");
  const margins = lines.filter((line) => /^\s*[^\s#]/.test(line)).map((line) => line.search(/\S/));
  const margin = " ".repeat(margins.reduce((a, b) => Math.min(a, b), margins[0] ?? 0));
  const bare = (line: string) => (line.startsWith(margin) ? line.slice(margin.length) : line.trimStart());
  const stored = new Map(lines.map((line) => [bare(line), line]));
  const write = (text: string) =>
    text
      .trimEnd()
      .split("\n")
      .map((line) => stored.get(line) ?? (line && margin + line))
      .join("\n");
  return { text: `${lines.map(bare).join("\n")}\n`, embedded: { start, end, write } };
}

function embeddedIn(whole: string, node: Node): { text: string; embedded: Origin["embedded"] } {
  const [start = 0, end] = [node.range?.[0], endOf(whole, node)];
  if (isMap(node) && !node.flow) return asLines(whole, whole.lastIndexOf("\n", start) + 1, end);
  if (!isScalar(node)) return { text: whole.slice(start, end), embedded: { start, end, write: (text) => text } };
  const text = `${node.value}`;
  if (node.type === Scalar.BLOCK_LITERAL && text.trim() !== "")
    return { ...asLines(whole, whole.indexOf("\n", start) + 1, end), text };
  return { text, embedded: { start, end, write: JSON.stringify } };
}

function objectsAt(
  title: string,
  origin: Origin,
  document: Document,
  data: unknown,
  at: unknown[],
): KubernetesObject[] {
  const [kind = "", name = ""] = [textAt(data, "kind"), textAt(data, "metadata", "name")];
  const items = valueAt(data, "items");
  if (kind.endsWith("List") && Array.isArray(items))
    return items.flatMap((item, index) => objectsAt(title, origin, document, item, [...at, "items", index]));
  const fileAt = (...path: string[]) => {
    const [node, value] = [document.getIn([...at, ...path], true), valueAt(data, ...path)];
    const fileTitle = `${title} (${kind} ${name}, ${path.at(-1)})`;
    if (!isScalar(node) && !isMap(node))
      return typeof value === "string" ? { text: value, title: fileTitle } : undefined;
    const { text, embedded } = embeddedIn(origin.whole, node);
    return { text, title: fileTitle, origin: { ...origin, embedded } };
  };
  return kind ? [{ kind, name, data, fileAt }] : [];
}

/** `title` is for messages. */
export function objectsOf(title: string, origin: Origin): KubernetesObject[] {
  return composeAll(title, origin.whole)
    .filter((document) => isNode(document.contents))
    .flatMap((document) => objectsAt(title, origin, document, dataOf(title, document), []));
}

/** The entries of a ConfigMap or a Secret, by their keys. One that is no text is a placeholder, and is left out. */
export function entriesOf(object: KubernetesObject | undefined): Map<string, NamedFile> {
  const textsUnder = (field: string) =>
    Object.entries(tableOf(valueAt(object?.data, field))).flatMap(([key, value]) => {
      const file = typeof value === "string" ? object?.fileAt(field, key) : undefined;
      return file ? [[key, file] as const] : [];
    });
  if (object?.kind !== "Secret") return new Map(textsUnder("data"));
  const decoded = textsUnder("data").map(
    ([key, { text, title }]) => [key, { title, text: Buffer.from(text, "base64").toString() }] as const,
  );
  return new Map([...decoded, ...textsUnder("stringData")]);
}
