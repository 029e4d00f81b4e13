// The format of HEC's events, which CloudWatch's HLC endpoint takes too.

import { RECORD_BODY_SPAN } from "../../events/wasm/assembly/layout.ts";
import type { Entries } from "../../receiver/entries.ts";
import type { EntryFilter } from "../../receiver/split-json.ts";

/** Compensates for floating-point error in seconds times 1000. Less than a microsecond. */
const ROUNDING_MS = 0.0005;

export const watchEvents = (entries: Entries) => entries.watch("time", "event");
export const hasEvent: EntryFilter = (entries, index) => entries.typeAt(index, RECORD_BODY_SPAN) !== "absent";
/** NaN where the entry has no usable time. */
export const eventTimeMs = (entries: Entries, index: number) => entries.numericTime(index, true) * 1000 + ROUNDING_MS;
