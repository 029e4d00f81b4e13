import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { constants } from "node:os";
import { ID_VARIABLE, terminateProcesses } from "./command-processes.ts";
import { commandEnvironment } from "./environment.ts";
import type { Flags } from "./flags.ts";
import { logLine, summary } from "./output.ts";
import { start } from "./start.ts";

/** As a shell has them. */
const STATUS = { notExecutable: 126, notFound: 127, signalBase: 128 };

async function statusOf([program = "", ...args]: string[], env: NodeJS.ProcessEnv): Promise<number> {
  const id = randomUUID();
  // Imported in this way it stays a file of its own in the helpers' bundle, which the watchdog's process can load.
  const watchdog = (await import("./watchdog.ts")).startWatchdog(id);
  try {
    const child = spawn(program, args, { env: { ...env, [ID_VARIABLE]: id }, stdio: "inherit" });
    if (child.pid) watchdog.watch(child.pid);
    // A terminal sends Ctrl-C to the command too, and many take a second one as an order to skip their clean-up.
    process.on("SIGINT", () => process.stdin.isTTY || child.kill("SIGINT"));
    for (const name of ["SIGTERM", "SIGHUP"] as const) process.on(name, () => child.kill(name));
    const [status, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    // A shell that is told to end does not tell its children.
    if (child.killed) terminateProcesses(id);
    return status ?? STATUS.signalBase + constants.signals[signal];
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const isMissing = code === "ENOENT" || program === "";
    console.error(`error: cannot run ${JSON.stringify(program)}: ${isMissing ? "there is no such command" : code}.`);
    return isMissing ? STATUS.notFound : STATUS.notExecutable;
  } finally {
    watchdog.stop();
  }
}

/** Runs a command against the mock, and returns the exit status. The standard output is the command's alone. */
export async function wrap(flags: Flags, command: string[]): Promise<number> {
  const say = (text: string) => console.error(logLine(text));
  const { urls, service, close, outage } = await start(flags, say);
  outage.catch((error) => say(error.message));
  const status = await statusOf(command, commandEnvironment(flags, urls[0] as string));
  close();
  const report = service.report();
  console.error(summary(report));
  return status || Number(Object.keys(report.violations).length > 0);
}
