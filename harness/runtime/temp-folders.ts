import { existsSync, lstatSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, RunError } from "../errors.ts";
import { thisInvocation } from "./owner.ts";

/**
 * `run` holds an invocation's temporary files and shows others that it is alive; `kept` is a trial left by `--keep`.
 */
type Kind = "run" | "kept";

export function makeFolder(kind: Kind): string {
  try {
    return mkdtempSync(join(tmpdir(), `weir-${kind}-${thisInvocation}-`));
  } catch (error) {
    throw new RunError(`no temporary folder could be made (${messageOf(error)}). Free some disk space, or set TMPDIR.`);
  }
}

let current: string | undefined;

/** This invocation's temporary folder, which is removed when the process exits. */
export function invocationFolder(): string {
  if (current && existsSync(current)) return current;
  const made = makeFolder("run");
  process.once("exit", () => removeFolder(made));
  current = made;
  return made;
}

/** Returns false if something could not be removed, such as files that a subject made read-only. */
export function removeFolder(path: string): boolean {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
    return true;
  } catch {
    return false;
  }
}

/** `mine` is false for another user's folder, whose contents must not be trusted. */
export function listFolders(): { path: string; kind: Kind; owner: string; mine: boolean }[] {
  return readdirSync(tmpdir()).flatMap((name) => {
    const [, kind, owner] = name.match(/^weir-(run|kept)-(\w{8}-\d+-\w+)-\w{6}$/) ?? [];
    if (!owner) return [];
    const path = join(tmpdir(), name);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return [];
    return [{ path, kind: kind as Kind, owner, mine: stats.uid === (process.getuid?.() ?? stats.uid) }];
  });
}
