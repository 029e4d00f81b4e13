import type { IncomingMessage, ServerResponse } from "node:http";
import { resetSocket } from "../../common/reset-socket.ts";
import type { Exchange, Observer } from "../../receiver/observer.ts";
import { type Body, BodyReader, decode, isGzipped } from "../../receiver/serving/body.ts";
import { STALL_MS } from "../../receiver/serving/http-server.ts";
import { checkMediaType } from "../../receiver/serving/media-type.ts";
import { asRefusal, Refusal, uploadTooLarge } from "../../receiver/serving/refusal.ts";
import { type Answer, httpRefusal } from "../../receiver/serving/reply.ts";
import { type BatchContext, storeBatch } from "../../receiver/serving/store-batch.ts";
import { AWS_FAULT_ANSWERS, reply } from "../aws/errors.ts";
import { API_CONTENT_TYPE, apiAnswer, apiRefusal, parseInput } from "../aws/json-api.ts";
import { regionOf } from "../aws/request-region.ts";
import { authenticate } from "./auth.ts";
import type { AccountView, Destination, Endpoint, StoredEvent } from "./endpoint.ts";
import { ENDPOINTS, type EndpointName, LIMITS } from "./limits.ts";
import { compareDestination, type Expected, placeOf } from "./stream-names.ts";

const CALL_BODY_BYTES = 2 ** 20;

export interface MockOptions extends BatchContext {
  account: AccountView;
  observer: Observer;

  /** Writes to any other endpoint are refused. */
  only?: EndpointName | undefined;
  /** Where events belong. A write to any other place that exists is stored, and reported. */
  destination?: Expected | undefined;
  /** Replaces the limit on one event. */
  eventBytes?: Partial<Record<EndpointName, number>> | undefined;
  /** For how long a client may be silent in the middle of a body. */
  stallMs?: number | undefined;
  /** Answers every call but PutLogEvents, or throws a Refusal. Undefined is an empty body. */
  call?(name: string, input: Record<string, unknown>, region: string): Promise<object | undefined>;
  onAccepted?(endpoint: EndpointName): void;
  onRefusal?(callOrEndpoint: string, refusal: Refusal): void;
  keep?(destination: Destination, events: StoredEvent[]): void;
  /** Throws a Refusal. Gets the bytes as they were sent, and is not asked about a bearer token. */
  verifySignature?(request: IncomingMessage, rawBodyChunks: Buffer[]): void | Promise<void>;
}

/** A write whose body has arrived. */
interface Arrived {
  endpoint: Endpoint;
  request: IncomingMessage;
  query: URLSearchParams;
  bearer: boolean;
  body: Body;
  exchange: Exchange;
}

/** Handles each request, from its headers to its response. */
export class Mock {
  readonly #options: MockOptions;
  readonly #batchContext: BatchContext;
  readonly #bodies: BodyReader;
  readonly #limits = { ...LIMITS };

  constructor(options: MockOptions) {
    this.#options = options;
    this.#batchContext = { ...options, faultAnswers: AWS_FAULT_ANSWERS };
    this.#bodies = new BodyReader(options.stallMs ?? STALL_MS);
    for (const name of ENDPOINTS) {
      const eventBytes = options.eventBytes?.[name];
      if (eventBytes !== undefined) this.#limits[name] = { ...LIMITS[name], eventBytes };
    }
  }

  async write(endpoint: Endpoint, query: URLSearchParams, response: ServerResponse): Promise<void> {
    const { account, observer, only } = this.#options;
    const request = response.req;
    const { socket } = request;
    let exchange: Exchange | undefined;
    let body: Body | undefined;
    try {
      exchange = observer.open(socket);
      const bearer = authenticate(request, account) === "bearer";
      if (only && only !== endpoint.name)
        throw new Refusal(400, "wrongEndpoint", `Events are expected on the endpoint ${only}, not ${endpoint.name}.`);
      body = await this.#bodies.read(request, LIMITS[endpoint.name].bodyBytes);
      if (!body) return exchange.abandoned();
      const answer = await this.#store({ endpoint, request, query, bearer, body, exchange });
      if (answer) reply(response, answer);
      else resetSocket(socket);
    } catch (error) {
      const refusal = asRefusal(error);
      reply(response, endpoint.refuse(refusal, request));
      exchange?.refused(refusal);
      this.#options.onRefusal?.(endpoint.name, refusal);
    } finally {
      if (body) this.#bodies.release(body);
    }
  }

  async call(name: string, response: ServerResponse): Promise<void> {
    const options = this.#options;
    const request = response.req;
    let body: Body | undefined;
    try {
      if (authenticate(request, options.account) === "bearer")
        throw new Refusal(403, "bearerOnCall", "A bearer token can only write events.", {
          type: "AccessDeniedException",
        });
      body = await this.#bodies.read(request, CALL_BODY_BYTES);
      if (!body) return;
      await options.verifySignature?.(request, body.chunks);
      checkMediaType(request, [API_CONTENT_TYPE]);
      options.entries.load(decode(request, body, CALL_BODY_BYTES));
      const { length } = options.entries.body;
      if (length > CALL_BODY_BYTES) throw uploadTooLarge(length, CALL_BODY_BYTES);
      if (!options.call)
        throw new Refusal(400, "unknownCall", `The mock does not serve ${name}.`, {
          type: "UnknownOperationException",
        });
      reply(response, apiAnswer(await options.call(name, parseInput(options.entries), regionOf(request))));
    } catch (error) {
      const refusal = asRefusal(error);
      reply(response, apiRefusal(refusal));
      options.onRefusal?.(name, refusal);
    } finally {
      if (body) this.#bodies.release(body);
    }
  }

  /** Counts as a refused write, since it is most often a shipper's wrong URL. */
  async refusePath(path: string, response: ServerResponse): Promise<void> {
    const refusal = new Refusal(404, "unknownPath", `No such endpoint: ${response.req.method} ${path}`);
    reply(response, httpRefusal(refusal));
    this.#options.observer.open(response.req.socket).refused(refusal);
    this.#options.onRefusal?.(path, refusal);
  }

  /** Returns the answer, or undefined if the connection is to be reset instead. */
  async #store({ endpoint, request, query, bearer, body, exchange }: Arrived): Promise<Answer | undefined> {
    const options = this.#options;
    const { account, entries, keep } = options;
    const limits = this.#limits[endpoint.name];
    if (!bearer) await options.verifySignature?.(request, body.chunks);
    let store: (() => void) | undefined;
    return storeBatch(this.#batchContext, exchange, {
      request,
      body: () => decode(request, body, limits.bodyBytes),
      accept: (observer) => {
        const bodyBytes = entries.end - entries.start;
        const write = {
          request,
          query,
          entries,
          bodyBytes,
          bearer,
          account,
          limits,
          serverTimeMs: Date.now(),
          observer,
        };
        entries.request = request;
        const { destination, answer, event } = endpoint.accept(write);
        entries.place = placeOf(destination);
        if (options.destination) compareDestination(options.destination, destination, write);
        options.onAccepted?.(endpoint.name);
        if (isGzipped(request)) observer.note("gzip");
        if (keep) {
          const events: StoredEvent[] = [];
          for (let i = 0; i < entries.count; i++) if (!entries.refusalOf(i)) events.push(event(i));
          store = () => keep(destination, events);
        }
        this.#bodies.replace(body, keep ? bodyBytes : 0);
        return answer;
      },
      store: () => store?.(),
      forget: () => this.#bodies.release(body),
    });
  }
}
