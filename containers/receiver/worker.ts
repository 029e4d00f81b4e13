import { ownUsage } from "../common/usage.ts";
import type { WorkerMain } from "../common/worker-pool.ts";
import { loadSink, loadSource } from "../protocols/loaders.ts";
import { sinkTraits, sourceTraits } from "../protocols/registry.ts";
import { Connections } from "./connections.ts";
import { Reader } from "./reader.ts";
import type { Sink } from "./sink.ts";
import type { CoordinatorCalls, WorkerCalls } from "./worker-control.ts";

/** One worker of the receiver: it serves the connections that it is given, verifies what comes, and reports. */
export const receiverWorker: WorkerMain<WorkerCalls, CoordinatorCalls> = (coordinator) => {
  const connections = new Connections();
  let reader: Reader;
  let sink: Sink;
  let armed = false;
  const flush = () => coordinator.tell("report", reader.takeReport());

  coordinator.answer({
    async configure({ spec, tls }) {
      const source =
        spec.source && !sourceTraits(spec.source).carriesText ? await loadSource[spec.source]() : undefined;
      reader = new Reader(spec.payload, sinkTraits(spec.sink.kind), source?.createFinder);
      const nextFault = (call?: string) => (armed ? coordinator.call("nextFault", call) : undefined);
      const askShared = (request: unknown) => coordinator.call("askShared", request);
      sink = (await loadSink[spec.sink.kind].sink()).open({ spec, tls, reader, nextFault, askShared });
      setInterval(flush, spec.reportMs);
    },
    update: (snapshot) => sink.update?.(snapshot),
    arm(state) {
      armed = state;
    },
    reset: () => connections.reset(),
    stall: (stalled) => connections.stall(stalled),
    route(errorPort) {
      reader.errorPort = errorPort;
    },
    flush,
    usage: ownUsage,
  });
  return { adopt: (socket) => connections.serve(socket, sink.serve) };
};
