import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import type { Limits } from "../traits.ts";

const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
const MIB = 1_048_576;

/** The APIs that write to CloudWatch Logs. Each is the sink `cloudwatch-<endpoint>`. */
export const ENDPOINTS = ["put", "ndjson", "json", "hlc", "otlp"] as const;
export type EndpointName = (typeof ENDPOINTS)[number];

const BATCH = { requestBytes: MIB, requestEvents: 10_000 };
const BY_MESSAGE = { ...BATCH, bodyBytes: BODY_CAP_BYTES, eventBytes: MIB, overheadBytes: 26, enforcesSpan: true };
const BY_TEXT = { ...BATCH, bodyBytes: MIB, eventBytes: 262_144, overheadBytes: 0, enforcesSpan: false };

/** What one request may hold, by endpoint. */
export const LIMITS: Readonly<Record<EndpointName, Readonly<Limits>>> = {
  put: BY_MESSAGE,
  ndjson: BY_TEXT,
  json: BY_TEXT,
  hlc: BY_TEXT,
  otlp: { ...BY_MESSAGE, originBytes: 16_384 },
};

/** An event exactly at one of these edges is accepted. */
export const TIME_LIMITS = { pastMs: 14 * DAY_MS, futureMs: 2 * HOUR_MS, spanMs: DAY_MS } as const;

/** AWS's quota on CreateLogStream, which applies in a trial. */
export const NEW_STREAMS_PER_SECOND = 50;
