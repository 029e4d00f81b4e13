// What a config names in passing, whatever its syntax: scripts, tables, certificates and folders.
import { dirname, resolve } from "node:path";
import { UsageError } from "../errors.ts";
import type { Reading } from "./config.ts";

/** Logs, state and private keys are not among them, so they are never read. */
const FILE_NAME =
  /(?<![\w:/.*-])(?:[\w./*-]*\/)?[\w.*-]+\.(?:conf|cfg|ini|ya?ml|toml|json|lua|vrl|tql|alloy|rb|js|mjs|py|star|csv)(?![\w.-])/g;
const ABSOLUTE_PATH = /(?<![\w:/.<\\)\]}-])(?:\/[\w.*@+-]+)+\/?/g;
const NAMES_A_FOLDER = /dir|folder|storage[._]path|_path\b/i;
const SYSTEM = /^\/(proc|sys|dev|usr|bin|sbin|lib|lib64|nix|etc|weir)(\/|$)/;
const LONGEST_LINE = 2000;

export const withoutComments = (text: string) => text.replace(/^[ \t]*(#|\/\/).*$/gm, "");
const linesOf = (text: string) =>
  withoutComments(text)
    .split("\n")
    .filter((line) => line.length <= LONGEST_LINE);

/** Adds to the reading each file that its texts name and that is there. `skips` those that are an input's logs. */
export function readMentionedFiles({ mains, files }: Reading, skips: (path: string) => boolean = () => false): void {
  for (const [from, { text }] of files.used) {
    const names = linesOf(text).flatMap((line) => line.match(FILE_NAME) ?? []);
    for (const pattern of new Set(
      names.flatMap((name) => [from, mains[0]].map((base) => resolve(dirname(base), name))),
    )) {
      try {
        for (const path of files.matching(pattern)) if (!path.startsWith("/var/log/") && !skips(path)) files.find(path);
      } catch (error) {
        // It is out of reach, too large or no text. If the shipper needs it, the shipper says so.
        if (!(error instanceof UsageError)) throw error;
      }
    }
  }
}

/** The folders in which the config may keep its state. */
export function foldersIn(text: string): string[] {
  const folders = linesOf(text).flatMap((line) =>
    (line.match(ABSOLUTE_PATH) ?? []).map((path) => {
      const isFolder = path.endsWith("/") || (NAMES_A_FOLDER.test(line.replace(path, "")) && !/\.\w+$/.test(path));
      return resolve(isFolder ? path : dirname(path));
    }),
  );
  return [...new Set(folders)].filter((folder) => folder !== "/" && !folder.includes("*") && !SYSTEM.test(folder));
}
