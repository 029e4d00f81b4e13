import type { Usage } from "../../containers/common/usage.ts";
import type { GeneratorUsage } from "../../containers/generator/control.ts";
import type { Reading } from "./readings.ts";
import type { RunningTrial } from "./running-trial.ts";

/** The subject and the helpers at one moment. */
export interface Snapshot {
  subject: Reading | undefined;
  generator: GeneratorUsage;
  receiver: Usage;
  server?: { atMs: number; cpuSeconds: number | null } | undefined;
}

/** Takes a snapshot at the window's start and at the end of each of its seconds, until the subject exits. */
export async function measure(running: RunningTrial, startMs: number, windowMs: number, onStart: () => void) {
  const snapshots: Snapshot[] = [];
  for (let second = 0; second <= Math.ceil(windowMs / 1000); second++) {
    const atMs = startMs + Math.min(windowMs, second * 1000);
    if (await running.watchdog.until(atMs, () => running.subject.exit !== undefined)) break;
    if (second === 0) onStart();
    snapshots.push(await snapshot(running));
  }
  return snapshots;
}

export async function snapshot(running: RunningTrial): Promise<Snapshot> {
  const [subject, generator, receiver, serverSeconds] = await Promise.all([
    running.subject.read(),
    running.generator.call("usage"),
    running.receiver.call("usage"),
    running.server?.cpuSeconds(),
  ]);
  const server =
    serverSeconds === undefined ? undefined : { atMs: running.watchdog.nowMs(), cpuSeconds: serverSeconds };
  return { subject, generator, receiver, server };
}
