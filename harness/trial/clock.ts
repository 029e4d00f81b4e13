import { setTimeout as sleep } from "node:timers/promises";

/** The time that a trial's steps and phases go by. A test gives one that does not wait. */
export interface Clock {
  nowMs(): number;
  sleep(ms: number): Promise<unknown>;
}

export const REAL_CLOCK: Clock = { nowMs: () => performance.now(), sleep };
