import { randomUUID } from "node:crypto";
import type { ServerResponse } from "node:http";
import type { FaultAnswers } from "../../receiver/serving/faults.ts";
import type { Refusal } from "../../receiver/serving/refusal.ts";
import { type Answer, reply as plainReply } from "../../receiver/serving/reply.ts";

/** How AWS's JSON services word the general faults. */
export const AWS_FAULT_ANSWERS: FaultAnswers = {
  throttle: { message: "Rate exceeded", type: "ThrottlingException" },
  "expired-credentials": {
    message: "The security token included in the request is expired",
    type: "ExpiredTokenException",
  },
};

const TYPE_BY_STATUS: Record<number, string> = {
  408: "RequestTimeoutException",
  500: "InternalFailure",
  503: "ServiceUnavailableException",
};

/** The `__type` of a refusal, on a JSON API. */
export function errorTypeOf({ type, status, isMalformed }: Refusal): string {
  return type ?? TYPE_BY_STATUS[status] ?? (isMalformed ? "SerializationException" : "InvalidParameterException");
}

export function reply(response: ServerResponse, answer: Answer): void {
  plainReply(response, { ...answer, headers: { "x-amzn-RequestId": randomUUID(), ...answer.headers } });
}
