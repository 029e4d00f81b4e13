import type { WindowSpec } from "../../containers/receiver/control.ts";
import type { RunningTrial } from "./running-trial.ts";

const PROMPT_MS = 100;
const MOST_TRIES = 5;

/**
 * Starts the receiver's warm-up and window, and resolves with their epoch on its clock. The load and the readings start
 * only when the answer is read, so after one that was held up the window is started again.
 */
export async function beginWindow(receiver: RunningTrial["receiver"], window: WindowSpec): Promise<number> {
  for (let tries = 1; ; tries++) {
    const askedAtMs = performance.now();
    const { epochMs } = await receiver.call("begin", window);
    if (performance.now() - askedAtMs < PROMPT_MS || tries === MOST_TRIES) return epochMs;
  }
}
