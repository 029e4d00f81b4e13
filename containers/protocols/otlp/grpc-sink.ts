import type { IncomingMessage } from "node:http";
import { createSecureServer, createServer, type IncomingHttpHeaders, type ServerHttp2Stream } from "node:http2";
import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import { type Body, BodyReader } from "../../receiver/serving/body.ts";
import { STALL_MS } from "../../receiver/serving/http-server.ts";
import { overLimit, Refusal, uploadTooLarge } from "../../receiver/serving/refusal.ts";
import { storeBatch } from "../../receiver/serving/store-batch.ts";
import { trackTlsServer } from "../../receiver/serving/tls-servers.ts";
import { unzip } from "../../receiver/serving/unzip.ts";
import { batchContextOf, type Sink, type SinkContext } from "../../receiver/sink.ts";
import { GRPC_TYPE, PREFIX_BYTES, prefixFor, STATUS_NAMES, type StatusName } from "./grpc.ts";
import { splitOrRefuse } from "./http-sink.ts";
import { PROTOBUF_TYPE } from "./logs.ts";
import { OTLP_METHOD } from "./traits.ts";

/** HTTP/2's defaults, a window of 64 KB and frames of 16 KB, are smaller than one request. */
const SETTINGS = { initialWindowSize: 4 * 2 ** 20, maxFrameSize: 2 ** 20 };
const SESSION_WINDOW_BYTES = 16 * 2 ** 20;
const ENCODINGS = ["identity", "gzip", "deflate"];
const HEADERS = { ":status": 200, "content-type": GRPC_TYPE, "grpc-accept-encoding": ENCODINGS.join() };

/** By HTTP status. OTLP throttles with UNAVAILABLE. */
const STATUSES: Record<number, StatusName> = {
  403: "UNAUTHENTICATED",
  408: "DEADLINE_EXCEEDED",
  429: "UNAVAILABLE",
  500: "INTERNAL",
  501: "UNIMPLEMENTED",
  503: "UNAVAILABLE",
};

function refuse(stream: ServerHttp2Stream, status: StatusName, message: string): void {
  if (stream.closed || stream.destroyed) return;
  const outcome = {
    "grpc-status": STATUS_NAMES.indexOf(status),
    "grpc-message": encodeURI(Buffer.from(message).toString()),
  };
  stream.respond({ ...HEADERS, ...outcome }, { endStream: true });
  stream.resume();
}

function acknowledge(stream: ServerHttp2Stream): void {
  if (stream.closed || stream.destroyed) return;
  stream.respond(HEADERS, { waitForTrailers: true });
  stream.once("wantTrailers", () => stream.sendTrailers({ "grpc-status": 0 })).end(prefixFor(0));
}

function messageIn({ chunks, byteLength }: Body, encoding: unknown): Buffer[] {
  const prefix = Buffer.concat(chunks.slice(0, PREFIX_BYTES), PREFIX_BYTES);
  if (prefix.readUInt32BE(1) !== byteLength - PREFIX_BYTES)
    throw overLimit("invalidOtlp", "The call does not hold exactly one message.");
  let before = PREFIX_BYTES;
  const message = chunks.map((chunk) => {
    const rest = before > 0 ? chunk.subarray(before) : chunk;
    before -= chunk.length;
    return rest;
  });
  if (prefix[0] === 0) return message;
  if (!ENCODINGS.includes(`${encoding}`))
    throw new Refusal(501, "contentEncoding", `Unsupported grpc-encoding: ${encoding}`);
  try {
    return [unzip(Buffer.concat(message), BODY_CAP_BYTES)];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE")
      throw uploadTooLarge(`more than ${BODY_CAP_BYTES}`, BODY_CAP_BYTES);
    throw new Refusal(400, "contentEncoding", `The message is not valid ${encoding}.`);
  }
}

/** OTLP's LogsService, straight on HTTP/2. Messages stay bytes, for the same reader as over HTTP. */
export function open(context: SinkContext): Sink {
  const { reader, tls } = context;
  const bodies = new BodyReader(STALL_MS);

  async function exportLogs(stream: ServerHttp2Stream, headers: IncomingHttpHeaders): Promise<void> {
    // Calls on one connection overlap, so order is checked only within each call.
    const exchange = reader.open({});
    let held: Body | undefined;
    try {
      const body = await bodies.read(Object.assign(stream, { headers }) as unknown as IncomingMessage, BODY_CAP_BYTES);
      held = body;
      // A stream that is reset also ends.
      if (!body || stream.aborted) return exchange.abandoned();
      const stored = await storeBatch(batchContextOf(context), exchange, {
        body: () => messageIn(body, headers["grpc-encoding"]),
        accept() {
          bodies.replace(body, 0);
          return splitOrRefuse(reader.entries, PROTOBUF_TYPE);
        },
      });
      if (stored) acknowledge(stream);
      else refuse(stream, "UNAVAILABLE", "The stream was reset.");
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      exchange.refused(error);
      refuse(
        stream,
        error.rule === "requestBytes" ? "RESOURCE_EXHAUSTED" : (STATUSES[error.status] ?? "INVALID_ARGUMENT"),
        error.message,
      );
    } finally {
      if (held) bodies.release(held);
    }
  }

  const options = { settings: SETTINGS, maxSessionMemory: 100 };
  const server = tls
    ? trackTlsServer(createSecureServer({ ...options, key: tls.key, cert: tls.cert }), tls)
    : createServer(options);
  // After a frame that breaks HTTP/2, Node 20 sends GOAWAY but neither closes the connection nor emits an event. A
  // client that ignores GOAWAY then waits for its own timeout.
  server.on("session", (session) => session.setLocalWindowSize(SESSION_WINDOW_BYTES));
  server.on("stream", (stream: ServerHttp2Stream, headers: IncomingHttpHeaders) => {
    stream.on("error", () => {});
    if (headers[":path"] === OTLP_METHOD) void exportLogs(stream, headers);
    else refuse(stream, "UNIMPLEMENTED", `Logs go to ${OTLP_METHOD}.`);
  });
  return { serve: (socket) => void server.emit("connection", socket) };
}
