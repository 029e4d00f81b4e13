import type { Entries } from "../../receiver/entries.ts";
import { type Dialect, httpSink } from "../../receiver/serving/http-sink.ts";
import { checkMediaType, mediaType } from "../../receiver/serving/media-type.ts";
import { overLimit } from "../../receiver/serving/refusal.ts";
import type { SinkContext } from "../../receiver/sink.ts";
import { encodeAnswer, JSON_TYPE, PROTOBUF_TYPE, splitLogs } from "./logs.ts";
import { MalformedOtlp, type Split } from "./request.ts";
import { OTLP_PATH } from "./traits.ts";

export function splitOrRefuse(entries: Entries, contentType: string, mostParts?: number): Split {
  try {
    return splitLogs(entries, contentType, mostParts);
  } catch (error) {
    throw error instanceof MalformedOtlp ? overLimit("invalidOtlp", error.message) : error;
  }
}

const NOT_FOUND = { status: 404, contentType: "text/plain", body: `Logs go by POST to ${OTLP_PATH}.` };

const otlpHttp: Dialect = {
  greet: ({ method, url }) => (method === "POST" && url?.split("?", 1)[0] === OTLP_PATH ? undefined : NOT_FOUND),
  split({ entries, request }) {
    checkMediaType(request, [PROTOBUF_TYPE, JSON_TYPE]);
    const contentType = mediaType(request);
    splitOrRefuse(entries, contentType);
    return { status: 200, contentType, body: encodeAnswer({}, contentType) };
  },
};

const atAnyPath: Dialect = { ...otlpHttp, greet: ({ method }) => (method === "POST" ? undefined : NOT_FOUND) };

export const open = (context: SinkContext) => httpSink(context, context.output.acceptsAnyName ? atAnyPath : otlpHttp);
