import { BEYOND_RECEIVER } from "../../common/counts.ts";
import type { Rejection } from "../observer.ts";

const SHOWN_LENGTH = 60;
const MOST_SEARCHED_BYTES = 2 ** 21;
const MOST_BRACKETS = 100_000;

/** An answer that is not a success. Nothing of the request is stored. */
export class Refusal extends Error implements Rejection {
  /** As HTTP has it. A destination may answer in its own way. */
  readonly status: number;
  readonly rule: string;
  readonly isLimit: boolean;
  readonly mayRetry: boolean | undefined;
  /** The body could not be read at all. */
  readonly isMalformed: boolean;
  /** The error's name, where the destination has given it one. */
  readonly type: string | undefined;

  constructor(
    status: number,
    rule: string,
    message: string,
    {
      isLimit = false,
      isMalformed = false,
      mayRetry,
      type,
    }: Partial<Omit<Refusal, keyof Error | "status" | "rule">> = {},
  ) {
    super(message);
    this.status = status;
    this.rule = rule;
    this.isLimit = isLimit;
    this.mayRetry = mayRetry;
    this.isMalformed = isMalformed;
    this.type = type;
  }
}

/** A refusal for what a batch holds. */
export function overLimit(rule: string, message: string, type?: string): Refusal {
  return new Refusal(400, rule, message, { isLimit: true, type });
}

export function uploadTooLarge(bytes: number | string, limitBytes: number): Refusal {
  return overLimit("requestBytes", `Upload too large: ${bytes} bytes exceeds limit of ${limitBytes}`);
}

/** The real destination would take the request, and the receiver cannot. The subject is then not judged. */
export function beyondReceiver(message: string, status = 413): Refusal {
  return new Refusal(status, BEYOND_RECEIVER, `Weir's receiver cannot take this request: ${message}`);
}

export function asRefusal(error: unknown): Refusal {
  return error instanceof Refusal ? error : new Refusal(500, "internalError", `The mock failed: ${error}`);
}

export function invalidJson(message: string): Refusal {
  return new Refusal(400, "invalidJson", message, { isLimit: true, isMalformed: true });
}

/** Shows where the JSON breaks, which is hard to find in a megabyte. */
export function unreadableJson(json: Buffer): Refusal {
  const text = json.length > MOST_SEARCHED_BYTES ? "" : json.toString();
  const end = breakIn(text);
  const shown = end === undefined ? "" : ` It breaks after: ${text.slice(Math.max(0, end - SHOWN_LENGTH), end)}`;
  return invalidJson(`The body is not valid JSON.${shown}`);
}

function breakIn(text: string): number | undefined {
  // JSON.parse has no depth limit.
  if (text.split(/[[{]/, MOST_BRACKETS).length === MOST_BRACKETS) return undefined;
  try {
    JSON.parse(text);
  } catch (error) {
    return Number(String(error).match(/ at position (\d+)/)?.[1]) || undefined;
  }
  return undefined;
}
