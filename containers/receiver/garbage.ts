// V8 lets the garbage of request bodies pile up, as it is large and made of few objects.

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const SCAVENGE_EVERY_BYTES = 6 * 2 ** 20;
const LARGE_BODY_BYTES = 4 * 2 ** 20;
/** Smaller buffers may be slices of Node's shared pool. */
const LEAST_OWN_BYTES = 16 * 1024;

const { port1: nowhere } = new MessageChannel();
nowhere.close();

let gc: ((options?: { type: "minor" }) => void) | undefined;
let bytesSince = 0;

function collector() {
  if (!gc) {
    setFlagsFromString("--expose-gc");
    gc = runInNewContext("gc");
  }
  return gc as NonNullable<typeof gc>;
}

/**
 * Frees a chunk that will not be read again. Left to V8, such chunks force a full collection every 64 MB. Node 20 has no
 * `ArrayBuffer.transfer`, but a transfer to a closed port does the same.
 */
export function discard({ buffer, length }: Buffer): void {
  if (length >= LEAST_OWN_BYTES && length === buffer.byteLength) nowhere.postMessage(null, [buffer as ArrayBuffer]);
  else scavengeAfter(length);
}

/** For buffers that cannot be discarded: a minor collection frees them, once there are so many bytes of them. */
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
