// Looks into the records that outputs have stored.
import { findMarkers, type Marker } from "../../../containers/events/marker.ts";
import type { KeptRecord } from "../../../containers/receiver/kept-records.ts";
import { isTable, type Table } from "../../formats/values.ts";

export const textOf = ({ value }: KeptRecord) => (typeof value === "string" ? value : (JSON.stringify(value) ?? ""));

/** Each once, as a shipper may keep a line beside the fields that it parsed from it. */
export function markersIn(record: KeptRecord): Marker[] {
  return [...new Map(findMarkers(textOf(record)).map((marker) => [marker.text, marker])).values()];
}

export function parsedJson(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** The value and all that is in it, with the insides of texts that are JSON. */
function* valuesIn(value: unknown, depth = 0): Generator<unknown> {
  yield value;
  const inner = typeof value === "string" ? parsedJson(value) : value;
  if (depth > 20 || typeof inner !== "object" || inner === null) return;
  if (inner !== value) yield inner;
  for (const each of Object.values(inner)) yield* valuesIn(each, depth + 1);
}

export const textsIn = ({ value }: KeptRecord): string[] =>
  [...valuesIn(value)].filter((each) => typeof each === "string");
export const tablesIn = ({ value }: KeptRecord): Table[] => [...valuesIn(value)].filter(isTable);
