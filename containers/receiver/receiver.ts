import type { Channel } from "../common/channel.ts";
import { nowMs } from "../common/clock.ts";
import type { Usage } from "../common/usage.ts";
import { poolUsage, spawnWorkers, type Worker } from "../common/worker-pool.ts";
import type { LaneSent } from "../events/ledger.ts";
import { loadSink } from "../protocols/loaders.ts";
import { sinkTraits } from "../protocols/registry.ts";
import { Aggregator } from "./aggregator.ts";
import type {
  Injected,
  Injection,
  LedgerReport,
  Listening,
  Progress,
  ReceiverSpec,
  RepeatAllowance,
  StreamAction,
  WindowSpec,
} from "./control.ts";
import { FaultQueue } from "./fault-queue.ts";
import { Listener } from "./listener.ts";
import type { Fault } from "./serving/faults.ts";
import type { SharedState } from "./sink.ts";
import { receiverWorker } from "./worker.ts";
import type { CoordinatorCalls, WorkerCalls } from "./worker-control.ts";

/** The receiver's coordinator. It listens, assigns connections to its workers round-robin, and merges their reports. */
export class Receiver {
  readonly #spec: ReceiverSpec;
  readonly #faults = new FaultQueue();
  readonly #listeners: Listener[] = [];
  readonly #workers: Worker<WorkerCalls, CoordinatorCalls>[];
  readonly #aggregator: Aggregator;
  #shared: SharedState | undefined;
  #reportProgress: (() => void) | undefined;
  #connections = 0;

  constructor(spec: ReceiverSpec) {
    this.#spec = spec;
    this.#aggregator = new Aggregator(spec.workers);

    this.#workers = spawnWorkers(spec.workers, receiverWorker);
    this.#workers.forEach(({ channel }, worker) => {
      channel.answer({
        report: (report) => {
          this.#aggregator.merge(worker, report);
          if (spec.workers === 1) this.#reportProgress?.();
        },
        askShared: (request) => this.#shared?.(request),
        nextFault: (call) => this.#nextFault(call),
      });
    });
  }

  async listen(onProgress: (progress: Progress) => void): Promise<Listening> {
    const spec = this.#spec;
    const tls = spec.sink.tls
      ? await (await import("./certificates.ts")).makeCertificates(spec.open?.hosts)
      : undefined;
    const { share } = await loadSink[spec.sink.kind].sink();
    this.#shared = share?.(spec, {
      publish: (snapshot) => this.#ask((channel) => channel.call("update", snapshot)),
      withdraw: async (places) => {
        await this.#flush();
        for (const place of places) this.#aggregator.placeDeleted(place);
      },
    });
    await this.#ask((channel) => channel.call("configure", { spec, tls }));
    const port = await this.#addListener(spec.sink.port);
    const errorPort = spec.payload.transform === "filter-route" ? await this.#addListener(0) : undefined;
    if (errorPort) await this.#ask((channel) => channel.call("route", errorPort));
    this.#reportProgress = () => onProgress(this.#aggregator.progress(nowMs()));
    // A worker in this process has a timer already, and a second would wake it twice as often.
    if (spec.workers > 1) setInterval(this.#reportProgress, spec.reportMs);
    return { port, errorPort, ca: tls?.ca };
  }

  begin(window: WindowSpec): { epochMs: number } {
    const epochMs = nowMs();
    this.#aggregator.begin(epochMs, window);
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

  async logStream(action: StreamAction): Promise<{ existed: boolean }> {
    return { existed: (await this.#shared?.({ action })) === true };
  }

  async closePort(): Promise<{ reset: number }> {
    for (const listener of this.#listeners) listener.close();
    const counts = await this.#ask((channel) => channel.call("reset"));
    const reset = counts.reduce((sum, count) => sum + count, 0);
    await this.#flush();
    this.#aggregator.connectionsReset(reset);
    this.#aggregator.retries.portClosed(nowMs());
    return { reset };
  }

  subjectStopped(cause: string, lanes: LaneSent[]): void {
    this.#aggregator.subjectStopped(cause, lanes);
  }

  allowRepeats(allowance: RepeatAllowance): void {
    this.#aggregator.allowRepeats(allowance);
  }

  async forgetProbes(): Promise<Progress> {
    await this.#flush();
    this.#aggregator.forgetProbes();
    return this.#aggregator.progress(nowMs());
  }

  async openPort(): Promise<void> {
    await Promise.all(this.#listeners.map((listener) => listener.reopen()));
    this.#aggregator.retries.portOpened(nowMs());
  }

  async stall(stalled: boolean): Promise<{ connections: number }> {
    const counts = await this.#ask((channel) => channel.call("stall", stalled));
    return { connections: counts.reduce((sum, count) => sum + count, 0) };
  }

  async ledgerReport(lanes: LaneSent[]): Promise<LedgerReport> {
    await this.#flush();
    const ledgerReport = this.#aggregator.ledgerReport(lanes);
    return sinkTraits(this.#spec.sink.kind).transport === "requests"
      ? ledgerReport
      : { ...ledgerReport, requests: null };
  }

  async usage(): Promise<Usage> {
    return poolUsage(await this.#ask((channel) => channel.call("usage")));
  }

  #flush(): Promise<unknown> {
    return this.#ask((channel) => channel.call("flush"));
  }

  #ask<T>(question: (channel: Channel<WorkerCalls, CoordinatorCalls>) => Promise<T>): Promise<T[]> {
    return Promise.all(this.#workers.map(({ channel }) => question(channel)));
  }

  #addListener(port: number): Promise<number> {
    const listener = new Listener((socket) => this.#workers[this.#connections++ % this.#workers.length]?.pass(socket));
    this.#listeners.push(listener);
    return listener.open(this.#spec.sink.host, port);
  }

  #nextFault(call: string | undefined): Fault | undefined {
    const fault = this.#faults.next(call);
    if (!this.#faults.isArmed) for (const { channel } of this.#workers) channel.tell("arm", false);
    return fault;
  }
}
