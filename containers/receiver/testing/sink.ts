import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";
import { loadSink } from "../../protocols/loaders.ts";
import { sinkTraits } from "../../protocols/registry.ts";
import { Reader } from "../reader.ts";

/** One of a trial's sinks, on loopback until the test ends. Requests meet `faults` in turn. */
export async function startSink(kind, payload, faults = []) {
  const reader = new Reader(payload, sinkTraits(kind));
  const { serve } = (await loadSink[kind].sink()).open({
    output: { sink: kind },
    serviceTimeMs: 0,
    reader,
    nextFault: () => faults.shift(),
  });
  const server = createServer((socket) => {
    sockets.push(socket);
    serve(socket);
  });
  const sockets = [];
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { port } = server.address();
  return { port, url: `http://127.0.0.1:${port}`, report: () => reader.takeReport() };
}
