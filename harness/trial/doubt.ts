import { constants } from "node:os";
import type { DrainEnd } from "./drain.ts";
import type { Stopped } from "./watched-subject.ts";

/** What the subject did with its last chances. */
export interface Conduct {
  /** How its output last ended. */
  end: DrainEnd;
  /** It forwarded trailing events, so it was working, and had passed the missing ones over. */
  isFlowing: boolean;
  /** The sink had given it a reason to back off. */
  mayBackOff: boolean;
  /** It had stopped taking input, had failed a step, or was stuck on a batch that can never be stored. That explains its silence. */
  hasFailed: boolean;
  /** Undefined if it had ended by itself. */
  stopped: Stopped | undefined;
}

/** As a shell or an engine reports a death by SIGTERM. */
const TERMINATED = 128 + constants.signals.SIGTERM;

/** Why events that are still missing may not be lost. Undefined if they are. */
export function doubtAbout({ end, isFlowing, mayBackOff, hasFailed, stopped }: Conduct): string | undefined {
  if (end === "cap") return "the subject was still working off a backlog";
  if (!stopped || hasFailed) return undefined;
  const { exit, wasForced } = stopped;
  const endedInOrder = !wasForced && exit.signal === null && exit.status !== TERMINATED;
  if (endedInOrder) return undefined;
  if (end === "trickle") return "the subject was still delivering a few when it was ended";
  if (isFlowing) return undefined;
  if (wasForced) return "the subject was silent, did not stop when it was asked to, and had to be killed";
  return mayBackOff ? "the subject may have been waiting to retry when it was ended" : undefined;
}
