import { isUtf8 } from "node:buffer";
import { RECORD_BODY_SPAN, RECORD_ESCAPE_BYTES, RECORD_TEXT_BYTES } from "../../events/wasm/assembly/layout.ts";
import type { Entries } from "../../receiver/entries.ts";
import { checkMediaType } from "../../receiver/serving/media-type.ts";
import { overLimit } from "../../receiver/serving/refusal.ts";
import { API_CONTENT_TYPE, apiAnswer, apiRefusal } from "../aws/json-api.ts";
import type { Endpoint, Write } from "./endpoint.ts";
import { ENTITY_CAP_BYTES, validateEntity } from "./entity.ts";
import { checkEventBytes, checkRequestBytes } from "./limit-checks.ts";
import { checkMemberTypes, splitPut } from "./put-envelope.ts";
import { checkFields } from "./put-fields.ts";
import { checkDestination } from "./stream-names.ts";
import { applyWindow, type Dropped } from "./time-window.ts";

let batchesAccepted = 0;

/** PutLogEvents. */
export const put: Endpoint = {
  name: "put",
  refuse: apiRefusal,
  accept(write) {
    const { request, entries, observer } = write;
    checkMediaType(request, [API_CONTENT_TYPE]);
    const envelope = splitPut(entries);
    setTimes(entries, write.serverTimeMs);
    checkMemberTypes(envelope, entries);
    const destination = checkFields(envelope, write);
    entries.keepOnlyBodies();
    checkSizes(write);
    checkOrder(entries);
    const dropped = applyWindow(write, checkDestination(destination, write));

    const errorType = entityError(envelope.get("entity"));
    if (errorType) observer.note("rejectedEntity");
    if (!isUtf8(entries.body)) observer.note("invalidUtf8");
    const answer = apiAnswer({
      // AWS ignores the token on input, but several shippers resend or crash when they get none.
      nextSequenceToken: `4${String(++batchesAccepted).padStart(55, "0")}`,
      rejectedLogEventsInfo: rejectedIndices(dropped, entries.count),
      rejectedEntityInfo: errorType && { errorType },
    });
    return { destination, answer, event: (i) => ({ timestamp: entries.timeMs(i), message: message(entries, i) }) };
  },
};

function setTimes(entries: Entries, serverTimeMs: number): void {
  for (let i = 0; i < entries.count; i++) {
    const given = entries.numericTime(i, false);
    entries.setTimeMs(i, Number.isNaN(given) ? serverTimeMs : Math.trunc(given));
  }
}

function message(entries: Entries, index: number): string {
  return entries.member(index, RECORD_BODY_SPAN) as string;
}

/** Of a message as it was sent, but with its event unescaped. */
const sentBytes = (entries: Entries, index: number) =>
  entries.field(index, RECORD_BODY_SPAN + 1) -
  entries.field(index, RECORD_BODY_SPAN) -
  entries.field(index, RECORD_ESCAPE_BYTES);

function messageBytes(entries: Entries, index: number): number {
  if (entries.isMatched(index)) return entries.field(index, RECORD_TEXT_BYTES);
  if (!entries.isRepeat(index)) return Buffer.byteLength(message(entries, index));
  // Around its event, a repeat has the escapes of the one before.
  return entries.storedBytes(index - 1) + sentBytes(entries, index) - sentBytes(entries, index - 1);
}

function checkSizes({ entries, limits }: Write): void {
  let sumBytes = 0;
  for (let i = 0; i < entries.count; i++) {
    const textBytes = messageBytes(entries, i);
    entries.setStoredBytes(i, textBytes);
    checkEventBytes(textBytes + limits.overheadBytes, limits);
    sumBytes += textBytes + limits.overheadBytes;
  }
  checkRequestBytes(sumBytes, limits);
}

function checkOrder(entries: Entries): void {
  for (let i = 1; i < entries.count; i++) {
    if (entries.timeMs(i) < entries.timeMs(i - 1))
      throw overLimit("order", "Log events in a single PutLogEvents request must be in chronological order.");
  }
}

/** The batch is sorted by time, so its events are: too old, expired, stored, too new. End indices are exclusive. */
function rejectedIndices({ tooOld, tooNew, expired }: Dropped, count: number): object | undefined {
  if (tooOld + tooNew + expired === 0) return undefined;
  return {
    ...(tooNew > 0 && { tooNewLogEventStartIndex: count - tooNew }),
    ...(tooOld > 0 && { tooOldLogEventEndIndex: tooOld }),
    ...(expired > 0 && { expiredLogEventEndIndex: tooOld + expired }),
  };
}

function entityError(json: Buffer | undefined): string | undefined {
  if (!json) return undefined;
  return json.length > ENTITY_CAP_BYTES ? "EntitySizeTooLarge" : validateEntity(JSON.parse(json.toString()));
}
