import { existsSync, readdirSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { listPids, readStat, TICKS_PER_SECOND } from "../../../containers/collector/procfs.ts";
import type { LocalServer } from "../program/java-server.ts";
import type { RunningServer, TrialEnvironment } from "../runtime.ts";
import { PLAIN_PATH } from "../variables.ts";
import type { Child, ChildOptions } from "./child.ts";
import { recordSubject } from "./leftovers.ts";

/** What a sandbox has to show of the host. A distribution's Java keeps its settings under /etc. */
export function filesOf(server: LocalServer | undefined): string[] {
  if (!server) return [];
  const settings = existsSync("/etc") ? readdirSync("/etc").filter((name) => name.startsWith("java")) : [];
  return [server.home, server.jars, ...settings.map((name) => `/etc/${name}`)];
}

/** In a sandbox, the server is a descendant of the process that was started. */
function cpuSecondsUnder(pid: number): number | null {
  const own = readStat(pid);
  if (!own) return null;
  const children = listPids().filter((each) => readStat(each)?.parent === pid);
  return children.reduce((sum, child) => sum + (cpuSecondsUnder(child) ?? 0), own.ownTicks / TICKS_PER_SECOND);
}

export async function startLocalServer(
  { home, jars }: LocalServer,
  launch: Parameters<TrialEnvironment["startServer"]>[0],
  { dir, cpus }: { dir: string; cpus: number[] | undefined },
  start: (options: ChildOptions) => Promise<Child>,
): Promise<RunningServer> {
  const { files, args } = launch(dir);
  for (const [name, text] of Object.entries(files)) {
    await mkdir(dirname(join(dir, name)), { recursive: true });
    await writeFile(join(dir, name), text);
  }
  const { pid, exited, log } = await start({
    // Libraries unpack their native code into the temporary folder, and a killed JVM would leave it there.
    command: [join(home, "bin/java"), `-Djava.io.tmpdir=${dir}`, "-cp", join(jars, "*"), ...args],
    cwd: dir,
    env: { PATH: PLAIN_PATH },
    cpus,
    controlled: false,
  });
  recordSubject(pid);
  return { exited, log, cpuSeconds: async () => cpuSecondsUnder(pid) };
}
