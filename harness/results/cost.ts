import type { Run } from "./schema.ts";
import type { Tier } from "./tiers.ts";

/**
 * CloudWatch Logs' list price in the Standard class in us-east-1. AWS writes "GB" and means 2^30 bytes: the examples of
 * CloudWatch's pricing page count 1,024 GB to a TB, and S3's pricing page and EFS's manual define the unit so.
 */
const INGESTION_DOLLARS_PER_GIBIBYTE = 0.5;
/** Weir's own terabyte is 10^12 bytes, in line with its MB/s. */
export const INGESTION_DOLLARS_PER_TERABYTE = (INGESTION_DOLLARS_PER_GIBIBYTE * 1e12) / 2 ** 30;
/** The price in words, for wherever dollars are explained. */
export const INGESTION_PRICE = `$${INGESTION_DOLLARS_PER_GIBIBYTE.toFixed(2)} a GiB`;

/** Billed bytes for each byte of logs. Null for a run that has no billed bytes. */
export function billedRatio({ billedBytes, logBytes }: Run): number | null {
  return typeof billedBytes === "number" && logBytes ? billedBytes / logBytes : null;
}

export function cpuSecondsPerTerabyte({ cpuSeconds, bytesPerSecond, windowSeconds }: Run): number | null {
  return cpuSeconds !== null && bytesPerSecond ? (cpuSeconds * 1e12) / (bytesPerSecond * windowSeconds) : null;
}

/** The dollars that a terabyte of logs costs. Compute is priced by CPU time, and needs a tier's list price. */
export function costOf(
  ratio: number | null | undefined,
  cpuSeconds: number | null | undefined,
  tier: Tier | undefined,
) {
  const ingestion = typeof ratio === "number" ? ratio * INGESTION_DOLLARS_PER_TERABYTE : null;
  const compute =
    tier && typeof cpuSeconds === "number" ? (cpuSeconds * tier.dollarsPerHour) / tier.vcpus / 3600 : null;
  const isKnown = tier ? compute !== null : ingestion !== null;
  return { ingestion, compute, total: isKnown ? (ingestion ?? 0) + (compute ?? 0) : null };
}

export function formatDollars(dollars: number): string {
  const digits =
    dollars >= 1000 ? { maximumFractionDigits: 0 } : { minimumSignificantDigits: 3, maximumSignificantDigits: 3 };
  return `$${dollars.toLocaleString("en-US", digits)}`;
}
