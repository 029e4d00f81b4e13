import { parseDocument } from "yaml";
import type { Texts } from "../files.ts";
import { setInYaml } from "../yaml.ts";
import { isYaml, type Section } from "./sections.ts";

/** A value of null removes its key. */
export type Values = Record<string, string | null>;

export interface Edit {
  section: Section;
  /** Null removes the section. */
  values: Values | null;
  /** Its other keys go. */
  replacesAll?: boolean;
}

const USUAL_MARGIN = "    ";

const marginIn = (text: string) =>
  /^\s*\[\w+\][ \t]*\n(?:[ \t]*(?:#.*)?\n)*([ \t]+)\S/m.exec(text)?.[1] ?? USUAL_MARGIN;

/** A line like `model`: with its margin, its column of values, and its way with capitals. */
function lineLike(model: string, key: string, value: string): string {
  const [, margin = USUAL_MARGIN, name = "", gap = " "] = /^(\s+)(\S+)(\s+)/.exec(model) ?? [];
  const spelt =
    /^[A-Z]/.test(name) && !key.includes(".") ? key.replace(/^db$|^.|_./g, (start) => start.toUpperCase()) : key;
  return `${margin}${spelt.padEnd(gap.length > 1 ? name.length + gap.length - 1 : 0)} ${value}`;
}

/** Line by line, so that the numbers in the shipper's messages stay near the user's own. */
function editClassic(text: string, edits: Edit[]): string {
  const original = text.split("\n");
  const lines = [...original];
  for (const { section, values, replacesAll } of edits) {
    const own = section.entries.map(({ key, line = 0 }) => ({ key, line }));
    const isGone = (key: string) => values === null || replacesAll || values[key] === null;
    for (const { line } of own.filter(({ key }) => isGone(key))) lines[line] = "";
    if (values === null) lines[section.at as number] = "";
    for (const [key, value] of Object.entries(values ?? {})) {
      if (value === null) continue;
      const old = replacesAll ? undefined : own.findLast((entry) => entry.key === key);
      if (old) lines[old.line] = (original[old.line] as string).replace(/^(\s*\S+\s*).*/, (_, start) => start + value);
      else
        lines[own.at(-1)?.line ?? (section.at as number)] +=
          `\n${lineLike(original[own[0]?.line ?? -1] ?? `${marginIn(text)}a b`, key, value)}`;
    }
  }
  return lines.join("\n");
}

function editYaml(text: string, edits: Edit[]): string {
  const document = parseDocument(text, { merge: true, uniqueKeys: false });
  // From the last, as a section that goes moves those after it.
  for (const { section, values, replacesAll } of edits.toSorted(
    (a, b) => Number((b.section.at as unknown[])[2] ?? -1) - Number((a.section.at as unknown[])[2] ?? -1),
  )) {
    const kept = Object.entries(replacesAll ? {} : (section.data ?? {})).filter(
      ([key]) => !Object.hasOwn(values ?? {}, key.toLowerCase()),
    );
    const given = Object.entries(values ?? {}).filter(([, value]) => value !== null);
    if (values === null) document.deleteIn(section.at as unknown[]);
    else document.setIn(section.at as unknown[], Object.fromEntries([...kept, ...given]));
  }
  return document.toString({ lineWidth: 0 });
}

/** For Weir's copy: the files that the edits change. */
export function withEdits(texts: Texts, edits: Edit[]): Texts {
  const files = [...new Set(edits.map(({ section }) => section.file))];
  const edit = (file: string) =>
    (isYaml(file) ? editYaml : editClassic)(
      texts[file] as string,
      edits.filter(({ section }) => section.file === file),
    );
  return Object.fromEntries(files.map((file) => [file, edit(file)]));
}

/** For a patch: the section's file with one key set, and its comments and layout kept. */
export function withSetting(texts: Texts, section: Section, key: string, value: string): Texts {
  const { file, at } = section;
  if (typeof at === "number") return withEdits(texts, [{ section, values: { [key]: value } }]);
  return { [file]: setInYaml(texts[file] as string, [...at, key], /^\d+$/.test(value) ? Number(value) : value) };
}

/** A file in the classic syntax, with one more section at its end. */
export function withSection(text: string, kind: string, values: Record<string, string>): string {
  const lines = Object.entries(values).map(([key, value]) => `${marginIn(text)}${key} ${value}\n`);
  return `${text.replace(/\n?$/, "\n")}\n[${kind.toUpperCase()}]\n${lines.join("")}`;
}
