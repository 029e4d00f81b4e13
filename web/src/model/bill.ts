// A month's bill, for the visitor's own volume and line size.
import { parseSize, within } from "../../../containers/common/units.ts";
import { messageOf } from "../../../harness/errors.ts";
import { costOf, useBy } from "../../../harness/results/cost.ts";
import type { Tier } from "../../../harness/results/tiers.ts";
import type { IndexRow } from "../../../harness/site/types.ts";

export const USUAL = { volume: "1 TB", line: "256" };

/** What a visitor typed, in bytes, or what is wrong with it. */
export type Typed = { bytes: number; problem?: undefined } | { bytes?: undefined; problem: string };

function read(text: string, least: string, most: string): Typed {
  try {
    return { bytes: within(parseSize, least, most)(text) };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

/** A bare number is in GB. */
export const readVolume = (text: string) =>
  read(/^[\d_.\s]+$/.test(text) ? `${text.trim()} GB` : text, "1 MB", "100000 TB");
export const readLineSize = (text: string) => read(text, "10", "256 KiB");

export interface Logs {
  monthBytes: number;
  lineBytes: number;
}

/** What is billed beyond a line's own bytes, and the CPU, go by the line. What compression saves goes by the byte. */
export function billedRatioAt({ figures, eventBytes }: IndexRow, lineBytes: number): number | undefined {
  const ratio = figures.billedRatio?.median;
  return ratio === undefined || ratio <= 1 ? ratio : 1 + ((ratio - 1) * (eventBytes ?? lineBytes)) / lineBytes;
}

export function dollarsAMonth(row: IndexRow, { monthBytes, lineBytes }: Logs, tier: Tier | undefined): number | null {
  const moreLines = (row.eventBytes ?? lineBytes) / lineBytes;
  const use = useBy((name) => {
    const measured = row.figures[name]?.median;
    return name === "cpuSecondsPerTerabyte" && measured ? measured * moreLines : measured;
  });
  const { total } = costOf(row.job.sink, { ...use, billedRatio: billedRatioAt(row, lineBytes) }, tier);
  return total === null ? null : (total * monthBytes) / 1e12;
}
