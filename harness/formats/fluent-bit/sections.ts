// Fluent Bit's two syntaxes, read into the same sections.
import { UsageError } from "../../errors.ts";
import type { Reading } from "../config.ts";
import { isTable, type Table, tableOf, textAt, textsAt } from "../values.ts";
import { yamlData } from "../yaml.ts";

export interface Section {
  /** `service`, `input`, `filter`, `output` or another, in lower case. */
  kind: string;
  file: string;
  /** With keys in lower case, and variables filled in. `line` counts from 0, and is unset in YAML. */
  entries: { key: string; value: string; line?: number }[];
  /** In the classic syntax, the line of its header. In YAML, the path to it. */
  at: number | (string | number)[];
  /** In YAML, all that it holds. */
  data?: Table;
}

const VARIABLE = /\$\{(?<name>[\w.-]+)(?::-(?<fallback>[^}]*))?\}/g;
const MOST_SECTIONS = 2000;

export const isYaml = (path: string) => /\.ya?ml$/.test(path);

export const settingOf = ({ entries }: Section, key: string) => entries.findLast((entry) => entry.key === key)?.value;
export const pluginOf = (section: Section) => settingOf(section, "name")?.toLowerCase() ?? "";

export function sectionsOf({ mains, files, variables }: Reading): Section[] {
  const own = new Map<string, string>();
  const fill = (value: string, key: string) =>
    variables.fill(
      value.replace(VARIABLE, (all, name) => own.get(name) ?? all),
      key,
      VARIABLE,
    );

  function readClassic(file: string, text: string): Section[] {
    const sections: Section[] = [];
    let current: Section | undefined;
    for (const [line, typed] of text.split("\n").entries()) {
      const [, word = "", value = ""] = /^(\S*)\s*(.*)$/s.exec(typed.trim()) ?? [];
      const [key, where] = [word.toLowerCase(), () => files.describe(file, line + 1)];
      if (key === "" || key.startsWith("#")) continue;
      if (key === "@include") sections.push(...files.include(fill(value, "file"), where(), read));
      else if (key === "@set") own.set(value.split("=")[0]?.trim() ?? "", value.replace(/^[^=]*=/, "").trim());
      else if (key.startsWith("[")) {
        if (!key.includes("]")) throw new UsageError(`${where()}: a section's name has to end with "]".`);
        current = { kind: key.slice(1, key.indexOf("]")), file, entries: [], at: line };
        if (sections.push(current) > MOST_SECTIONS)
          throw new UsageError(`${where()}: more sections than the limit of ${MOST_SECTIONS}.`);
      } else if (current) current.entries.push({ key, value, line });
      else throw new UsageError(`${where()}: a setting stands before any section, such as [INPUT].`);
    }
    return sections;
  }

  function readYaml(file: string, text: string): Section[] {
    const root = tableOf(yamlData(files.describe(file), text));
    for (const name of Object.keys(tableOf(root.env))) own.set(name, textAt(root.env, name) ?? "");
    const sectionAt = (kind: string, data: unknown, at: Section["at"]): Section[] => {
      if (!isTable(data)) return [];
      const snakeCase = (key: string) => key.replace(/(?<=^[a-z.]\w*[a-z])[A-Z]/g, "_$&").toLowerCase();
      const entries = Object.keys(data).flatMap((key) =>
        textsAt(data, key).map((value) => ({ key: snakeCase(key), value })),
      );
      return [{ kind, file, entries, at, data }];
    };
    const listed = ["input", "filter", "output"].flatMap((kind) =>
      [tableOf(root.pipeline)[`${kind}s`]]
        .flat()
        .flatMap((data, index) => sectionAt(kind, data, ["pipeline", `${kind}s`, index])),
    );
    const included = textsAt(root, "includes").flatMap((name) =>
      files.include(fill(name, "file"), files.describe(file), read),
    );
    return [...included, ...sectionAt("service", root.service, ["service"]), ...listed];
  }

  const read = (file: string, text: string) => (isYaml(file) ? readYaml : readClassic)(file, text);
  // A @SET counts wherever it stands, so values are filled in last.
  return files.include(mains[0], "the command", read).map((section) => ({
    ...section,
    entries: section.entries.map((entry) => ({ ...entry, value: fill(entry.value, entry.key) })),
  }));
}
