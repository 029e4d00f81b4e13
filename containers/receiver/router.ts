import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { resetSocket } from "../common/reset-socket.ts";
import type { Certificates } from "./certificates.ts";
import type { Connections } from "./connections.ts";
import type { OutputSpec } from "./control.ts";
import { fitOf, peekAt, urlUnder } from "./request-names.ts";
import { serveHttp } from "./serving/http-server.ts";
import type { Sink } from "./sink.ts";

/** One worker's part of an output. */
export interface ServedOutput {
  spec: OutputSpec;
  sink: Sink;
  connections: Connections;
  isDown: boolean;
}

/** The output that has the request's host name and, if several have, the path and names that fit it best. Or else the first. */
async function outputFor(outputs: [ServedOutput, ...ServedOutput[]], request: IncomingMessage): Promise<ServedOutput> {
  const host = request.headers.host?.replace(/:\d+$/, "").toLowerCase() ?? "";
  const ofHost = outputs.filter(({ spec }) => spec.hosts.includes(host));
  const candidates = ofHost.length > 0 ? ofHost : outputs;
  if (candidates.length === 1 || !candidates.some(({ spec }) => spec.names || spec.basePath))
    return candidates[0] as ServedOutput;
  const text = await peekAt(request);
  const scores = candidates.map(({ spec }) => fitOf(spec, request, text));
  return candidates[scores.indexOf(Math.max(...scores))] as ServedOutput;
}

/** Returns a function that serves a connection to the listener of these outputs. */
export function routeRequests(
  outputs: [ServedOutput, ...ServedOutput[]],
  tls?: Certificates,
): (socket: Socket) => void {
  const [first] = outputs;
  if (outputs.length === 1 && !first.spec.basePath)
    return (socket) => first.connections.serve(socket, first.sink.serve);
  const alone = outputs.find(({ sink }) => !sink.handle);
  if (alone) throw new Error(`the output ${alone.spec.name} does not speak HTTP/1.1, so it needs a port of its own`);
  const serve = serveHttp(
    async (request, response) => {
      const { spec, sink, connections, isDown } = await outputFor(outputs, request);
      connections.track(request.socket);
      request.url = urlUnder(spec, request.url) ?? request.url;
      if (isDown || request.destroyed) resetSocket(request.socket);
      else sink.handle?.(request, response);
    },
    first.spec.tls ? tls : undefined,
  );
  return (socket) => {
    serve(socket);
    socket.resume();
  };
}
