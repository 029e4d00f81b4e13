import { destinationWords } from "../../containers/protocols/registry.ts";
import { formatCount } from "./format.ts";
import type { Run } from "./schema.ts";

/** The cause of a loss of which the sink saw nothing. */
export const NEVER_ARRIVED = "neverArrived";

/** Each completes "these events ...". Any other cause is the name of a rule or a fault that refused their request. */
const CAUSES: Record<string, string> = {
  ...destinationWords("losses"),
  [NEVER_ARRIVED]: "never reached the sink",
  heldAtKill: "had been taken and not delivered when the subject was killed, so no disk buffer kept them",
  heldAtStop: "had been taken and not delivered when the subject was stopped",
  committed: "were never delivered, although the subject committed their offsets",
  "partial-failure": "were refused record by record with leave to retry, and were not sent again",
  overQuota: "were throttled for the destination's quota, and were not sent again",
  disconnect: "were in a request whose connection was reset with no answer, and were not sent again",
  "expired-keys": "were signed with keys that had expired or been replaced, and were not sent again",
  "proxy-error": "were in a request that was answered 502 in HTML, and were not sent again",
  "too-large": "were in a request that was answered 413, and were not sent again in smaller ones",
  fileDeleted: "were deleted with their file before they had been read and delivered",
  writtenBeforeKill: "were in its files when the subject was killed, and it did not send them when it started again",
  writtenBeforeStop: "were in its files when the subject was stopped, and it did not send them when it started again",
  overtaken: "stayed missing for half of the drain, while later events kept arriving",
  trickle: "were still missing when the output had slowed to a trickle, and did not come when the subject was stopped",
  kernelDropped: "were dropped by the kernel, as the subject did not read its socket in time",
  skippedLines: "were in lines that the sink skipped as invalid",
};

const KILLS = ["kill", "crash", "power-cut"];
const STOPS = ["restart", "disk-full", "rotate-keys", "renew-certificate"];

/** The steps that can bring a cause about. Any other cause is its step's own name, or no step's doing. */
const STEPS_OF: Record<string, string[]> = {
  heldAtKill: KILLS,
  writtenBeforeKill: KILLS,
  heldAtStop: STOPS,
  writtenBeforeStop: STOPS,
  fileDeleted: ["rotate", "churn", "turnover"],
  "expired-keys": ["rotate-keys", "renew-role"],
};

/** Whether the ledger puts some of these losses down to this step. */
export const isBlamed = (step: string, losses: Run["losses"] = {}) =>
  Object.keys(losses).some(
    (cause) => cause === step || (Object.hasOwn(STEPS_OF, cause) && STEPS_OF[cause]?.includes(step)),
  );

export function describeCause(cause: string): string {
  return Object.hasOwn(CAUSES, cause)
    ? (CAUSES[cause] as string)
    : `were in a refused request (${cause}), and were not sent again`;
}

/** A sentence for each cause, the commonest first. */
export function describeLosses(losses: Run["losses"] = {}): string[] {
  return Object.entries(losses)
    .sort(([, a], [, b]) => b - a)
    .map(
      ([cause, count]) =>
        `${formatCount(count)} ${count === 1 ? describeCause(cause).replace(/\bwere\b/g, "was") : describeCause(cause)}.`,
    );
}

const CHANGES: Record<string, string> = {
  ...destinationWords("changes"),
  packed: "Several were packed into one stored event.",
  misdated: "They were stored under the wrong time.",
  secret: "A secret that should have been masked was sent with them.",
  misrouted: "They went to the wrong sink.",
  fields: "A field that the transform sets was wrong or missing.",
};

/** A sentence for each way in which the examples were corrupted, other than in their text. */
export function describeChanges(examples: Run["examples"] = []): string[] {
  return Object.entries(CHANGES).flatMap(([name, text]) => (examples.some(({ cause }) => cause === name) ? text : []));
}
