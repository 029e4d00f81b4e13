import { availableParallelism, cpus, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { sum } from "simple-statistics";

const PER_CPU = 3;
/** So many trials may always run at once. */
export const SIDE_BY_SIDE = Math.min(12, PER_CPU * availableParallelism());
const TRIAL_BYTES = 600 * 2 ** 20;
const MOST_AT_ONCE = Math.max(
  SIDE_BY_SIDE,
  Math.min(40, 12 * availableParallelism(), Math.floor(totalmem() / TRIAL_BYTES)),
);
/** An engine has addresses for about 30 networks, and a template's trial takes one. */
const MOST_NETWORKS = 16;
/** Long enough to see the CPU that the trial before takes to start. */
const LOOK_MS = 700;
const LEAST_IDLE_SHARE = 0.25;

async function idleShare(): Promise<number> {
  const read = () => cpus().map(({ times }) => times);
  const before = read();
  await sleep(LOOK_MS);
  const after = read();
  const grown = (count: (times: (typeof before)[number]) => number) => sum(after.map(count)) - sum(before.map(count));
  return grown(({ idle }) => idle) / grown((times) => sum(Object.values(times)));
}

/** Lets trials run side by side, the most urgent first. Most of a trial is waiting, so more may start while the CPUs are idle. */
export class Turns {
  readonly #queue = new PQueue({ concurrency: SIDE_BY_SIDE });
  readonly #most: number;
  #isLooking = false;

  constructor({ takesNetworks }: { takesNetworks: boolean }) {
    this.#most = takesNetworks ? Math.min(MOST_NETWORKS, MOST_AT_ONCE) : MOST_AT_ONCE;
  }

  take<T>(priority: number, work: () => Promise<T>): Promise<T> {
    const result = this.#queue.add(work, { priority });
    if (!this.#isLooking) void this.#adapt();
    return result;
  }

  async #adapt(): Promise<void> {
    const queue = this.#queue;
    this.#isLooking = true;
    while (queue.size > 0) {
      const hasRoom = (await idleShare()) >= LEAST_IDLE_SHARE;
      queue.concurrency = Math.max(SIDE_BY_SIDE, Math.min(this.#most, queue.pending + (hasRoom ? 1 : -1)));
    }
    queue.concurrency = SIDE_BY_SIDE;
    this.#isLooking = false;
  }
}
