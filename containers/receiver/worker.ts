import type { Socket } from "node:net";
import { ownUsage } from "../common/usage.ts";
import type { WorkerMain } from "../common/worker-pool.ts";
import { loadSink, loadSource } from "../protocols/loaders.ts";
import { sinkTraits, sourceTraits } from "../protocols/registry.ts";
import type { Certificates } from "./certificates.ts";
import { Connections } from "./connections.ts";
import type { Aimed, OutputSpec, ReceiverSpec } from "./control.ts";
import { Reader } from "./reader.ts";
import { routeRequests, type ServedOutput } from "./router.ts";
import type { Fault } from "./serving/faults.ts";
import type { Arriving } from "./serving/store-batch.ts";
import { renewCertificate } from "./serving/tls-servers.ts";
import type { CoordinatorCalls, WorkerCalls } from "./worker-control.ts";
import { shapeOf, WriteFaults } from "./write-faults.ts";

type Output = ServedOutput & { reader: Reader; faults: WriteFaults };

/** One worker of the receiver: it serves the connections that it is given, verifies what comes, and reports. */
export const receiverWorker: WorkerMain<WorkerCalls, CoordinatorCalls> = (coordinator) => {
  const servers = new Map<string, (socket: Socket) => void>();
  let outputs: Output[] = [];
  let armed: Fault["kind"] | null = null;
  let firstCertificates: Certificates | undefined;
  const reports = () => outputs.map(({ reader }) => reader.takeReport());
  const aimedAt = ({ output }: Aimed) => outputs.filter(({ spec }) => output === undefined || spec.name === output);
  const total = (counts: number[]) => counts.reduce((sum, count) => sum + count, 0);

  async function open(spec: OutputSpec, { inputs, payload, serviceTimeMs }: ReceiverSpec, tls?: Certificates) {
    const records = inputs.find(({ source }) => !sourceTraits(source).carriesText);
    const createFinder = records && (await loadSource[records.source]()).createFinder;
    const reader = new Reader(payload, { ...sinkTraits(spec.sink), ...spec }, createFinder);
    const faults = new WriteFaults();
    const nextFault = (call?: string, write: Arriving = {}) => {
      const own = faults.of(write);
      if (own || !armed) return own;
      const shape = armed === "too-large" ? shapeOf(write) : undefined;
      return coordinator.call("nextFault", { output: spec.name, call, shape });
    };
    const sink = (await loadSink[spec.sink].sink()).open({
      output: spec,
      serviceTimeMs,
      needsPlacePerLane: inputs.some(({ source }) => sourceTraits(source).lanesAreContainers),
      tls: spec.tls ? tls : undefined,
      reader,
      nextFault,
      askShared: (request) => coordinator.call("askShared", { output: spec.name, request }),
    });
    return { spec, sink, reader, faults, connections: new Connections(), isDown: false };
  }

  coordinator.answer({
    async configure({ spec, tls, ports }) {
      firstCertificates = tls;
      outputs = await Promise.all(spec.outputs.map((output) => open(output, spec, tls)));
      const keys = spec.outputs.map(({ address = "" }, index) => `${address}:${ports[index]}`);
      for (const key of new Set(keys)) {
        servers.set(key, routeRequests(outputs.filter((_, index) => keys[index] === key) as [Output], tls));
      }
      setInterval(() => coordinator.tell("report", reports()), spec.reportMs);
    },
    update: ({ output, snapshot }) => aimedAt({ output })[0]?.sink.update?.(snapshot),
    arm(kind) {
      armed = kind;
    },
    refuseAsTooLarge: ({ output, shape }) => void aimedAt({ output })[0]?.faults.tooLarge.push(shape),
    revokeKey(id) {
      for (const { faults } of outputs) faults.keys.revoked.add(id);
    },
    latestKeys: () => outputs.map(({ faults }) => faults.keys.latest ?? null),
    renewCertificate: (next) => firstCertificates && renewCertificate(firstCertificates, next),
    serveAlso: ({ from, to }) => void servers.set(to, servers.get(from) as (socket: Socket) => void),
    actOnConnections: (act) => total(aimedAt(act).map(({ connections }) => connections.act(act.action))),
    takeDown: (output) =>
      total(aimedAt({ output }).map((each) => Object.assign(each, { isDown: true }).connections.act("reset"))),
    bringUp() {
      for (const output of outputs) output.isDown = false;
    },
    stall: (stall) => total(aimedAt(stall).map(({ connections }) => connections.stall(stall.stalled))),
    flush: () => coordinator.call("report", reports()),
    usage: ownUsage,
  });
  // A connection that was reset before it got here has no port any more.
  const serverFor = ({ localAddress, localPort }: Socket) =>
    servers.get(`${localAddress}:${localPort}`) ?? servers.get(`:${localPort}`);
  return { adopt: (socket) => (serverFor(socket) ?? (() => socket.destroy()))(socket) };
};
