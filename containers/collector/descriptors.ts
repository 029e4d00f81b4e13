import { readdirSync, readlinkSync } from "node:fs";
import type { Descriptors } from "./control.ts";
import { attempt } from "./procfs.ts";

/** What these processes hold open. Null if the host shows that of none of them. */
export function readDescriptors(pids: number[]): Descriptors | null {
  const lists = pids.map((pid) => attempt(() => readdirSync(`/proc/${pid}/fd`).map((fd) => `/proc/${pid}/fd/${fd}`)));
  if (!lists.some(Boolean)) return null;
  const targets = lists.flatMap((links = []) => links.map((link) => attempt(() => readlinkSync(link)) ?? ""));
  return {
    total: targets.length,
    deletedFiles: targets.filter((target) => target.endsWith(" (deleted)")).length,
    sockets: targets.filter((target) => target.startsWith("socket:")).length,
  };
}
