import type { Schedule } from "./schedule.ts";
import type { Tried } from "./tried.ts";

/** How often a failure came again. Runs that ended in an error are not counted. */
export interface Reruns {
  failed: number;
  total: number;
}

export type Confirmed = Tried & { reruns: Reruns };

const RERUNS = 2;

/**
 * Runs a shrunk failure again, as its case file would be. A shrunk schedule that then passes was misjudged, by the short
 * waits or by chance, so the one that was seen to fail is tried, and shrunk again. That one stands if nothing repeats.
 */
export async function confirm(
  seen: Tried,
  shrunk: Schedule,
  rerun: (schedule: Schedule) => Promise<Tried | undefined>,
  shrinkAgain: () => Promise<Schedule>,
): Promise<Confirmed> {
  const again = async (schedule: Schedule): Promise<Confirmed> => {
    const all = await Promise.all(Array.from({ length: RERUNS }, () => rerun(schedule)));
    const judged = all.flatMap((each) => (each && each.run.verdict !== "error" ? each : []));
    const failed = judged.filter(({ run }) => run.verdict === "fail");
    return { ...(failed[0] ?? seen), reruns: { failed: failed.length, total: judged.length } };
  };
  const small = await again(shrunk);
  if (small.reruns.failed > 0 || shrunk === seen.schedule) return small;
  const original = await again(seen.schedule);
  const reshrunk = original.reruns.failed > 0 ? await shrinkAgain() : seen.schedule;
  const last = reshrunk === seen.schedule ? original : await again(reshrunk);
  return last.reruns.failed > 0 ? last : original;
}
