import type { RecordRefusal } from "../record-refusal.ts";
import { Refusal } from "./refusal.ts";
import type { Answer } from "./reply.ts";

export const PARTIAL_FAILURE = { rule: "partial-failure", mayRetry: true };

/** How a sink with no words of its own answers each fault that stores nothing. Those of `hang` and `disconnect` are never sent. */
const ANSWERS = {
  throttle: { status: 429, message: "Too many requests." },
  "error-500": { status: 500, message: "The request failed because of an internal error." },
  "error-503": { status: 503, message: "The service cannot complete the request." },
  "expired-credentials": { status: 403, message: "The credentials have expired." },
  "expired-keys": { status: 403, message: "The credentials have expired." },
  "proxy-error": { status: 502, message: "A proxy answered with a page of HTML." },
  "too-large": { status: 413, message: "A proxy refused the request as too large." },
  hang: { status: 504, message: "The request was never answered." },
  disconnect: { status: 502, message: "The connection was closed with no answer." },
};

export type Fault =
  | { kind: keyof typeof ANSWERS | "reset" | "partial-failure" | "long-answer" | "text-answer" }
  | { kind: "slow"; delayMs: number }
  /** One that a destination declares, and that its sink applies. */
  | { kind: "special"; name: string }
  /** It never leaves the process that makes it. */
  | { kind: "refusal"; refusal: Refusal };

export const faultName = (fault: Fault) => (fault.kind === "special" ? fault.name : fault.kind);

/** The refusal of a record that meets a `partial-failure`: every second one does, and so does one that is alone. */
export function partialFailure(fault: Fault | undefined, index: number, count: number): RecordRefusal | undefined {
  return fault?.kind === "partial-failure" && (index % 2 === 1 || count === 1) ? PARTIAL_FAILURE : undefined;
}

/** A destination's own answers to the general faults. */
export type FaultAnswers = Partial<Record<keyof typeof ANSWERS, Partial<Pick<Refusal, "status" | "message" | "type">>>>;

/** The refusal that a fault causes; undefined for faults that still store the batch. */
export function faultRefusal(fault: Fault, answers: FaultAnswers = {}): Refusal | undefined {
  if (fault.kind === "refusal") return fault.refusal;
  if (!Object.hasOwn(ANSWERS, fault.kind)) return undefined;
  const kind = fault.kind as keyof typeof ANSWERS;
  const { status, message, type } = {
    ...ANSWERS[kind],
    ...answers[kind === "expired-keys" ? "expired-credentials" : kind],
  };
  return new Refusal(status, fault.kind, message, { type, mayRetry: kind !== "too-large" });
}

const LONG_ANSWER_BYTES = 2 ** 20;

function proxyPage(status: number, title: string): Answer {
  return { status, contentType: "text/html", body: `<html><body><h1>${status} ${title}</h1></body></html>\r\n` };
}

/** What a proxy before the sink answers in its place. */
export function proxyAnswer({ kind }: Fault): Answer | undefined {
  if (kind === "proxy-error") return proxyPage(502, "Bad Gateway");
  if (kind === "too-large") return proxyPage(413, "Request Entity Too Large");
  if (kind === "text-answer") return { status: 200, contentType: "text/plain", body: "OK\n" };
  if (kind === "long-answer")
    return { status: 200, contentType: "application/json", body: "{}".padEnd(LONG_ANSWER_BYTES) };
  return undefined;
}
