import type { FaultAnswers } from "../../receiver/serving/faults.ts";
import { Refusal } from "../../receiver/serving/refusal.ts";
import type { Answer } from "../../receiver/serving/reply.ts";

/** By name: the status, the code and the text. */
const ANSWERS = {
  success: [200, 0, "Success"],
  tokenDisabled: [403, 1, "Token disabled"],
  noCredentials: [401, 2, "Token is required"],
  badAuthorization: [401, 3, "Invalid authorization"],
  badToken: [403, 4, "Invalid token"],
  emptyBatch: [400, 5, "No data"],
  badFormat: [400, 6, "Invalid data format"],
  badIndex: [400, 7, "Incorrect index"],
  internalError: [500, 8, "Internal server error"],
  busy: [503, 9, "Server is busy"],
  noChannel: [400, 10, "Data channel is missing"],
  badChannel: [400, 11, "Invalid data channel"],
  noEvent: [400, 12, "Event field is required"],
  blankEvent: [400, 13, "Event field cannot be blank"],
  badFields: [400, 15, "Error in handling indexed fields"],
  healthy: [200, 17, "HEC is healthy"],
  queueFull: [429, 26, "HEC queue is at capacity"],
  unknownPath: [404, 404, "The requested URL was not found on this server."],
} as const;

export type AnswerName = keyof typeof ANSWERS;

export const jsonAnswer = (body: object, status = 200): Answer => ({
  status,
  contentType: "application/json; charset=UTF-8",
  body: JSON.stringify(body),
});

export function answer(name: AnswerName, more?: object): Answer {
  const [status, code, text] = ANSWERS[name];
  return jsonAnswer({ text, code, ...more }, status);
}

export const refusal = (name: AnswerName) => new Refusal(ANSWERS[name][0], name, ANSWERS[name][2], { type: name });

const inWords = (name: AnswerName) => ({ status: ANSWERS[name][0], message: ANSWERS[name][2], type: name });

export const FAULT_ANSWERS: FaultAnswers = {
  throttle: inWords("queueFull"),
  "error-500": inWords("internalError"),
  "error-503": inWords("busy"),
  "expired-credentials": inWords("tokenDisabled"),
};

export function refusalAnswer({ type, status, message }: Refusal): Answer {
  if (type) return answer(type as AnswerName);
  return status === 400 ? answer("badFormat") : jsonAnswer({ text: message, code: status }, status);
}
