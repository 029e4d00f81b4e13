import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { loadCatalog } from "../catalog/catalog.ts";
import { displayPath, isFolder } from "../catalog/text-file.ts";
import { RunError, UsageError } from "../errors.ts";
import { packageDir } from "../paths.ts";
import { rowKey } from "../results/identity.ts";
import { filesAt } from "../store/result-set.ts";
import { readRows } from "../store/results-file.ts";
import { type SiteFiles, type StoredRow, siteData } from "./site-data.ts";
import type { Site } from "./types.ts";

const DEFAULT_RESULTS = "./results";
const PAGE_DIR = join(packageDir, "dist", "web");

const urlPath = (folder: string, path: string) => relative(folder, path).split(sep).join("/");

/** A folder that was named must exist. The default need not: nothing has been run yet. */
export function resultsFolder(typed: string | undefined): string {
  if (typed === undefined) return DEFAULT_RESULTS;
  if (isFolder(typed)) return typed;
  throw new UsageError(`--results: "${typed}" is not a folder. Name the one that "run --results" was given.`);
}

/** Changes whenever a file is rewritten or replaced. */
function stampOf(path: string): string {
  const stats = existsSync(path) ? statSync(path) : undefined;
  return JSON.stringify([path, stats?.ino, stats?.size, stats?.ctimeMs]);
}

function readFiles(resultsDir: string, paths: string[]): { rows: StoredRow[]; problems: string[] } {
  const rows = new Map<string, StoredRow>();
  const problems = new Set<string>();
  for (const path of paths) {
    const name = urlPath(resultsDir, path) || basename(path);
    try {
      for (const { hardware, row } of readRows(path)) {
        const file = name.includes("/") ? name : `${hardware.id}/${name}`;
        const key = `${hardware.id}/${rowKey(row)}`;
        const first = rows.get(key);
        if (first) problems.add(`${name}: it repeats rows of ${first.file}. Only the first of each is shown.`);
        else rows.set(key, { hardware, row, file });
      }
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      // The sentence gets published, so it names no folder of this machine.
      problems.add(name + error.message.slice(displayPath(path).length).replaceAll(path, () => name));
    }
  }
  return { rows: [...rows.values()], problems: [...problems] };
}

function pageFiles(): SiteFiles {
  if (!existsSync(join(PAGE_DIR, "index.html"))) throw new RunError('the site is not built. Run "make build".');
  const paths = readdirSync(PAGE_DIR, { recursive: true, encoding: "utf8" }).map((name) => join(PAGE_DIR, name));
  const files = paths.filter((path) => statSync(path).isFile());
  return new Map(files.map((path) => [urlPath(PAGE_DIR, path), () => readFileSync(path)]));
}

let lastRead: ({ stamp: string } & ReturnType<typeof readFiles>) | undefined;

/**
 * The built page, with the data of the results as they are now. A damaged file is named, and stops nothing.
 * Checking thousands of rows takes seconds, so they are read again only if a file has changed.
 */
export function loadSite(resultsDir: string): { site: Site; files: SiteFiles } {
  const paths = existsSync(resultsDir) ? filesAt(resultsDir) : [];
  const stamp = [resultsDir, ...paths.map(stampOf)].join();
  if (lastRead?.stamp !== stamp) lastRead = { stamp, ...readFiles(resultsDir, paths) };
  const { rows, problems } = lastRead;
  const { site, files } = siteData(rows, problems, loadCatalog());
  return { site, files: new Map([...pageFiles(), ...files]) };
}
