import { overLimit } from "../../receiver/serving/refusal.ts";
import type { GroupView, Write } from "./endpoint.ts";
import { DAY_MS, TIME_LIMITS } from "./limits.ts";

/** How many events were dropped, by reason. An event that is too old does not count as expired too. */
export interface Dropped {
  tooOld: number;
  tooNew: number;
  expired: number;
}

const OUTSIDE_WINDOW = { rule: "outsideTimeWindow", mayRetry: false };

/** Drops the entries whose `timeMs` is outside the window, then checks the time span of the rest. */
export function applyWindow({ entries, serverTimeMs, limits, observer }: Write, group: GroupView): Dropped {
  const dropped = { tooOld: 0, tooNew: 0, expired: 0 };
  const oldestMs = serverTimeMs - TIME_LIMITS.pastMs;
  const retainedMs = group.retentionDays ? Math.max(oldestMs, serverTimeMs - group.retentionDays * DAY_MS) : oldestMs;
  const newestMs = serverTimeMs + TIME_LIMITS.futureMs;
  let earliestMs = Number.POSITIVE_INFINITY;
  let latestMs = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < entries.count; i++) {
    const timeMs = entries.timeMs(i);
    if (timeMs < retainedMs || timeMs > newestMs) {
      dropped[timeMs < oldestMs ? "tooOld" : timeMs > newestMs ? "tooNew" : "expired"]++;
      entries.refuse(i, OUTSIDE_WINDOW);
    } else {
      earliestMs = Math.min(earliestMs, timeMs);
      latestMs = Math.max(latestMs, timeMs);
    }
  }
  if (latestMs - earliestMs > TIME_LIMITS.spanMs) {
    if (limits.enforcesSpan)
      throw overLimit(
        "span",
        "The batch of log events in a single PutLogEvents request cannot span more than 24 hours.",
      );
    observer.note("spanOver24Hours");
  }
  for (const [reason, count] of Object.entries(dropped)) if (count > 0) observer.note(reason, count);
  return dropped;
}

/** The `partialSuccess` of an answer; undefined if nothing was dropped. */
export function partialSuccess({ tooOld, tooNew, expired }: Dropped) {
  const rejectedLogRecords = tooOld + tooNew + expired;
  if (rejectedLogRecords === 0) return undefined;
  const counts = { tooOldLogEventCount: tooOld, tooNewLogEventCount: tooNew, expiredLogEventCount: expired };
  return { rejectedLogRecords, errorMessage: JSON.stringify(counts) };
}
