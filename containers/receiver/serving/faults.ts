import { Refusal } from "./refusal.ts";

/** How a sink with no words of its own answers each fault that stores nothing. That of `hang` is never sent. */
const ANSWERS = {
  throttle: { status: 429, message: "Too many requests." },
  "error-500": { status: 500, message: "The request failed because of an internal error." },
  "error-503": { status: 503, message: "The service cannot complete the request." },
  "expired-credentials": { status: 403, message: "The credentials have expired." },
  hang: { status: 504, message: "The request was never answered." },
};

/** `own` is a fault that only one destination has. It never leaves the process that makes it. */
export type Fault =
  { kind: keyof typeof ANSWERS | "reset" } | { kind: "slow"; delayMs: number } | { kind: "refusal"; refusal: Refusal };

/** A destination's own answers to the general faults. */
export type FaultAnswers = Partial<Record<keyof typeof ANSWERS, Partial<Pick<Refusal, "status" | "message" | "type">>>>;

/** The refusal that a fault causes; undefined for faults that still store the batch. */
export function faultRefusal(fault: Fault, answers: FaultAnswers = {}): Refusal | undefined {
  if (fault.kind === "refusal") return fault.refusal;
  if (fault.kind === "reset" || fault.kind === "slow") return undefined;
  const { status, message, type } = { ...ANSWERS[fault.kind], ...answers[fault.kind] };
  return new Refusal(status, fault.kind, message, { type, mayRetry: true });
}
