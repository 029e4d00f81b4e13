import type { RequestListener } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import type { Socket } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { createMockServer, IDLE_MS, STALL_MS } from "./http-server.ts";
import { type ServerKeys, trackTlsServer } from "./tls-servers.ts";

/** How HTTP/2's preface begins, and no request of HTTP/1.1 does. */
const PREFACE = "PRI";

/** Like `serveHttp`, for a service whose clients may speak HTTP/2, as AWS's SDK for JavaScript does to Kinesis. */
export function serveHttp2Too(handler: RequestListener, tls?: ServerKeys): (socket: Socket) => void {
  const http1 = createMockServer(handler);
  const http2 = createHttp2Server().on("request", handler as never);
  const byPreface = (socket: Socket) => {
    const drop = () => socket.destroy();
    const idle = setTimeout(drop, IDLE_MS).unref();
    socket
      .on("error", drop)
      .once("end", drop)
      .once("close", () => clearTimeout(idle));
    socket.once("data", (first: Buffer) => {
      clearTimeout(idle);
      socket.off("end", drop).pause().unshift(first);
      if (first.toString("latin1", 0, PREFACE.length) === PREFACE) return void http2.emit("connection", socket);
      http1.emit("connection", socket);
      socket.resume();
    });
  };
  if (!tls) return byPreface;
  const options = { ...tls, ALPNProtocols: ["http/1.1", "h2"], handshakeTimeout: STALL_MS };
  const server = trackTlsServer(createTlsServer(options), tls)
    .on("secureConnection", byPreface)
    .on("tlsClientError", (_error, socket) => socket.destroy());
  return (socket) => server.emit("connection", socket);
}
