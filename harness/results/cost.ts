import { sinkTraits } from "../../containers/protocols/registry.ts";
import type { Run } from "./schema.ts";
import type { Tier } from "./tiers.ts";

/** Undefined for a sink that charges nothing. */
export const priceOf = (sink: string) => sinkTraits(sink)?.destination?.price;

/** Billed bytes for each byte of logs. Null for a run that has no billed bytes. */
export function billedRatio({ billedBytes, logBytes }: Run): number | null {
  return typeof billedBytes === "number" && logBytes ? billedBytes / logBytes : null;
}

export function cpuSecondsPerTerabyte({ cpuSeconds, bytesPerSecond, windowSeconds }: Run): number | null {
  return cpuSeconds !== null && bytesPerSecond ? (cpuSeconds * 1e12) / (bytesPerSecond * windowSeconds) : null;
}

/** The dollars that a terabyte of logs costs. Compute is priced by CPU time, and needs a tier's list price. */
export function costOf(
  sink: string,
  ratio: number | null | undefined,
  cpuSeconds: number | null | undefined,
  tier: Tier | undefined,
) {
  const price = priceOf(sink);
  const ingestion = price && typeof ratio === "number" ? ratio * price.dollarsPerTerabyte : null;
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
