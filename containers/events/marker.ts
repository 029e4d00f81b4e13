import { FEW_FORMS } from "./sizes.ts";

/**
 * `weir-LLFFCCCC-NNNNNNNN-TTTTTTTT `, in hex: lane, form, a check on the seed and the other fields, the event's number
 * in its lane, and its planned send time in ticks.
 */
export interface Marker {
  text: string;
  lane: number;
  form: number;
  number: number;
  tick: number;
}

/** An event's lane and number, as one number. */
export type EventId = number;

export const eventId = (lane: number, number: number): EventId => lane * 2 ** 32 + number;
export const laneAndNumber = (id: EventId): [number, number] => [Math.floor(id / 2 ** 32), id % 2 ** 32];

const MARKER = /weir-([0-9a-f]{2})([0-9a-f]{2})[0-9a-f]{4}-([0-9a-f]{8})-([0-9a-f]{8})/g;

/** Whether the text has a marker, or an escape that could hide one. */
export function mayHoldMarker(text: string): boolean {
  return text.search(MARKER) >= 0 || text.includes("\\u");
}

/** Finds everything that looks like a marker. The caller verifies the check field by rebuilding the event. */
export function findMarkers(text: string, formCount = FEW_FORMS): Marker[] {
  return Array.from(text.matchAll(MARKER), (match) => {
    const field = (index: number) => Number.parseInt(match[index] as string, 16);
    const form = formCount > FEW_FORMS ? field(2) : field(2) % FEW_FORMS;
    return { text: match[0], lane: field(1) + ((field(2) - form) << 2), form, number: field(3), tick: field(4) };
  });
}
