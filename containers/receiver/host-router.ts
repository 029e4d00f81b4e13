import type { Socket } from "node:net";
import { resetSocket } from "../common/reset-socket.ts";
import type { Certificates } from "./certificates.ts";
import type { Connections } from "./connections.ts";
import type { OutputSpec } from "./control.ts";
import { serveHttp } from "./serving/http-server.ts";
import type { Sink } from "./sink.ts";

/** One worker's part of an output. */
export interface ServedOutput {
  spec: OutputSpec;
  sink: Sink;
  connections: Connections;
  isDown: boolean;
}

/**
 * Returns a function that serves a connection to the port of these outputs. If there are several, each request goes to
 * the one that has its host name, or else to the first.
 */
export function routeByHost(outputs: [ServedOutput, ...ServedOutput[]], tls?: Certificates): (socket: Socket) => void {
  const [first] = outputs;
  if (outputs.length === 1) return (socket) => first.connections.serve(socket, first.sink.serve);
  const alone = outputs.find(({ sink }) => !sink.handle);
  if (alone) throw new Error(`the output ${alone.spec.name} does not speak HTTP/1.1, so it needs a port of its own`);
  const serve = serveHttp(
    (request, response) => {
      const host = request.headers.host?.replace(/:\d+$/, "").toLowerCase() ?? "";
      const output = outputs.find(({ spec }) => spec.hosts.includes(host)) ?? first;
      output.connections.track(request.socket);
      if (output.isDown) resetSocket(request.socket);
      else output.sink.handle?.(request, response);
    },
    first.spec.tls ? tls : undefined,
  );
  return (socket) => {
    serve(socket);
    socket.resume();
  };
}
