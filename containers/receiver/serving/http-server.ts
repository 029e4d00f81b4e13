import { createServer, type RequestListener, type Server } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { Socket } from "node:net";
import { type ServerKeys, trackTlsServer } from "./tls-servers.ts";

/** For how long a client may be silent in the middle of a request. */
export const STALL_MS = 10_000;
/** For how long a connection may be idle between requests. */
export const IDLE_MS = 150_000;
const CHECKS_PER_STALL = 5;
const TIMEOUT_ANSWER = "HTTP/1.1 408 Request Timeout\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";

/** Node's own header and request timeouts start only on `listen`, and this server may be handed its sockets instead. */
export function createMockServer(handler: RequestListener, tls?: ServerKeys, stallMs = STALL_MS): Server {
  const options = { keepAliveTimeout: IDLE_MS, headersTimeout: 0, requestTimeout: 0, noDelay: true };
  const server = tls
    ? trackTlsServer(createTlsServer({ ...options, ...tls, handshakeTimeout: stallMs }), tls)
    : createServer(options);
  const watches = new WeakMap<Socket, ConnectionWatch>();
  server.on(tls ? "secureConnection" : "connection", (socket: Socket) => {
    watches.set(socket.setNoDelay(true), new ConnectionWatch(socket, stallMs));
  });
  return server.on("request", (request, response) => {
    const watch = watches.get(request.socket);
    watch?.opened();
    response.on("finish", () => watch?.answered());
    handler(request, response);
  });
}

/** Returns a function that serves one connection, which somebody else has accepted. */
export function serveHttp(handler: RequestListener, tls?: ServerKeys): (socket: Socket) => void {
  const server = createMockServer(handler, tls);
  return (socket) => server.emit("connection", socket);
}

/** Ends a connection that does not finish a request's headers, does not read its answer, or is idle for too long. */
class ConnectionWatch {
  readonly #socket: Socket;
  #openRequests = 0;
  #bytesWhenIdle = 0;
  #idleChecks = 0;
  #headerChecks = 0;
  #unreadChecks = 0;

  constructor(socket: Socket, stallMs: number) {
    this.#socket = socket;
    const intervalMs = stallMs / CHECKS_PER_STALL;
    const timer = setInterval(() => this.#check(intervalMs), intervalMs).unref();
    socket.once("close", () => clearInterval(timer));
  }

  opened(): void {
    this.#openRequests++;
  }

  answered(): void {
    this.#openRequests--;
    this.#bytesWhenIdle = this.#socket.bytesRead;
    this.#idleChecks = 0;
    this.#headerChecks = 0;
    this.#unreadChecks = 0;
  }

  #check(intervalMs: number): void {
    const socket = this.#socket;
    this.#unreadChecks = socket.writableLength > 0 ? this.#unreadChecks + 1 : 0;
    if (this.#unreadChecks > CHECKS_PER_STALL) socket.destroy();
    if (this.#openRequests > 0) return;
    if (socket.bytesRead === this.#bytesWhenIdle) {
      if (this.#idleChecks++ * intervalMs > IDLE_MS) socket.destroy();
    } else if (++this.#headerChecks > CHECKS_PER_STALL) {
      if (socket.writableEnded) socket.destroy();
      else socket.end(TIMEOUT_ANSWER);
    }
  }
}
