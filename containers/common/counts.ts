export type Counts = Record<string, number>;

export function addCount(counts: Counts, name: string, count = 1): void {
  if (count > 0) counts[name] = (counts[name] ?? 0) + count;
}

export function addCounts(counts: Counts, ...more: (Counts | undefined)[]): Counts {
  for (const each of more) for (const [name, count] of Object.entries(each ?? {})) addCount(counts, name, count);
  return counts;
}

export function formatCount(count: number): string {
  return Math.round(count).toLocaleString("en-US");
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The note that counts requests which a real destination would have taken, and which the receiver could not. */
export const BEYOND_RECEIVER = "beyondReceiver";

/** The cause of events that are missing, and that may have been in the bytes of a buffer that a power cut damaged. */
export const IN_DAMAGED_BYTES = "inDamagedBytes";
