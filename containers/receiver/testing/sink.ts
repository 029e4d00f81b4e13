import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";
import { range } from "../../common/testing/property.ts";
import { makePayload } from "../../events/payload.ts";
import { Codec } from "../../events/wasm/codec.ts";
import { loadSink } from "../../protocols/loaders.ts";
import { sinkTraits } from "../../protocols/registry.ts";
import { Aggregator } from "../aggregator.ts";
import { Reader } from "../reader.ts";

/** One of a trial's sinks, on loopback until the test ends. Requests meet `faults` in turn. */
export async function startSink(kind, payload, faults = [], settings = {}, rules = {}) {
  const reader = new Reader(payload, sinkTraits(kind));
  const { serve } = (await loadSink[kind].sink()).open({
    output: { sink: kind, settings, ...rules },
    serviceTimeMs: 0,
    reader,
    nextFault: (call) => (faults[0]?.call === call ? faults.shift() : undefined),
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

/** The same with a ledger, and with the events of its one lane. `faults` may be added to at any time. */
export async function startOutput(kind, { settings, eventBytes = 256, mix, rules } = {}) {
  const [spec, faults] = [{ seed: 1, eventBytes, mix }, []];
  const { report, ...sink } = await startSink(kind, spec, faults, settings, rules);
  const payload = makePayload(spec);
  const codec = new Codec(payload);
  const aggregator = new Aggregator(1);
  aggregator.begin(performance.timeOrigin, { warmupMs: 0, windowMs: 0, measureLatency: false });
  const event = (number) => codec.text(payload.schedule[number % payload.schedule.length], 0, number, 0);
  return {
    ...sink,
    faults,
    event,
    events: (first, count) => range(first, count).map(event),
    /** As it stands, if so many events were sent. */
    ledger(sent) {
      aggregator.merge(0, report());
      const { balance, ...rest } = aggregator.ledgerReport([{ confirmed: sent, written: sent }]);
      return { ...balance, ...rest };
    },
  };
}

/** What a ledger shows when all of so many events have been stored, once. */
export const flawless = (sent) => ({ delivered: sent, missing: 0, corrupted: 0, duplicated: 0, unexpected: 0 });
