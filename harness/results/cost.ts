import { sinkTraits } from "../../containers/protocols/registry.ts";
import type { Run } from "./schema.ts";
import type { Tier } from "./tiers.ts";

/** Undefined for a sink that charges nothing. */
export const priceOf = (sink: string) => sinkTraits(sink)?.destination?.price;

/** Billed bytes for each byte of logs. Null for a run that has no billed bytes. */
export function billedRatio({ billedBytes, logBytes }: Run): number | null {
  return typeof billedBytes === "number" && logBytes ? billedBytes / logBytes : null;
}

/** Billed pieces, such as requests, for each terabyte of logs. Null where nothing is billed by the piece. */
export function unitsPerTerabyte({ billedUnits, logBytes }: Run): number | null {
  return typeof billedUnits === "number" && logBytes ? (billedUnits * 1e12) / logBytes : null;
}

export function cpuSecondsPerTerabyte({ cpuSeconds, bytesPerSecond, windowSeconds }: Run): number | null {
  return cpuSeconds !== null && bytesPerSecond ? (cpuSeconds * 1e12) / (bytesPerSecond * windowSeconds) : null;
}

/** What a terabyte of logs uses. */
export type Use = Partial<
  Record<"billedRatio" | "unitsPerTerabyte" | "cpuSecondsPerTerabyte", number | null | undefined>
>;

/** The dollars that a terabyte of logs costs. Compute is priced by CPU time, and needs a tier's list price. */
export function costOf(sink: string, use: Use, tier?: Tier) {
  const { billedRatio: ratio, unitsPerTerabyte: units, cpuSecondsPerTerabyte: cpuSeconds } = use;
  const price = priceOf(sink);
  const byThePiece = ((units ?? 0) * (price?.units?.dollarsPerMillion ?? 0)) / 1e6;
  const isBilled = price && typeof ratio === "number" && (!price.units || typeof units === "number");
  const ingestion = isBilled ? ratio * price.dollarsPerTerabyte + byThePiece : null;
  const compute =
    tier && typeof cpuSeconds === "number" ? (cpuSeconds * tier.dollarsPerHour) / tier.vcpus / 3600 : null;
  const isKnown = tier ? compute !== null : ingestion !== null;
  return { ingestion, compute, total: isKnown ? (ingestion ?? 0) + (compute ?? 0) : null };
}

/** How each figure of a `Use` is read from a run. */
export const USE = { billedRatio, unitsPerTerabyte, cpuSecondsPerTerabyte };

export const useBy = (read: (name: keyof Use) => number | null | undefined): Use =>
  Object.fromEntries(Object.keys(USE).map((name) => [name, read(name as keyof Use)]));

export function formatDollars(dollars: number): string {
  const digits =
    dollars >= 1000 ? { maximumFractionDigits: 0 } : { minimumSignificantDigits: 3, maximumSignificantDigits: 3 };
  return `$${dollars.toLocaleString("en-US", digits)}`;
}
