import { BEYOND_RECEIVER, IN_DAMAGED_BYTES } from "../../containers/common/counts.ts";
import { destinationWords } from "../../containers/protocols/registry.ts";
import { describeLate } from "./caveats.ts";
import type { Run } from "./schema.ts";

/** What each note counts, in words. One that is not here is shown by its name. */
const PHRASES: Record<string, string> = {
  ...destinationWords("notes"),
  unfitStored: "undeliverable events stored whole",
  unfitCut: "undeliverable events stored cut short or changed",
  unfitPiece: "further pieces of undeliverable events stored",
  unfitStray: "headers, zero bytes or unended lines stored",
  unfitBlank: "blank events stored",
  unfitDropped: "undeliverable events dropped by the sink",
  unfitRefused: "undeliverable events in refused requests",
  throttle: "requests throttled",
  "error-500": "requests answered 500",
  "error-503": "requests answered 503",
  "expired-credentials": "requests refused for expired credentials",
  "expired-keys": "requests signed with keys that had expired or been replaced",
  "proxy-error": "requests answered 502 in HTML",
  "too-large": "requests answered 413",
  "text-answer": "requests answered 200 in plain text",
  "long-answer": "requests answered 200 with a long body",
  hang: "requests never answered",
  reset: "connections reset after a stored batch",
  disconnect: "connections reset before a batch was stored",
  "partial-failure": "requests of which some records were refused",
  overQuota: "records or requests throttled for the destination's quota",
  [BEYOND_RECEIVER]: "requests that the real destination takes and the receiver could not",
  slow: "slow answers",
  skippedLines: "invalid lines skipped",
  invalidUtf8: "requests with invalid UTF-8",
  gzip: "requests gzipped",
  cutLines: "lines cut short by the end of a connection",
  notRetried: "events dropped after an answer that the protocol says not to retry",
  [IN_DAMAGED_BYTES]: "events gone with the bytes that a power cut damaged",
  kernelDropped: "records dropped by the kernel",
  filtered: "events that had to be filtered out",
  unverified: "events read, of which nothing was verified",
};

/** A phrase for each observation of a run that does not affect its verdict. */
export function describeNotes({
  notes,
  events,
  late,
  timeline,
}: Pick<Run, "notes" | "events" | "late" | "timeline">): string[] {
  const phrases = Object.entries(notes).map(
    ([name, count]) => `${PHRASES[name] ?? name}: ${count.toLocaleString("en-US")}`,
  );
  phrases.unshift(...timeline.flatMap(({ remark }) => remark ?? []));
  if (late) phrases.unshift(describeLate(late));
  const neverSeen =
    events?.excluded &&
    !Object.keys(notes).some((name) => /^(unfit|notRetried|inDamagedBytes|kernelDropped|filtered)/.test(name));
  return neverSeen ? ["the subject passed on none of the excluded events", ...phrases] : phrases;
}
