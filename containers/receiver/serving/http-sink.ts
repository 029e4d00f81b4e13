import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { resetSocket } from "../../common/reset-socket.ts";
import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import type { Entries } from "../entries.ts";
import type { Exchange, Observer } from "../observer.ts";
import { batchContextOf, type Sink, type SinkContext } from "../sink.ts";
import { type Body, BodyReader, decode, encodingOf } from "./body.ts";
import type { FaultAnswers } from "./faults.ts";
import { STALL_MS, serveHttp } from "./http-server.ts";
import { asRefusal, type Refusal, uploadTooLarge } from "./refusal.ts";
import { type Answer, httpRefusal, reply } from "./reply.ts";
import { type BatchContext, type Notes, type Outlook, storeBatch } from "./store-batch.ts";

const CALL_BODY_BYTES = 2 ** 20;

/** A request that writes events, with its body loaded. */
export interface Write extends Outlook {
  request: IncomingMessage;
  entries: Entries;
  notes: Notes;
  exchange: Exchange;
}

/** How one HTTP sink interprets its requests. Each of its functions may throw a Refusal. */
export interface Dialect {
  authenticate?(request: IncomingMessage): void;
  /** For a request that carries no events: its answer, or what makes one of its body. Undefined for a write. */
  greet(request: IncomingMessage): Answer | ((body: Buffer) => Answer) | undefined;
  /** For each Content-Encoding that it reads besides gzip. */
  decoders?: Record<string, (body: Buffer) => Buffer>;
  /** The most of a body that it reads, if that is more than usual. */
  bodyBytes?: number;
  faultAnswers?: FaultAnswers;
  split(write: Write): Answer;
  refuse?(refusal: Refusal, request: IncomingMessage): Answer;
}

/** What a mock needs, in a trial or alone. */
export interface MockContext extends BatchContext {
  observer: Observer;
  onRefusal?(refusal: Refusal): void;
  /** Throws a Refusal. Gets the bytes as they were sent. */
  verifySignature?: ((request: IncomingMessage, rawBodyChunks: Buffer[]) => Promise<void>) | undefined;
}

/** On 413, shippers split the body. */
const plainRefusal = (refusal: Refusal): Answer => ({
  ...httpRefusal(refusal),
  ...(refusal.rule === "requestBytes" && { status: 413 }),
});

export function serveDialect(context: MockContext, dialect: Dialect): RequestListener {
  const { entries, observer } = context;
  const { decoders = {}, bodyBytes = BODY_CAP_BYTES, faultAnswers, refuse = plainRefusal } = dialect;
  const batchContext = { ...context, faultAnswers };
  const encodings = Object.keys(decoders);
  const bodies = new BodyReader(STALL_MS, encodings, bodyBytes);
  const decoded = (request: IncomingMessage, body: Body) => {
    const decoder = decoders[encodingOf(request, encodings)];
    return decoder ? [decoder(Buffer.concat(body.chunks))] : decode(request, body, bodyBytes);
  };

  function write(request: IncomingMessage, body: Body, exchange: Exchange): Promise<Answer | undefined> {
    return storeBatch(batchContext, exchange, {
      request,
      body: () => decoded(request, body),
      accept(notes, { fault, isRefused }) {
        bodies.replace(body, 0);
        entries.request = request;
        return dialect.split({ request, entries, notes, exchange, fault, isRefused });
      },
      forget: () => bodies.release(body),
    });
  }

  function call(request: IncomingMessage, body: Body, answer: (body: Buffer) => Answer): Answer {
    const whole = Buffer.concat(decoded(request, body));
    if (whole.length > CALL_BODY_BYTES) throw uploadTooLarge(whole.length, CALL_BODY_BYTES);
    return answer(whole);
  }

  async function take(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { socket } = request;
    let exchange: Exchange | undefined;
    let body: Body | undefined;
    try {
      dialect.authenticate?.(request);
      const greeting = dialect.greet(request);
      if (!greeting) exchange = observer.open(socket);
      body = await bodies.read(request, bodyBytes);
      if (!body) return exchange?.abandoned();
      if (context.verifySignature) await context.verifySignature(request, body.chunks);
      if (greeting) return reply(response, typeof greeting === "function" ? call(request, body, greeting) : greeting);
      const answer = await write(request, body, exchange as Exchange);
      if (answer) reply(response, answer);
      else resetSocket(socket);
    } catch (error) {
      const refusal = asRefusal(error);
      reply(response, refuse(refusal, request));
      // A refused call counts too, since it is most often a shipper's wrong name or path.
      (exchange ?? observer.open(socket)).refused(refusal);
      context.onRefusal?.(refusal);
    } finally {
      if (body) bodies.release(body);
    }
  }
  return (request, response) => void take(request, response).catch(() => response.destroy());
}

export function httpSink(context: SinkContext, dialect: Dialect, serve = serveHttp): Sink {
  const listener = serveDialect(batchContextOf(context), dialect);
  return { serve: serve(listener, context.tls), handle: listener };
}
