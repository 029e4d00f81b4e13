import { nowMs } from "../../containers/common/clock.ts";
import type { Stall, StallWatch } from "../../containers/common/stalls.ts";
import { RunError } from "../errors.ts";
import { formatDuration } from "../results/format.ts";
import type { RunningTrial } from "./running-trial.ts";

/**
 * Returns a check that throws if a part of the harness has stood still since now. A subject's timeouts and a run's
 * figures would then show the harness's fault.
 */
export async function watchForStalls(running: RunningTrial, harnessStalls: StallWatch): Promise<() => Promise<void>> {
  const read = async () => {
    const [generator, receiver] = await Promise.all([running.generator.call("usage"), running.receiver.call("usage")]);
    return [
      { part: "The receiver", ...receiver },
      { part: "The generator", ...generator },
      { part: "Weir", atMs: nowMs(), stalls: harnessStalls.look() },
    ];
  };
  const atStart = await read();
  return async () => {
    const stalled = (await read()).flatMap(({ part, stalls }, index) => {
      const sinceStart = ({ endMs, lengthMs }: Stall) => Math.min(lengthMs, endMs - (atStart[index]?.atMs ?? 0));
      const longestMs = Math.max(0, ...stalls.map(sinceStart));
      return longestMs >= running.waits.stallMs ? { part, longestMs } : [];
    });
    if (!stalled[0]) return;
    const what = stalled.length > 1 ? "The host" : stalled[0].part;
    throw new RunError(
      `${what} stood still for ${formatDuration(stalled[0].longestMs)} during the trial, so the run says nothing about the subject. Run it again, on a quieter host.`,
    );
  };
}
