import { spawn } from "node:child_process";
import { text } from "node:stream/consumers";
import { killProcesses } from "./command-processes.ts";

/**
 * Starts a process that kills a command and its descendants if this process dies first. A process group would not do:
 * the command has to stay in the terminal's, to read from it and to get its Ctrl-C.
 */
export function startWatchdog(id: string) {
  const script = "import(process.argv[1]).then(({ runWatchdog }) => runWatchdog(process.argv[2]))";
  const watchdog = spawn(process.execPath, ["-e", script, import.meta.url, id], {
    // A session of its own keeps it from a signal to the whole group, and no variables from the user's NODE_OPTIONS.
    detached: true,
    env: {},
    stdio: ["pipe", "ignore", "ignore"],
  });
  // Without a watchdog the command still runs.
  watchdog.on("error", () => {}).stdin?.on("error", () => {});
  return {
    watch: (pid: number): void => void watchdog.stdin?.write(`${pid}`),
    stop: (): void => void watchdog.kill("SIGKILL"),
  };
}

/** Runs in the watchdog's process, whose input ends when its parent dies. */
export async function runWatchdog(id: string): Promise<void> {
  const pid = Number(await text(process.stdin));
  killProcesses(id, pid > 0 ? [pid] : []);
}
