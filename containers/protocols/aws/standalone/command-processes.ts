import { execFileSync } from "node:child_process";
import { attempt, listPids, readStat, readText } from "../../../collector/procfs.ts";

/** Set for the command, so that a descendant is found even after its parent has ended. */
export const ID_VARIABLE = "WEIR_COMMAND_ID";

/** Each process with its parent. macOS has no procfs. */
function listParents(): [pid: number, parent: number | undefined][] {
  const pids = listPids();
  if (pids.length > 0) return pids.map((pid) => [pid, readStat(pid)?.parent]);
  const table = attempt(() => execFileSync("/bin/ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" }));
  return Array.from((table ?? "").matchAll(/(\d+) +(\d+)/g), ([, pid, parent]) => [Number(pid), Number(parent)]);
}

/** The processes that have the command's id in their environment, those `known`, and the descendants of both. */
function findProcesses(id: string, known: Iterable<number>): Set<number> {
  const all = listParents();
  const hasId = (pid: number) => readText(`/proc/${pid}/environ`)?.includes(`${ID_VARIABLE}=${id}\0`);
  const found = new Set([...known, ...all.map(([pid]) => pid).filter(hasId)]);
  for (const each of found) for (const [pid, parent] of all) if (parent === each) found.add(pid);
  return found;
}

const send = (pid: number, signal: NodeJS.Signals) => attempt(() => process.kill(pid, signal));

/** Asks what a command has left behind to end. */
export function terminateProcesses(id: string): void {
  for (const pid of findProcesses(id, [])) send(pid, "SIGTERM");
}

/** All are stopped before any is killed, so that none starts a child that would be missed. */
export function killProcesses(id: string, known: number[]): void {
  const stopped = new Set<number>();
  for (;;) {
    const running = [...findProcesses(id, [...known, ...stopped])].filter((pid) => !stopped.has(pid));
    const reached = running.filter((pid) => send(pid, "SIGSTOP"));
    if (reached.length === 0) break;
    for (const pid of reached) stopped.add(pid);
  }
  for (const pid of stopped) send(pid, "SIGKILL");
}
