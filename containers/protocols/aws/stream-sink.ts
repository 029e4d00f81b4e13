import { httpSink } from "../../receiver/serving/http-sink.ts";
import { serveHttp2Too } from "../../receiver/serving/http2-too.ts";
import type { Sink, SinkContext } from "../../receiver/sink.ts";
import { readRecords } from "../records/read-records.ts";
import { type StreamService, streamDialect } from "./streams.ts";

/** Firehose or Kinesis in a trial: each record is verified, and none is kept. */
export function streamSink(context: SinkContext, service: StreamService): Sink {
  const dialect = streamDialect(service, ({ entries, exchange }, { records }, judged) =>
    readRecords(entries, exchange, records, (index) => judged?.refusals[index]),
  );
  return httpSink(context, dialect, serveHttp2Too);
}
