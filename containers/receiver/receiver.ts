import type { Channel } from "../common/channel.ts";
import { nowMs } from "../common/clock.ts";
import type { Usage } from "../common/usage.ts";
import { poolUsage, spawnWorkers, type Worker } from "../common/worker-pool.ts";
import type { LaneSent } from "../events/ledger.ts";
import { Owed } from "../events/owed.ts";
import { type Form, makePayload } from "../events/payload.ts";
import { loadSink } from "../protocols/loaders.ts";
import { sinkTraits, USUAL_HOSTS } from "../protocols/registry.ts";
import { Aggregator } from "./aggregator.ts";
import type {
  Aimed,
  Injected,
  Injection,
  LedgerReport,
  Listening,
  OutputSpec,
  Progress,
  ReceiverSpec,
  RepeatAllowance,
  WindowSpec,
} from "./control.ts";
import { FaultQueue } from "./fault-queue.ts";
import type { KeptRecord } from "./kept-records.ts";
import { Listener } from "./listener.ts";
import { Services } from "./services.ts";
import type { Fault } from "./serving/faults.ts";
import type { SharedState } from "./sink.ts";
import { totalProgress, totalReport } from "./totals.ts";
import { receiverWorker } from "./worker.ts";
import type { CoordinatorCalls, WorkerCalls } from "./worker-control.ts";

interface Output {
  spec: OutputSpec;
  aggregator: Aggregator;
  /** Whether each lane's probes are meant for it. */
  isProbed: boolean[];
  shared?: SharedState | undefined;
  isDown?: boolean;
}

const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);

/** The receiver's coordinator. It listens, assigns connections to its workers round-robin, and keeps a ledger for each output. */
export class Receiver {
  readonly services = new Services();
  readonly #spec: ReceiverSpec;
  readonly #faults = new FaultQueue();
  readonly #outputs: Output[];
  readonly #lanes: number[];
  /** Each with the outputs that it serves. */
  readonly #listeners = new Map<Listener, Output[]>();
  readonly #workers: Worker<WorkerCalls, CoordinatorCalls>[];
  #reportProgress: (() => void) | undefined;
  #connections = 0;
  #downAtMs = 0;

  constructor(spec: ReceiverSpec) {
    this.#spec = spec;
    const payload = makePayload(spec.payload);
    this.#lanes = Array.from({ length: sum(spec.inputs.map(({ lanes }) => lanes)) }, (_, lane) => lane);
    this.#outputs = spec.outputs.map((output) => {
      const owed = new Owed(output.routes, payload);
      const isProbed = this.#lanes.map((lane) => owed.has(lane, payload.forms[payload.probe] as Form));
      return { spec: output, aggregator: new Aggregator(spec.workers, owed), isProbed };
    });
    this.#workers = spawnWorkers(spec.workers, receiverWorker);
    this.#workers.forEach(({ channel }, worker) => {
      channel.answer({
        report: (reports) => {
          for (const [index, report] of reports.entries()) this.#outputs[index]?.aggregator.merge(worker, report);
          if (spec.workers === 1) this.#reportProgress?.();
        },
        askShared: (question) => this.askSink(question),
        nextFault: ({ call, output }) => this.#nextFault(call, output),
      });
    });
  }

  async listen(onProgress: (progress: Progress) => void): Promise<Listening> {
    const spec = this.#spec;
    const served = [...spec.outputs, ...(spec.services ?? [])];
    const hosts = [...USUAL_HOSTS, spec.host, ...served.flatMap((each) => each.hosts)];
    const usesTls = served.some(({ tls }) => tls);
    const tls = usesTls ? await (await import("./certificates.ts")).makeCertificates(hosts) : undefined;
    await Promise.all(this.#outputs.map((output) => this.#share(output)));
    await this.services.open(spec.services ?? [], tls);
    const ports: number[] = [];
    for (const output of this.#outputs) ports.push(await this.#listenFor(output));
    await this.#ask((channel) => channel.call("configure", { spec, tls, ports }));
    this.#reportProgress = () => onProgress(this.#progress());
    // A worker in this process has a timer already, and a second would wake it twice as often.
    if (spec.workers > 1) setInterval(this.#reportProgress, spec.reportMs);
    return { ports, ca: tls?.ca, keys: tls && tls.cert + tls.ca + tls.key };
  }

  begin(window: WindowSpec): { epochMs: number } {
    const epochMs = nowMs();
    for (const { aggregator } of this.#outputs) aggregator.begin(epochMs, window);
    return { epochMs };
  }

  inject(injection: Injection): Promise<void> {
    const over = this.#faults.inject(injection);
    for (const { channel } of this.#workers) channel.tell("arm", true);
    return over;
  }

  get connections(): number {
    return this.#connections;
  }

  injected(): Injected {
    return this.#faults.counts;
  }

  async askSink({ output, request }: { output: string; request: unknown }): Promise<unknown> {
    return this.#aimedAt({ output })[0]?.shared?.(request);
  }

  /** A port closes once all of its outputs are down. Until then, the workers reset the requests of those that are. */
  async takeDown(aimed: Aimed): Promise<{ reset: number }> {
    const outputs = this.#aimedAt(aimed);
    this.#downAtMs = nowMs();
    for (const output of outputs) output.isDown = true;
    for (const [listener, served] of this.#listeners) if (served.every(({ isDown }) => isDown)) listener.close();
    const counts = await Promise.all(
      outputs.map(async ({ spec, aggregator }) => {
        const reset = sum(await this.#ask((channel) => channel.call("takeDown", spec.name)));
        await this.#flush();
        aggregator.connectionsReset(reset);
        aggregator.retries.portClosed(nowMs());
        return reset;
      }),
    );
    return { reset: sum(counts) };
  }

  async bringUp(): Promise<{ silentMs: Record<string, number> }> {
    const others = this.#outputs.filter(({ isDown }) => !isDown);
    const silences = others.map(({ spec, aggregator }) => [
      spec.name,
      nowMs() - Math.max(aggregator.newsAtMs, this.#downAtMs),
    ]);
    await this.#ask((channel) => channel.call("bringUp"));
    await Promise.all([...this.#listeners.keys()].map((listener) => listener.reopen()));
    for (const output of this.#outputs.filter(({ isDown }) => isDown)) {
      output.isDown = false;
      output.aggregator.retries.portOpened(nowMs());
    }
    return { silentMs: Object.fromEntries(silences) };
  }

  async keptRecords(from: number[]): Promise<KeptRecord[][]> {
    await this.#flush();
    return this.#outputs.map(({ aggregator }, index) => aggregator.records.slice(from[index]));
  }

  subjectStopped(cause: string, lanes: LaneSent[]): void {
    for (const { aggregator } of this.#outputs) aggregator.subjectStopped(cause, lanes);
  }

  allowRepeats(allowance: RepeatAllowance): void {
    for (const { aggregator } of this.#outputs) aggregator.allowRepeats(allowance);
  }

  async forgetProbes(): Promise<Progress> {
    await this.#flush();
    for (const { aggregator } of this.#outputs) aggregator.probedLanes.clear();
    return this.#progress();
  }

  async stall(stall: Aimed & { stalled: boolean }): Promise<{ connections: number }> {
    return { connections: sum(await this.#ask((channel) => channel.call("stall", stall))) };
  }

  async ledgerReport(lanes: LaneSent[]): Promise<LedgerReport> {
    await this.#flush();
    return totalReport(
      this.#outputs.map(({ spec, aggregator }) => ({
        name: spec.name,
        ...aggregator.ledgerReport(lanes),
        ...(sinkTraits(spec.sink).transport !== "requests" && { requests: null }),
      })),
    );
  }

  async usage(): Promise<Usage> {
    return poolUsage(await this.#ask((channel) => channel.call("usage")));
  }

  #progress(): Progress {
    const [outputs, atMs] = [this.#outputs, nowMs()];
    const parts = outputs.map(({ aggregator }) => aggregator.progress(atMs, this.#lanes.length));
    const probed = parts.filter((_, index) => outputs[index]?.isProbed.includes(true));
    const isThrough = (lane: number) =>
      outputs.every(({ isProbed, aggregator }) => !isProbed[lane] || aggregator.probedLanes.has(lane));
    return { ...totalProgress(parts, probed), probedLanes: this.#lanes.filter(isThrough).length };
  }

  #aimedAt({ output }: Aimed): Output[] {
    return this.#outputs.filter(({ spec }) => output === undefined || spec.name === output);
  }

  async #share(output: Output): Promise<void> {
    const { share } = await loadSink[output.spec.sink].sink();
    output.shared = share?.(output.spec, {
      publish: (snapshot) => this.#ask((channel) => channel.call("update", { output: output.spec.name, snapshot })),
      withdraw: async (places, cause) => {
        await this.#flush();
        for (const place of places) output.aggregator.withdraw(place, cause);
      },
    });
  }

  /** Returns the output's port. */
  async #listenFor(output: Output): Promise<number> {
    const { port, address } = output.spec;
    const sharers = [...this.#listeners.values()].find(
      ([first]) => port !== 0 && first?.spec.port === port && first.spec.address === address,
    );
    sharers?.push(output);
    if (sharers) return port;
    const listener = new Listener((socket) => this.#workers[this.#connections++ % this.#workers.length]?.pass(socket));
    this.#listeners.set(listener, [output]);
    return listener.open(address ?? this.#spec.host, port);
  }

  #flush(): Promise<unknown> {
    return this.#ask((channel) => channel.call("flush"));
  }

  #ask<T>(question: (channel: Channel<WorkerCalls, CoordinatorCalls>) => Promise<T>): Promise<T[]> {
    return Promise.all(this.#workers.map(({ channel }) => question(channel)));
  }

  #nextFault(call: string | undefined, output: string): Fault | undefined {
    const fault = this.#faults.next(call, output);
    if (!this.#faults.isArmed) for (const { channel } of this.#workers) channel.tell("arm", false);
    return fault;
  }
}
