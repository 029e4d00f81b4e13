import { availableParallelism, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";

const STARTS_PER_CPU = 3;
/** So many trials may be at their start, where they use most of their CPU. */
export const SIDE_BY_SIDE = Math.min(12, STARTS_PER_CPU * availableParallelism());
/** After this, a trial mostly waits, and another may start. */
const BUSY_MS = 8000;
const TRIAL_BYTES = 600 * 2 ** 20;
/** An engine has addresses for about 30 networks, one for each trial. */
const MOST_AT_ONCE = Math.max(4, Math.min(26, 12 * availableParallelism(), Math.floor(totalmem() / TRIAL_BYTES)));

/** Lets trials run side by side, the most urgent first. */
export class Turns {
  readonly #running = new PQueue({ concurrency: MOST_AT_ONCE });
  readonly #starting = new PQueue({ concurrency: SIDE_BY_SIDE });

  take<T>(priority: number, work: () => Promise<T>): Promise<T> {
    const inTurn = async () => {
      let result: Promise<T> | undefined;
      const start = () => {
        result = work();
        return Promise.race([result.catch(() => {}), sleep(BUSY_MS, undefined, { ref: false })]);
      };
      await this.#starting.add(start, { priority });
      return result as Promise<T>;
    };
    return this.#running.add(inTurn, { priority });
  }
}
