import { createServer as createHttpServer } from "node:http";
import { createServer, type Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import type { handleUnaryCall } from "@grpc/grpc-js";
import { OTLP_METHOD } from "../../../protocols/otlp/traits.ts";
import type { Config, Deliver, Output, SourceConfig, Stop } from "../config.ts";
import { tailFiles } from "./files.ts";
import { lineSplitter } from "./lines.ts";
import { listenForFlows } from "./netflow.ts";

function listenForLines({ host, port }: SourceConfig, deliver: Deliver): Stop {
  const readers = new Map<Socket, Promise<void>>();
  async function read(socket: Socket): Promise<void> {
    const split = lineSplitter();
    try {
      for await (const chunk of socket) await deliver(split(chunk));
    } catch (error) {
      console.error(String(error));
    }
    readers.delete(socket);
  }
  const server = createServer((socket) => readers.set(socket, read(socket))).listen(Number(port), host);
  // A sender cannot tell what was read, so each is asked to close, and is read to its end.
  return () => {
    server.close();
    for (const socket of readers.keys()) socket.end();
    return Promise.all(readers.values());
  };
}

async function listenForPosts({ kind, host, port }: SourceConfig, deliver: Deliver): Promise<Stop> {
  const decode = kind === "http" ? (body: Buffer) => lineSplitter()(body) : (await import("../otlp.ts")).decodeBodies;
  const server = createHttpServer(async (request, response) => {
    try {
      await deliver(decode(await buffer(request)));
    } catch (error) {
      console.error(String(error));
      response.statusCode = 400;
    }
    if (!server.listening) response.setHeader("connection", "close");
    response.end();
  }).listen(Number(port), host);
  return () => new Promise((resolve) => server.close(resolve));
}

async function listenForCalls({ host, port }: SourceConfig, deliver: Deliver): Promise<Stop> {
  const [{ Server, ServerCredentials }, { decodeBodies }] = await Promise.all([
    import("@grpc/grpc-js"),
    import("../otlp.ts"),
  ]);
  const server = new Server();
  const take: handleUnaryCall<string[], Buffer> = ({ request }, answer) =>
    deliver(request).then(() => answer(null, Buffer.alloc(0)));
  server.register(OTLP_METHOD, take, (bytes: Buffer) => bytes, decodeBodies, "unary");
  server.bindAsync(`${host}:${port}`, ServerCredentials.createInsecure(), (error) => {
    if (error) throw error;
  });
  return () => new Promise((resolve) => server.tryShutdown(resolve));
}

export async function openSource(config: Config, output: Output): Promise<Stop> {
  const { source } = config;
  if (source.kind === "tcp") return listenForLines(source, output.deliver);
  if (source.kind === "file") return tailFiles(config, output);
  if (source.kind === "container-logs") return (await import("./containers.ts")).tailContainers(config, output);
  if (source.kind === "kafka") return (await import("./kafka.ts")).readTopic(source, output);
  if (source.kind === "netflow") return listenForFlows(source, output.deliver);
  // These sources acknowledge, which they may do only for what is durable.
  const deliver: Deliver = (lines) => output.deliver(lines).then(output.durable);
  if (source.kind === "forward") return (await import("./forward.ts")).listenForMessages(source, deliver);
  return source.kind === "otlp-grpc" ? listenForCalls(source, deliver) : listenForPosts(source, deliver);
}
