import { readdirSync } from "node:fs";
import { join } from "node:path";
import { displayPath, isFolder } from "../catalog/text-file.ts";
import { messageOf, UsageError } from "../errors.ts";
import type { PlacedRow } from "../results/identity.ts";
import { rowKey } from "../results/identity.ts";
import { readRows } from "./results-file.ts";

/** As deep as results/<hardware>/<subject>.json. */
const MAX_DEPTH = 2;

export function filesAt(path: string, depth = 0): string[] {
  if (!isFolder(path)) return depth === 0 || path.endsWith(".json") ? [path] : [];
  if (depth === MAX_DEPTH) return [];
  let names: string[];
  try {
    names = readdirSync(path).filter((name) => !name.startsWith("."));
  } catch (error) {
    throw new UsageError(`${displayPath(path)}: cannot be read: ${messageOf(error)}`);
  }
  return names.sort().flatMap((name) => filesAt(join(path, name), depth + 1));
}

/** Every row of a results file, of one hardware's folder, or of a whole results folder. */
export function readResultSet(path: string): PlacedRow[] {
  const seen = new Map<string, string>();
  const rows = filesAt(path).flatMap((file) => {
    const ofFile = readRows(file);
    for (const { hardware, row } of ofFile) {
      const key = `${hardware.id}/${rowKey(row)}`;
      const other = seen.get(key);
      if (other) {
        const where = [...new Set([other, file])].map(displayPath).join(" and ");
        throw new UsageError(`${where}: a row of ${row.subject} on ${row.case} is there twice. Keep one.`);
      }
      seen.set(key, file);
    }
    return ofFile;
  });
  if (rows.length > 0) return rows;
  throw new UsageError(`${displayPath(path)}: it holds no results. Name the folder that "run --results" was given.`);
}
