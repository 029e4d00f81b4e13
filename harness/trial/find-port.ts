import { RunError } from "../errors.ts";
import type { Input } from "../plan/pipeline.ts";
import type { Trial } from "../plan/trial.ts";
import type { Wiring } from "../render/wiring.ts";
import type { Waits } from "../waits.ts";
import { describeExit, lastLines } from "./exits.ts";
import type { Watchdog } from "./watchdog.ts";
import type { WatchedSubject } from "./watched-subject.ts";

const POLL_MS = 100;
/** After one port has opened, for the likelier ones to follow. */
const SETTLE_MS = 1500;

interface Started {
  subject: WatchedSubject;
  watchdog: Watchdog;
  wiring: Wiring;
  waits: Waits;
}

/** The input's port, from those that the started program listens on. */
export async function findPort(trial: Trial, input: Input, running: Started): Promise<number> {
  const { subject, watchdog, wiring } = running;
  const { name } = trial.subject;
  const { probeMs } = running.waits;
  const likely = input.likelyPorts ?? [];
  const sinkPorts = [...Object.values(wiring.sink.ports), ...(trial.pipeline.services ?? []).map(({ port }) => port)];
  let deadlineMs = watchdog.nowMs() + probeMs;
  let ports: number[] = [];
  await subject.attachCollector();
  while (!subject.exit && watchdog.nowMs() < deadlineMs && !ports.includes(likely[0] ?? -1)) {
    await watchdog.pause(POLL_MS);
    ports = (await subject.listening()).filter((port) => !sinkPorts.includes(port));
    if (ports.length > 0) deadlineMs = Math.min(deadlineMs, watchdog.nowMs() + SETTLE_MS);
  }
  const found = likely.find((port) => ports.includes(port)) ?? (ports.length === 1 ? ports[0] : undefined);
  if (found !== undefined) return found;
  const log = lastLines(subject.log());
  if (subject.exit) throw new RunError(`${name} ${describeExit(subject.exit)} before it listened on any port.${log}`);
  if (ports.length > 0)
    throw new RunError(
      `${name} listens on the ports ${ports.join(", ")}. Name its input's with --source ${input.source}:PORT.`,
    );
  throw new RunError(
    `${name} did not listen on any TCP port within ${probeMs / 1000} s. If it tails files, name them with --source file:PATTERN.${log}`,
  );
}
