import { randomBytes } from "node:crypto";
import type { FaultAnswers } from "../../receiver/serving/faults.ts";
import { Refusal } from "../../receiver/serving/refusal.ts";
import type { Answer } from "../../receiver/serving/reply.ts";
import { DECLARATION, xmlAnswer } from "./xml.ts";

/** By code: the status, the message, and whether the request broke a rule that its client could have known. */
const ERRORS = {
  AccessDenied: [403, "Access Denied"],
  BadDigest: [400, "The Content-MD5 you specified did not match what we received.", true],
  EntityTooLarge: [400, "Your proposed upload exceeds the maximum allowed size", true],
  EntityTooSmall: [400, "Your proposed upload is smaller than the minimum allowed size", true],
  IncompleteBody: [400, "You did not provide the number of bytes specified by the Content-Length HTTP header", true],
  InternalError: [500, "We encountered an internal error. Please try again."],
  InvalidArgument: [400, "Part number must be an integer between 1 and 10000, inclusive", true],
  InvalidBucketName: [400, "The specified bucket is not valid."],
  InvalidChunkSizeError: [403, "Only the last chunk is allowed to have a size less than 8192 bytes", true],
  InvalidDigest: [400, "The Content-MD5 you specified was invalid.", true],
  InvalidPart: [
    400,
    "One or more of the specified parts could not be found.  The part may not have been uploaded, or the specified entity tag may not match the part's entity tag.",
    true,
  ],
  InvalidPartOrder: [400, "The list of parts was not in ascending order. Parts must be ordered by part number.", true],
  InvalidRange: [416, "The requested range is not satisfiable"],
  InvalidRequest: [400, "The request is not valid.", true],
  InvalidURI: [400, "Couldn't parse the specified URI."],
  KeyTooLongError: [400, "Your key is too long", true],
  MalformedXML: [
    400,
    "The XML you provided was not well-formed or did not validate against our published schema",
    true,
  ],
  MissingContentLength: [411, "You must provide the Content-Length HTTP header.", true],
  NoSuchBucket: [404, "The specified bucket does not exist"],
  NoSuchKey: [404, "The specified key does not exist."],
  NoSuchUpload: [
    404,
    "The specified upload does not exist. The upload ID may be invalid, or the upload may have been aborted or completed.",
  ],
  NotImplemented: [501, "The mock does not serve this call."],
  PreconditionFailed: [412, "At least one of the pre-conditions you specified did not hold"],
  RequestTimeout: [
    400,
    "Your socket connection to the server was not read from or written to within the timeout period. Idle connections will be closed.",
  ],
  TooManyBuckets: [400, "You have attempted to create more buckets than allowed"],
  XAmzContentSHA256Mismatch: [
    400,
    "The provided 'x-amz-content-sha256' header does not match what was computed.",
    true,
  ],
} satisfies Record<string, [number, string, true?]>;

export function s3Error(code: keyof typeof ERRORS, message?: string, rule: string = code, mayRetry?: boolean): Refusal {
  const [status, usual, isLimit = false] = ERRORS[code];
  return new Refusal(status, rule, message ?? usual, { type: code, isLimit, mayRetry });
}

export const FAULT_ANSWERS: FaultAnswers = {
  throttle: { status: 503, type: "SlowDown", message: "Please reduce your request rate." },
  "error-500": { type: "InternalError", message: ERRORS.InternalError[1] },
  "error-503": { type: "ServiceUnavailable", message: "Service is unable to handle request." },
  "expired-credentials": { status: 400, type: "ExpiredToken", message: "The provided token has expired." },
};

/** S3's names for what AWS's services share. */
const OWN_NAMES: Record<string, [number, string]> = {
  MissingAuthenticationTokenException: [403, "AccessDenied"],
  IncompleteSignatureException: [400, "AuthorizationHeaderMalformed"],
  UnrecognizedClientException: [403, "InvalidAccessKeyId"],
  InvalidSignatureException: [403, "SignatureDoesNotMatch"],
};

export const newRequestId = () => randomBytes(8).toString("hex").toUpperCase();

export function errorAnswer(refusal: Refusal): Answer {
  const { type = refusal.status >= 500 ? "InternalError" : "InvalidRequest", message } = refusal;
  const [status, code] = OWN_NAMES[type] ?? [refusal.status, type];
  return xmlAnswer("Error", { Code: code, Message: message, RequestId: newRequestId() }, status);
}

/** S3 begins its answer to a completion at once, keeps the connection alive with spaces, and may then send an error. */
export function errorIn200(refusal: Refusal): Answer {
  const answer = errorAnswer(refusal);
  return { ...answer, status: 200, body: `${answer.body}`.replace(DECLARATION, `${DECLARATION}  `) };
}
