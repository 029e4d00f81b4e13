import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { readText } from "../catalog/text-file.ts";
import { UsageError } from "../errors.ts";

const MAX_CONFIG_BYTES = 2 ** 22;
const MOST_FILES = 200;
/** Files that a config reads. Logs and state are not among them, so they are never copied. */
const INCLUDED =
  /(?<![\w:/.-])(?:[\w./*-]*\/)?[\w.*-]+\.(?:conf|cfg|ini|ya?ml|toml|json|lua|vrl|tql|alloy|rb|js|mjs|py|star|pem|crt|key|csv)(?![\w.-])/g;
const ABSOLUTE_PATH = /(?<![\w:/.<\\)\]}-])(?:\/[\w.*@+-]+)+\/?/g;
const NAMES_A_FOLDER = /dir|folder|storage[._]path|_path\b/i;
const SYSTEM = /^\/(proc|sys|dev|usr|bin|sbin|lib|lib64|nix|etc|weir)(\/|$)/;

/** A config with the files that it includes. */
export interface ConfigFiles {
  path: string;
  text: string;
  /** The whole text of each, by its path. */
  texts: Record<string, string>;
  /** The text of all of them, without whole-line comments. */
  allText: string;
}

/** The files that a path matches. Only its last part is a pattern, so that no config makes Weir walk a whole disk. */
function matching(path: string): string[] {
  if (!basename(path).includes("*")) return existsSync(path) ? [path] : [];
  return globSync(basename(path), { cwd: dirname(path), absolute: true, dot: true, expandDirectories: false }).sort();
}

const withoutComments = (text: string) => text.replace(/^[ \t]*(#|\/\/).*$/gm, "");

export function readConfig(file: string): ConfigFiles {
  const path = resolve(file);
  const text = readText(path, MAX_CONFIG_BYTES);
  const texts = new Map([[path, text]]);
  for (const [from, fileText] of texts) {
    const named = withoutComments(fileText).match(INCLUDED) ?? [];
    const found = named.flatMap((name) =>
      [dirname(from), dirname(path)].flatMap((base) => matching(resolve(base, name))),
    );
    for (const each of found.filter((other) => !texts.has(other) && !other.startsWith("/var/log/"))) {
      if (texts.size === MOST_FILES)
        throw new UsageError(`${file} includes more than the limit of ${MOST_FILES} files.`);
      try {
        texts.set(each, readText(each, MAX_CONFIG_BYTES));
      } catch {
        // It is too large or no text, and so no part of a config. If the shipper needs it, it says so.
      }
    }
  }
  return { path, text, texts: Object.fromEntries(texts), allText: [...texts.values()].map(withoutComments).join("\n") };
}

/** The folders in which the config may keep its state. */
export function foldersIn(text: string): string[] {
  const folders = text.split("\n").flatMap((line) =>
    (line.match(ABSOLUTE_PATH) ?? []).map((path) => {
      const isFolder = path.endsWith("/") || (NAMES_A_FOLDER.test(line.replace(path, "")) && !/\.\w+$/.test(path));
      return resolve(isFolder ? path : dirname(path));
    }),
  );
  return [...new Set(folders)].filter((folder) => folder !== "/" && !folder.includes("*") && !SYSTEM.test(folder));
}
