import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const EVERY_BYTES = 6 * 2 ** 20;

let collect: ((options: { type: "minor" }) => void) | undefined;
let bytesSince = 0;

/**
 * Frees the buffers that held bodies, once so many bytes have been verified. V8 does not count them towards a minor
 * collection, and verifying makes too few objects to cause one. Left alone, they force a full collection every 64 MB.
 */
export function scavengeAfter(bytes: number): void {
  bytesSince += bytes;
  if (bytesSince < EVERY_BYTES) return;
  bytesSince = 0;
  if (!collect) setFlagsFromString("--expose-gc");
  collect ??= runInNewContext("gc");
  collect?.({ type: "minor" });
}
