import { checkMediaType, mediaType } from "../../receiver/serving/media-type.ts";
import type { Refusal } from "../../receiver/serving/refusal.ts";
import type { Answer } from "../../receiver/serving/reply.ts";
import { RecordsAsJson } from "../otlp/as-json.ts";
import { splitOrRefuse } from "../otlp/http-sink.ts";
import { encodeAnswer, encodeStatus, JSON_TYPE, PROTOBUF_TYPE } from "../otlp/logs.ts";
import type { Accepted, Endpoint, Write } from "./endpoint.ts";
import { checkEventBytes, checkOriginBytes, checkRequestBytes, checkRequestEvents } from "./limit-checks.ts";
import { checkDestination, readDestination } from "./stream-names.ts";
import { applyWindow, partialSuccess } from "./time-window.ts";

/** The rules for which this endpoint's status differs from the other HTTP endpoints'. */
const STATUS_BY_RULE: Record<string, number> = { badToken: 403, bearerDisabled: 400 };
const RETRY_AFTER_SECONDS = 1;
/** Room for a request that is all attributes of the least size. */
const MOST_PARTS = 700_000;

export const otlp: Endpoint = { name: "otlp", accept, refuse };

function accept(write: Write): Accepted {
  const { request, entries, limits } = write;
  checkMediaType(request, [PROTOBUF_TYPE, JSON_TYPE]);
  const contentType = mediaType(request);
  const split = splitOrRefuse(entries, contentType, MOST_PARTS);
  const { sizes } = split;
  for (let i = 0; i < entries.count; i++) if (Number.isNaN(entries.timeMs(i))) entries.setTimeMs(i, write.serverTimeMs);
  const destination = readDestination(request);

  checkOriginBytes(sizes.originBytes, limits);
  checkEventBytes(sizes.recordBytes + limits.overheadBytes, limits);
  checkRequestBytes(sizes.recordsBytes + entries.total * limits.overheadBytes, limits);
  checkRequestEvents(entries.total, limits);
  const dropped = applyWindow(write, checkDestination(destination, write));

  const stored = new RecordsAsJson(entries, split);
  stored.measure();
  const body = encodeAnswer({ partialSuccess: partialSuccess(dropped) }, contentType);
  return {
    destination,
    answer: { status: 200, contentType, body },
    event: (i) => ({ timestamp: entries.timeMs(i), message: stored.text(i) }),
  };
}

/** A refusal is in protobuf, even for a JSON request. */
function refuse(refusal: Refusal): Answer {
  const status = STATUS_BY_RULE[refusal.rule] ?? refusal.status;
  const headers = status === 429 || status === 503 ? { "Retry-After": String(RETRY_AFTER_SECONDS) } : undefined;
  return { status, contentType: PROTOBUF_TYPE, body: encodeStatus(status, refusal.message), headers };
}
