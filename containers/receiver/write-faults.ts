import { findMarkers } from "../events/marker.ts";
import { AccessKeys } from "../protocols/aws/access-keys.ts";
import type { Fault } from "./serving/faults.ts";
import type { Arriving } from "./serving/store-batch.ts";

/** Tells a batch that is sent again whole from a part of it. */
export interface BatchShape {
  /** The marker of its first event. */
  first: string;
  events: number;
}

export function shapeOf({ body }: Arriving): BatchShape | undefined {
  const markers = findMarkers(Buffer.concat(body?.() ?? []).toString("latin1"));
  return markers[0] && { first: markers[0].text, events: markers.length };
}

/** One worker's faults for one output that follow from what a write is, and not from when it comes. */
export class WriteFaults {
  readonly keys = new AccessKeys();
  /** Each stays too large for as long as it is sent whole. */
  readonly tooLarge: BatchShape[] = [];

  of(write: Arriving): Fault | undefined {
    if (write.request && this.keys.isRefused(write.request)) return { kind: "expired-keys" };
    const shape = this.tooLarge.length > 0 && shapeOf(write);
    const isAsLarge =
      shape && this.tooLarge.some(({ first, events }) => first === shape.first && shape.events >= events);
    return isAsLarge ? { kind: "too-large" } : undefined;
  }
}
