import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { displayPath, isInside } from "../catalog/text-file.ts";
import { UsageError } from "../errors.ts";
import { writeOutputFile } from "../output-file.ts";
import type { SiteFiles } from "./site-data.ts";

/** Lists the files that were written, so that the next time replaces those and no others. */
const MANIFEST = ".weir-site";

function earlierFiles(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const refusal = (cause: string) =>
    new UsageError(`--out: ${displayPath(folder)} ${cause}. Name a folder that is new or empty.`);
  if (!statSync(folder).isDirectory()) throw refusal("is not a folder");
  if (existsSync(join(folder, MANIFEST)))
    return readFileSync(join(folder, MANIFEST), "utf8").split("\n").filter(Boolean);
  // Hidden entries are in no file's way, and a fresh checkout of a Pages branch has some.
  if (readdirSync(folder).every((name) => name.startsWith("."))) return [];
  throw refusal("holds files that Weir did not write");
}

export function writeSite(out: string, files: SiteFiles): void {
  const folder = resolve(out);
  const list = (names: Iterable<string>) => writeOutputFile(join(folder, MANIFEST), `${[...names].join("\n")}\n`);
  const outdated = earlierFiles(folder).filter((name) => !files.has(name) && isInside(folder, resolve(folder, name)));
  // First, so that an interrupted write can be run again.
  list([...outdated, ...files.keys()]);
  for (const [name, contents] of files) writeOutputFile(join(folder, name), contents());
  for (const name of outdated) rmSync(resolve(folder, name), { force: true });
  list(files.keys());
}
