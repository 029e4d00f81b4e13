import type { MeasureOptions } from "./process-pair.ts";

const MOST_TRIES = 3;
const ADDED_WARMUP_MS = 2000;

/**
 * On a busy host, a short warm-up and window can both end before the first answer. That is no rate of 0, and would make
 * a ratio infinite, so the measurement is made again after a longer warm-up.
 */
export async function retryEmptyWindow<T extends { eventsPerSecond: number }>(
  options: MeasureOptions & { onStep(what: string): void },
  what: string,
  measure: (options: MeasureOptions) => Promise<T>,
): Promise<T> {
  options.onStep(what);
  let measured = await measure(options);
  for (let tries = 1; measured.eventsPerSecond === 0 && tries < MOST_TRIES; tries++) {
    const warmupMs = options.warmupMs + tries * ADDED_WARMUP_MS;
    options.onStep(`${what} again, after a warm-up of ${warmupMs / 1000} s, as nothing arrived in the window`);
    measured = await measure({ ...options, warmupMs });
  }
  return measured;
}
