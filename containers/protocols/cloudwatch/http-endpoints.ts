import { isUtf8 } from "node:buffer";
import { RECORD_BODY_SPAN, RECORD_START } from "../../events/wasm/assembly/layout.ts";
import type { Entries } from "../../receiver/entries.ts";
import { checkMediaType } from "../../receiver/serving/media-type.ts";
import { overLimit, unreadableJson } from "../../receiver/serving/refusal.ts";
import { httpRefusal } from "../../receiver/serving/reply.ts";
import { addConcatenated, addFlattened, type EntryFilter, skipSpace } from "../../receiver/split-json.ts";
import { eventTimeMs, hasEvent, watchEvents } from "../splunk-hec/format.ts";
import type { Accepted, Endpoint, Write } from "./endpoint.ts";
import { validateQueryEntity } from "./entity.ts";
import { checkEventBytes, checkRequestBytes, checkRequestEvents } from "./limit-checks.ts";
import type { EndpointName } from "./limits.ts";
import { splitNdjson } from "./ndjson.ts";
import { checkDestination, readDestination } from "./stream-names.ts";
import { applyWindow, partialSuccess } from "./time-window.ts";

const JSON_TYPE = "application/json";

/** What tells the three endpoints that take plain JSON apart. */
interface Dialect {
  mediaTypes: string[];
  /** Returns false if a body of which something was skipped is refused for that. */
  split(entries: Entries): boolean;
  /** NaN where the entry has no usable time. */
  timeMs(entries: Entries, index: number): number;
  reportsDrops: boolean;
  note?(write: Write): void;
}

const timestampMs = (entries: Entries, index: number) => entries.numericTime(index, false);
const isObject: EntryFilter = (entries, index) => entries.typeAt(index, RECORD_START) === "object";
const never: EntryFilter = () => false;

export const ndjson = httpEndpoint("ndjson", {
  mediaTypes: ["application/x-ndjson", JSON_TYPE],
  split(entries) {
    entries.watch("timestamp", "message");
    return splitNdjson(entries) > 0;
  },
  timeMs: timestampMs,
  reportsDrops: true,
});

export const json = httpEndpoint("json", {
  mediaTypes: [JSON_TYPE],
  split(entries) {
    entries.watch("timestamp", "message");
    return splitConcatenated(entries, isObject, never);
  },
  timeMs: timestampMs,
  reportsDrops: true,
});

export const hlc = httpEndpoint("hlc", {
  mediaTypes: [JSON_TYPE],
  split(entries) {
    watchEvents(entries);
    splitConcatenated(entries, hasEvent, hasEvent);
    openBatches(entries);
    return true;
  },
  timeMs: eventTimeMs,
  reportsDrops: false,
  note({ entries, observer }) {
    for (let i = 0; i < entries.count; i++)
      if (entries.typeAt(i, RECORD_BODY_SPAN) === "array") observer.note("arrayAsOneEvent");
  },
});

function httpEndpoint(name: EndpointName, dialect: Dialect): Endpoint {
  return { name, accept: (write) => accept(write, dialect), refuse: httpRefusal };
}

function accept(write: Write, dialect: Dialect): Accepted {
  const { request, query, entries, observer } = write;
  checkMediaType(request, dialect.mediaTypes);
  const usable = dialect.split(entries);
  setTimes(entries, dialect, write.serverTimeMs);
  const destination = readDestination(request, query);
  const validUtf8 = isUtf8(entries.body);
  checkSizes(write, validUtf8);
  if (!usable && entries.skippedTotal > 0) throw overLimit("allInvalid", "All events were invalid");
  const dropped = applyWindow(write, checkDestination(destination, write));

  if (entries.skippedTotal > 0) observer.note("skippedLines", entries.skippedTotal);
  if (!validUtf8) observer.note("invalidUtf8");
  if (validateQueryEntity(query)) observer.note("rejectedEntity");
  dialect.note?.(write);
  const body = JSON.stringify({ partialSuccess: dialect.reportsDrops ? partialSuccess(dropped) : undefined });
  return {
    destination,
    answer: { status: 200, contentType: JSON_TYPE, body },
    event: (i) => ({ timestamp: entries.timeMs(i), message: entries.text(i) }),
  };
}

// The loop over events is its own function, so that V8 optimizes it early and apart from the surrounding code.
function setTimes(entries: Entries, { timeMs }: Dialect, serverTimeMs: number): void {
  for (let i = 0; i < entries.count; i++) {
    const given = timeMs(entries, i);
    entries.setTimeMs(i, Number.isFinite(given) ? Math.floor(given) : serverTimeMs);
  }
}

/** Invalid UTF-8 counts as the U+FFFD that it decodes to. */
function checkSizes({ entries, bodyBytes, limits }: Write, validUtf8: boolean): void {
  for (let i = 0; i < entries.count; i++) {
    entries.setStoredBytes(i, validUtf8 ? entries.byteLength(i) : Buffer.byteLength(entries.text(i)));
    checkEventBytes(entries.storedBytes(i), limits);
  }
  checkRequestBytes(validUtf8 ? bodyBytes : Buffer.byteLength(entries.body.toString()), limits);
  checkRequestEvents(entries.total, limits);
}

/** One or more JSON values back to back, arrays flattened. Anything else refuses the whole body. */
function splitConcatenated(entries: Entries, inFirst: EntryFilter, inLater: EntryFilter): boolean {
  const end = addConcatenated(entries, inFirst, inLater);
  if (end === entries.end && skipSpace(entries, entries.start) < end) return entries.total > 0;
  entries.clear();
  entries.skip(entries.start, entries.end);
  throw unreadableJson(entries.body.subarray(end - entries.start));
}

/** An `event` that is an array of objects, each with an `event` of its own, gives way to them. */
function openBatches(entries: Entries): void {
  const arrayAt = (index: number) =>
    entries.typeAt(index, RECORD_BODY_SPAN) === "array" ? entries.field(index, RECORD_BODY_SPAN) : 0;
  let first = 0;
  while (first < entries.count && arrayAt(first) === 0) first++;
  if (first === entries.count || entries.total > entries.count) return;
  const rest = Array.from({ length: entries.count - first }, (_, i) => ({
    at: entries.field(first + i, RECORD_START),
    array: arrayAt(first + i),
  }));
  entries.keepFirst(first);
  for (const { at, array } of rest) {
    const before = entries.total;
    let isBatch = true;
    const noteElement: EntryFilter = (_, index) => {
      isBatch &&= hasEvent(entries, index);
      return true;
    };
    if (array !== 0) addFlattened(entries, array, false, noteElement);
    if (isBatch && entries.total > before) continue;
    entries.keepFirst(before);
    addFlattened(entries, at, false);
  }
}
