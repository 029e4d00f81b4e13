import { sum } from "simple-statistics";
import type { RunningTrial } from "./running-trial.ts";

const INTERVAL_MS = 1000;

/** The subject at one moment. */
export interface UsagePoint {
  /** From the window's start. */
  seconds: number;
  /** Events that were due, and that the subject has not taken. */
  unsent: number;
  /** Events that were due and have not arrived. One that is owed to two outputs counts twice. */
  backlog: number;
  /** Null once the subject has ended. */
  memoryBytes: number | null;
  diskBytes: number | null;
}

/** Adds a point each second, until `stop` is called. `dirs` are the subject's own folders. */
export function recordUsage(
  running: RunningTrial,
  dirs: string[],
  windowStartMs: number,
): { points: UsagePoint[]; stop(): void } {
  const { generator, subject, watchdog } = running;
  const points: UsagePoint[] = [];
  let isStopped = false;
  async function record(): Promise<void> {
    const query = {
      dirs: [...new Set([...dirs, running.wiring.dirs.dataDir])],
      except: await generator.wait("ownPaths"),
    };
    while (!isStopped) {
      const [reading, diskBytes] = [await subject.read(), await subject.diskUse(query)];
      const { lanes, unsent } = await generator.wait("sent");
      const owed = running.owedOf(lanes);
      const copies = owed / Math.max(1, sum(lanes.map(({ confirmed }) => confirmed)));
      const backlog = Math.round(Math.max(0, owed + unsent * copies - running.progress.accounted));
      const seconds = (watchdog.nowMs() - windowStartMs) / 1000;
      points.push({ seconds, unsent, backlog, memoryBytes: reading?.memoryBytes ?? null, diskBytes });
      await watchdog.pause(INTERVAL_MS);
    }
  }
  // The trial's own calls meet whatever is wrong with a helper, and report it.
  record().catch(() => {});
  return {
    points,
    stop() {
      isStopped = true;
    },
  };
}
