import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { subjectFileIn } from "../catalog/catalog.ts";
import { displayPath, isFolder } from "../catalog/text-file.ts";
import { messageOf, UsageError } from "../errors.ts";

export interface Target {
  kind: "results" | "case" | "subject";
  file: string;
}

/** One more than results/<hardware>/<subject>.json needs, so that a file put too deep is found and refused. */
const MAX_DEPTH = 4;
const USUAL_FOLDERS = ["results", "cases", join("containers", "subjects")];

const usualFoldersIn = (root: string) => USUAL_FOLDERS.map((name) => join(root, name)).filter(isFolder);

function fileTarget(file: string): Target[] {
  if (/^subject\.ya?ml$/.test(basename(file))) return [{ kind: "subject", file }];
  if (/\.ya?ml$/i.test(file)) return [{ kind: "case", file }];
  return /\.json$/i.test(file) ? [{ kind: "results", file }] : [];
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !name.startsWith(".") && name !== "node_modules");
  } catch (error) {
    throw new UsageError(`${displayPath(folder)}: cannot be read: ${messageOf(error)}`);
  }
}

function walk(path: string, depth = 0): Target[] {
  if (!isFolder(path)) return fileTarget(path);
  const subjectFile = subjectFileIn(path);
  if (subjectFile) return fileTarget(subjectFile);
  const names = depth < MAX_DEPTH ? namesIn(path).sort() : [];
  return names.flatMap((name) => walk(join(path, name), depth + 1));
}

function targetsAt(path: string): Target[] {
  if (path === "") throw new UsageError("a path is empty. Name a file or a folder.");
  if (!existsSync(path)) throw new UsageError(`${displayPath(path)}: there is no such file or folder.`);
  // Naming a template validates its subject.
  const subjectFile = path.endsWith(".liquid") && subjectFileIn(dirname(path));
  // In a project's root, only the usual folders are searched, as it holds other JSON and YAML too.
  const usual = subjectFileIn(path) ? [] : usualFoldersIn(path);
  const found = usual.length > 0 ? usual.flatMap((folder) => walk(folder)) : walk(subjectFile || path);
  if (found.length > 0) return found;
  throw new UsageError(`${displayPath(path)}: found no results (.json), case (.yaml) or subject (subject.yaml).`);
}

/** What the paths hold, each file once. With no path: ./results, ./cases and ./containers/subjects. */
export function findTargets(paths: string[]): Target[] {
  if (paths.length === 0 && usualFoldersIn(process.cwd()).length === 0 && !subjectFileIn(process.cwd())) {
    throw new UsageError(`there is no ${USUAL_FOLDERS.join(", ")} folder here. Name the files or folders to check.`);
  }
  const targets = (paths.length > 0 ? paths : [process.cwd()]).flatMap(targetsAt);
  return [...new Map(targets.map((target) => [resolve(target.file), target])).values()];
}
