import type { Entries } from "./entries.ts";

/** A record as an output stored it. */
export interface KeptRecord {
  value: unknown;
  /** Where it is stored, in a sink that has places. */
  place?: string | undefined;
}

/** For each output. */
export const MOST_KEPT_RECORDS = 100_000;

/** The records of a loaded body that the sink has not refused. */
export function recordsIn(entries: Entries): KeptRecord[] {
  const { place, count } = entries;
  return Array.from({ length: count }, (_, index) => {
    if (entries.refusalOf(index)) return [];
    const values = entries.isBare(index) ? entries.text(index).trimEnd().split("\n") : [entries.value(index)];
    return values.map((value) => ({ value, place }));
  }).flat();
}
