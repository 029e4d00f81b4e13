import type { IncomingMessage } from "node:http";
import type { Entries } from "../../receiver/entries.ts";
import { invalidJson, overLimit, type Refusal, unreadableJson } from "../../receiver/serving/refusal.ts";
import type { Answer } from "../../receiver/serving/reply.ts";
import { endOfValue, readBody, skipSpace } from "../../receiver/split-json.ts";
import { errorTypeOf } from "./errors.ts";

export const API_CONTENT_TYPE = "application/x-amz-json-1.1";

/** The API action that a request names. Another service's target is returned unchanged, and so matches no action. */
export function callName(request: IncomingMessage, prefix: string): string | undefined {
  const target = request.headers["x-amz-target"] as string | undefined;
  if (target === undefined) return undefined;
  return target.startsWith(prefix) ? target.slice(prefix.length) : `target ${target}`;
}

export function apiAnswer(output: object | undefined, status = 200): Answer {
  return { status, contentType: API_CONTENT_TYPE, body: output === undefined ? "" : JSON.stringify(output) };
}

export function apiRefusal(refusal: Refusal): Answer {
  const { status, message } = refusal;
  return apiAnswer({ __type: errorTypeOf(refusal), message }, status < 500 ? 400 : status);
}

/** Parses the loaded body. The codec reads it first, as it bounds the depth. */
export function parseInput(entries: Entries): Record<string, unknown> {
  if (skipSpace(entries, entries.start) === entries.end) return {};
  if (!readBody(entries, (at) => endOfValue(entries, at))) throw unreadableJson(entries.body);
  const input = JSON.parse(entries.body.toString());
  if (typeof input !== "object" || input === null || Array.isArray(input))
    throw invalidJson("The body is not an object.");
  return input;
}

/** A broken field constraint. `shown` is the value as AWS echoes it, where it does. */
export interface Violation {
  rule: string;
  member: string;
  shown?: string;
  must: string;
}

/** AWS's wording for broken field constraints. The refusal is named for the first. */
export function validationError(violations: Violation[], type?: string): Refusal {
  const clauses = violations.map(
    ({ member, shown, must }) =>
      `Value ${shown === undefined ? "" : `${shown} `}at '${member}' failed to satisfy constraint: Member must ${must}`,
  );
  const errors = clauses.length === 1 ? "1 validation error" : `${clauses.length} validation errors`;
  return overLimit(violations[0]?.rule ?? "fieldConstraint", `${errors} detected: ${clauses.join("; ")}`, type);
}
