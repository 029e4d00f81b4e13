import { randomInt } from "node:crypto";

export const USUAL_LOOPBACK = "127.0.0.1";

/**
 * An address for one trial. On a shared one, a port that is closed for an outage or a restart can be taken by another
 * trial, which then gets this one's traffic. Only Linux answers on all of 127.0.0.0/8.
 */
export function privateLoopback(): string {
  if (process.platform !== "linux") return USUAL_LOOPBACK;
  return `127.${randomInt(1, 255)}.${randomInt(1, 255)}.${randomInt(1, 255)}`;
}
