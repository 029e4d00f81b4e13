import { setImmediate as yieldTurn } from "node:timers/promises";
import { nowMs } from "../common/clock.ts";
import type { Wrap } from "../generator/requests.ts";
import type { Source } from "../generator/source.ts";
import type { Drive } from "./control.ts";

/** So that the receiver warms up too. */
const SENT_IN_WARMUP = 0.25;

/**
 * Compressing a body takes longer than verifying it. So most of the warm-up's bodies are kept, and sent once the window
 * begins. `source` sends what it is given as it is.
 */
export function compressing<Sending extends Pick<Source, "sender">>(
  source: Sending,
  compress: Wrap,
  { windowAtMs }: Drive,
): Sending {
  return {
    ...source,
    sender(...lane: Parameters<Source["sender"]>) {
      const sender = source.sender(...lane);
      const send = sender.send.bind(sender);
      const kept: Buffer[] = [];
      let due = 0;
      sender.send = async (events, written) => {
        kept.push(Buffer.concat(compress(events)));
        due = nowMs() < windowAtMs ? due + SENT_IN_WARMUP : kept.length;
        if (due < 1) await yieldTurn();
        for (; due >= 1; due--) await send(kept.shift() as Buffer, written);
        return true;
      };
      return sender;
    },
  };
}
