import { setTimeout as sleep } from "node:timers/promises";
import type { Lane } from "./lane.ts";

const INTERVAL_MS = 50;
/** After this many single probes, each round doubles, in case the subject waits for a full batch. */
const SINGLE_PROBES = 30;
/** More lanes than this probe less often, so that their probes are no load. */
const FEW_LANES = 16;
const ROUND_BYTES = 256 * 1024;
/** Over all lanes, for files: nothing holds their writer back, so a subject that starts slowly would start far behind. */
const QUEUED_ROUND_BYTES = 16 * 1024;
/** Over all lanes: more than any batch. A subject that still waits has a timer, and more would only fill its memory. */
const FILLING_BYTES = 16 * 2 ** 20;

/** Sends probes down a lane while `goOn`. A sink that is busy may be holding one, and more would only queue behind it. */
export async function sendProbes(
  lane: Lane,
  { eventBytes, lanes, isQueued, first }: { eventBytes: number; lanes: number; isQueued: boolean; first: number },
  goOn: () => boolean,
  isSinkBusy: () => boolean,
): Promise<void> {
  const slowdown = Math.ceil(lanes / FEW_LANES);
  const most = Math.ceil((isQueued ? QUEUED_ROUND_BYTES : ROUND_BYTES) / lanes / eventBytes);
  const filledAt = lane.probes + FILLING_BYTES / lanes / eventBytes;
  for (let round = 0, least = first; goOn(); round++, least = 1) {
    await lane.sender.ready();
    if (!goOn()) return;
    if (isSinkBusy() || lane.probes >= filledAt) round = 0;
    await lane.sendProbes(Math.max(least, Math.min(most, 2 ** Math.max(0, round - SINGLE_PROBES))));
    await sleep(INTERVAL_MS * slowdown);
  }
}
