import { Refusal } from "./refusal.ts";

const REFUSING = ["throttle", "error-500", "error-503", "expired-credentials", "delete-stream", "hang"] as const;

export type Fault = { kind: (typeof REFUSING)[number] | "reset" } | { kind: "slow"; delayMs: number };

/** Whether a refusal under this rule was a fault's doing. */
export const isInjected = (rule: string) => REFUSING.some((kind) => kind === rule);

/** The refusal that a fault causes; undefined for faults that still store the batch. */
export function faultRefusal({ kind }: Fault): Refusal | undefined {
  if (kind === "throttle") return new Refusal(429, kind, "Rate exceeded", { type: "ThrottlingException" });
  if (kind === "error-500") return internalFailure(kind, "The request failed because of an internal error.");
  if (kind === "error-503") return unavailable(kind, "The service cannot complete the request.");
  if (kind === "expired-credentials") {
    const message = "The security token included in the request is expired";
    return new Refusal(403, kind, message, { type: "ExpiredTokenException" });
  }
  if (kind === "delete-stream")
    return new Refusal(404, kind, "The specified log stream does not exist.", { type: "ResourceNotFoundException" });
  // This one is only reported, and never sent.
  if (kind === "hang") return new Refusal(504, kind, "The request was never answered.");
  return undefined;
}

export function internalFailure(rule: string, message: string): Refusal {
  return new Refusal(500, rule, message, { type: "InternalFailure" });
}

export function unavailable(rule: string, message: string): Refusal {
  return new Refusal(503, rule, message, { type: "ServiceUnavailableException" });
}
