import { lstatSync, readdirSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import type { DiskQuery, Target } from "./control.ts";
import { attempt } from "./procfs.ts";

function allocatedBytes(root: string, path: string, except: string[]): number {
  const stats = except.some((prefix) => path.startsWith(prefix)) ? undefined : attempt(() => lstatSync(root + path));
  if (!stats?.isDirectory()) return (stats?.blocks ?? 0) * 512;
  const names = attempt(() => readdirSync(root + path)) ?? [];
  return names.reduce((bytes, name) => bytes + allocatedBytes(root, join(path, name), except), 0);
}

/** What the subject's folders take on disk. Null if the host does not show them. */
export function readDiskUse({ pid }: Target, pids: number[], { dirs, except }: DiskQuery): number | null {
  // In a sandbox, the first process still has the host's files.
  const mountsOf = (each: number) => attempt(() => readlinkSync(`/proc/${each}/ns/mnt`));
  const inside = pids.find((each) => ![undefined, mountsOf(pid)].includes(mountsOf(each))) ?? pid;
  const root = `/proc/${inside}/root`;
  if (!attempt(() => readdirSync(root))) return null;
  return dirs.reduce((bytes, dir) => bytes + allocatedBytes(root, dir, except), 0);
}
