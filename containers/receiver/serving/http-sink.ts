import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { resetSocket } from "../../common/reset-socket.ts";
import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import type { Entries } from "../entries.ts";
import { batchContextOf, type Sink, type SinkContext } from "../sink.ts";
import { type Body, BodyReader, decode, encodingOf } from "./body.ts";
import { STALL_MS, serveHttp } from "./http-server.ts";
import { Refusal } from "./refusal.ts";
import type { Answer } from "./reply.ts";
import { httpRefusal, reply } from "./reply.ts";
import { storeBatch } from "./store-batch.ts";

/** How one HTTP sink interprets its requests. */
export interface Dialect {
  /** The answer to a request that carries no events; undefined for one that does. */
  greet(request: IncomingMessage): Answer | undefined;
  /** For each Content-Encoding that it reads besides gzip. A decoder throws a Refusal. */
  decoders?: Record<string, (body: Buffer) => Buffer>;
  /** Splits the loaded body, or throws a Refusal. */
  split(entries: Entries, request: IncomingMessage): Answer;
}

export function httpSink(context: SinkContext, dialect: Dialect): Sink {
  const { entries } = context.reader;
  const { decoders = {} } = dialect;
  const encodings = Object.keys(decoders);
  const bodies = new BodyReader(STALL_MS, encodings);
  const decoded = (request: IncomingMessage, body: Body) => {
    const decoder = decoders[encodingOf(request, encodings)];
    return decoder ? [decoder(Buffer.concat(body.chunks))] : decode(request, body, BODY_CAP_BYTES);
  };
  const take = async (request: IncomingMessage, response: ServerResponse) => {
    const { socket } = request;
    const exchange = context.reader.open(socket);
    let body: Body | undefined;
    try {
      body = await bodies.read(request, BODY_CAP_BYTES);
      const whole = body;
      if (!whole) return exchange.abandoned();
      const answer = await storeBatch(batchContextOf(context), exchange, {
        body: () => decoded(request, whole),
        accept() {
          bodies.replace(whole, 0);
          entries.request = request;
          return dialect.split(entries, request);
        },
      });
      if (answer) reply(response, answer);
      else resetSocket(socket);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // On 413, shippers split the body.
      reply(response, { ...httpRefusal(error), ...(error.rule === "requestBytes" && { status: 413 }) });
      exchange.refused(error);
    } finally {
      if (body) bodies.release(body);
    }
  };
  const listener: RequestListener = (request, response) => {
    const greeting = dialect.greet(request);
    if (greeting) request.resume().on("end", () => reply(response, greeting));
    else void take(request, response);
  };
  return { serve: serveHttp(listener, context.tls), handle: listener };
}
