// V8 lets the garbage of request bodies pile up, as it is large and made of few objects.

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const SCAVENGE_EVERY_BYTES = 6 * 2 ** 20;
const LARGE_BODY_BYTES = 4 * 2 ** 20;

let gc: ((options?: { type: "minor" }) => void) | undefined;
let bytesSince = 0;

function collector() {
  if (!gc) {
    setFlagsFromString("--expose-gc");
    gc = runInNewContext("gc");
  }
  return gc as NonNullable<typeof gc>;
}

/** Frees the buffers of bodies, once so many bytes have been verified. Left alone, they force a full collection every 64 MB. */
export function scavengeAfter(bytes: number): void {
  bytesSince += bytes;
  if (bytesSince < SCAVENGE_EVERY_BYTES) return;
  bytesSince = 0;
  collector()({ type: "minor" });
}

/** Frees all that a large body left, before the next can add to it. */
export function collectAfterBody(bytes: number): void {
  if (bytes >= LARGE_BODY_BYTES) setImmediate(() => collector()());
}
