import type { ChildProcess } from "node:child_process";
import { printable } from "./results/printable.ts";

let verbose = false;

export function setVerbose(enabled: boolean): void {
  verbose = enabled;
}

export function isVerbose(): boolean {
  return verbose;
}

/** With `--verbose`, writes a timestamped line to stderr. Users paste these into bug reports, so pass no credential. */
export function debug(message: string): void {
  if (!verbose) return;
  process.stderr.write(`${new Date().toISOString()} ${printable(message)}\n`);
}

/** Logs a process's start and exit. Its arguments and environment are left out, as they may hold a credential. */
export function logProcess<Child extends ChildProcess>(child: Child, program = child.spawnfile): Child {
  if (child.pid === undefined) {
    debug(`process ${program}: could not start`);
    return child;
  }
  const name = `process ${program} (pid ${child.pid})`;
  debug(`${name}: started`);
  child.once("exit", (status, signal) => debug(`${name}: ${signal ? `ended by ${signal}` : `exit status ${status}`}`));
  return child;
}
