import type { Hardware, Params, Row } from "./schema.ts";

export const DEFAULT_VARIANT = "default";

/** Stands for the version of a program that did not tell it, in flags and messages. */
export const UNKNOWN_VERSION = "unknown";

/** What was run, whichever version of the subject it was. */
export type Experiment = Pick<Row, "subject" | "variant" | "case" | "params" | "profile" | "runtime">;

export interface RowIdentity extends Experiment {
  provenance: Pick<Row["provenance"], "subjectVersion">;
}

export function versionOf({ provenance }: Pick<RowIdentity, "provenance">): string {
  return provenance.subjectVersion ?? UNKNOWN_VERSION;
}

export function sortedParams(params: Params): Params {
  return Object.fromEntries(Object.entries(params).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Equal for two rows that differ at most in the subject's version. */
export function experimentKey(row: Experiment): string {
  return JSON.stringify([row.case, row.subject, row.variant, row.profile, row.runtime, sortedParams(row.params)]);
}

/** Equal for two rows exactly when one is a rerun of the other. */
export function rowKey(row: RowIdentity): string {
  return experimentKey(row) + versionOf(row);
}

const natural = new Intl.Collator("en", { numeric: true });

/** By case and subject, then by parameters, with 2 before 10, and then by version. */
export function compareRows(a: RowIdentity, b: RowIdentity): number {
  return natural.compare(rowKey(a), rowKey(b));
}

/** A row, with the hardware of its file. */
export interface PlacedRow {
  hardware: Hardware;
  row: Row;
}
