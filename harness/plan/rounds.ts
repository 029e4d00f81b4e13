import { shuffle } from "simple-statistics";
import { seededRandom } from "../../containers/common/random.ts";
import type { Trial } from "./trial.ts";

// 2^32 over the golden ratio: odd, so that no two rounds share a seed.
const SEED_STEP = 0x9e3779b9;

export function seedOfRound(seed: number, round: number): number {
  return (seed + Math.imul(round, SEED_STEP)) >>> 0;
}

export type PlannedRow = Omit<Trial, "seed" | "round">;

/**
 * Every row once a round. Repeats are shuffled, so that a drift of the host favours no row. The releases of one
 * experiment run one after another, so that they meet the same host.
 */
export function inRounds(experiments: PlannedRow[][], repeats: number, seed: number): Trial[] {
  const random = seededRandom(seed);
  const mixed = <T>(items: T[]) => (repeats === 1 || items.length === 1 ? items : shuffle(items, random));
  return Array.from({ length: repeats }, (_, round) =>
    mixed(experiments)
      .flatMap(mixed)
      .map((row) => ({ ...row, round, seed: seedOfRound(seed, round) })),
  ).flat();
}
