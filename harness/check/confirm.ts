import { faultsOf, lengthMsOf, type Schedule } from "./schedule.ts";
import type { Tried } from "./tried.ts";

/** How often a failure came again. Runs that ended in an error are not counted. */
export interface Reruns {
  failed: number;
  total: number;
}

export type Confirmed = Tried & { reruns: Reruns };

const RERUNS = 2;
/** The reruns of a schedule with a fault this long take minutes, so they begin before they are known to be needed. */
const LONG_FAULT_MS = 30_000;

/**
 * Runs a shrunk failure again, as its case file would be. A shrunk schedule that then passes was misjudged, by the short
 * waits or by chance, so the one that was seen to fail is tried, and shrunk again. That one stands if nothing repeats.
 */
export async function confirm(
  seen: Tried,
  shrunk: Schedule,
  rerun: (schedule: Schedule, unneeded?: AbortSignal) => Promise<Tried | undefined>,
  shrinkAgain: () => Promise<Schedule>,
): Promise<Confirmed> {
  const again = async (schedule: Schedule, unneeded?: AbortSignal): Promise<Confirmed> => {
    const all = await Promise.all(Array.from({ length: RERUNS }, () => rerun(schedule, unneeded)));
    const judged = all.flatMap((each) => (each && each.run.verdict !== "error" ? each : []));
    const failed = judged.filter(({ run }) => run.verdict === "fail");
    return { ...(failed[0] ?? seen), reruns: { failed: failed.length, total: judged.length } };
  };
  if (shrunk === seen.schedule) return again(shrunk);
  const isLong = faultsOf(seen.schedule).some((fault) => lengthMsOf(fault) >= LONG_FAULT_MS);
  const enough = new AbortController();
  const [small, early] = await Promise.all([
    again(shrunk).then((confirmed) => {
      if (confirmed.reruns.failed > 0) enough.abort();
      return confirmed;
    }),
    isLong ? again(seen.schedule, enough.signal) : undefined,
  ]);
  if (small.reruns.failed > 0) return small;
  const original = early ?? (await again(seen.schedule));
  const reshrunk = original.reruns.failed > 0 ? await shrinkAgain() : seen.schedule;
  const last = reshrunk === seen.schedule ? original : await again(reshrunk);
  return last.reruns.failed > 0 ? last : original;
}
