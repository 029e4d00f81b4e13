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
import type { Certificates } from "./certificates.ts";
import type {
  Aimed,
  ConnectionAction,
  Injected,
  Injection,
  LedgerReport,
  Listening,
  OutputSpec,
  Progress,
  ReceiverSpec,
  RepeatAllowance,
  Trust,
  WindowSpec,
} from "./control.ts";
import { FaultQueue } from "./fault-queue.ts";
import type { KeptRecord } from "./kept-records.ts";
import { Listeners } from "./listeners.ts";
import { Services } from "./services.ts";
import type { Fault } from "./serving/faults.ts";
import type { SharedState } from "./sink.ts";
import { totalProgress, totalReport } from "./totals.ts";
import { receiverWorker } from "./worker.ts";
import type { CoordinatorCalls, WorkerCalls } from "./worker-control.ts";
import type { BatchShape } from "./write-faults.ts";

interface Output {
  spec: OutputSpec;
  aggregator: Aggregator;
  /** Whether each lane's probes are meant for it. */
  isProbed: boolean[];
  shared?: SharedState | undefined;
  isDown?: boolean;
}

const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);

const trustOf = ({ ca, cert, key }: Certificates): Trust => ({ ca, keys: cert + ca + key });

/** The receiver's coordinator. It listens, assigns connections to its workers round-robin, and keeps a ledger for each output. */
export class Receiver {
  readonly services = new Services();
  readonly listeners = new Listeners({
    onConnection: (socket) => this.#workers[this.#connections++ % this.#workers.length]?.pass(socket),
    serveAlso: (move) => this.#ask((channel) => channel.call("serveAlso", move)),
  });
  readonly #spec: ReceiverSpec;
  readonly #faults = new FaultQueue();
  readonly #outputs: Output[];
  readonly #lanes: number[];
  readonly #workers: Worker<WorkerCalls, CoordinatorCalls>[];
  #reportProgress: (() => void) | undefined;
  #connections = 0;
  #downAtMs = 0;
  #nextCertificates: Certificates | undefined;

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
        nextFault: ({ call, output, shape }) => this.#nextFault(call, output, shape),
      });
    });
  }

  async listen(onProgress: (progress: Progress) => void): Promise<Listening> {
    const spec = this.#spec;
    const tls = this.#served.some((each) => each.tls) ? await this.#makeCertificates() : undefined;
    if (spec.nameServer) await this.listeners.serveNames(spec.nameServer);
    await Promise.all(this.#outputs.map((output) => this.#share(output)));
    await this.services.open(spec.services ?? [], tls);
    const ports: number[] = [];
    for (const output of spec.outputs) ports.push(await this.listeners.open(output, spec.host));
    await this.#ask((channel) => channel.call("configure", { spec, tls, ports }));
    this.#reportProgress = () => onProgress(this.#progress());
    // A worker in this process has a timer already, and a second would wake it twice as often.
    if (spec.workers > 1) setInterval(this.#reportProgress, spec.reportMs);
    return { ports, trust: tls && trustOf(tls) };
  }

  begin(window: WindowSpec): { epochMs: number } {
    const epochMs = nowMs();
    for (const { aggregator } of this.#outputs) aggregator.begin(epochMs, window);
    return { epochMs };
  }

  inject(injection: Injection): Promise<void> {
    const over = this.#faults.inject(injection);
    for (const { channel } of this.#workers) channel.tell("arm", this.#faults.armed);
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
    this.listeners.closeWhere((output) => this.#outputs.some(({ spec, isDown }) => spec === output && isDown));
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
    await this.listeners.reopen();
    for (const output of this.#outputs.filter(({ isDown }) => isDown)) {
      output.isDown = false;
      output.aggregator.retries.portOpened(nowMs());
    }
    return { silentMs: Object.fromEntries(silences) };
  }

  async actOnConnections({ action, ...aimed }: Aimed & { action: ConnectionAction }): Promise<number> {
    const counts = this.#aimedAt(aimed).map(async ({ spec, aggregator }) => {
      const count = sum(await this.#ask((channel) => channel.call("actOnConnections", { output: spec.name, action })));
      await this.#flush();
      if (action === "reset") aggregator.connectionsReset(count);
      if (count > 0) aggregator.retries.expect(nowMs());
      return count;
    });
    return sum(await Promise.all(counts));
  }

  async dropOldAddresses(): Promise<{ reset: number }> {
    const counts = this.listeners
      .dropOldAddresses()
      .map((output) => this.actOnConnections({ output, action: "reset" }));
    return { reset: sum(await Promise.all(counts)) };
  }

  async makeCertificate(): Promise<Trust> {
    this.#nextCertificates = await this.#makeCertificates();
    return trustOf(this.#nextCertificates);
  }

  async showCertificate(): Promise<void> {
    await this.#ask((channel) => channel.call("renewCertificate", this.#nextCertificates as Certificates));
  }

  async revokeKey(id: string): Promise<void> {
    await this.#ask((channel) => channel.call("revokeKey", id));
  }

  async latestKeys(): Promise<Record<string, string>> {
    const byWorker = await this.#ask((channel) => channel.call("latestKeys"));
    const latest = (index: number) =>
      byWorker
        .flatMap((keys) => keys[index] ?? [])
        .sort()
        .slice(-1);
    return Object.fromEntries(this.#outputs.flatMap(({ spec }, index) => latest(index).map((id) => [spec.name, id])));
  }

  mayBeDamaged(from: LaneSent[], to: LaneSent[]): void {
    for (const { aggregator } of this.#outputs) aggregator.mayBeDamaged(from, to);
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

  get #served(): Pick<OutputSpec, "tls" | "hosts">[] {
    return [...this.#spec.outputs, ...(this.#spec.services ?? [])];
  }

  async #makeCertificates(): Promise<Certificates> {
    const hosts = [...USUAL_HOSTS, this.#spec.host, ...this.#served.flatMap((each) => each.hosts)];
    return (await import("./certificates.ts")).makeCertificates(hosts);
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

  #flush(): Promise<unknown> {
    return this.#ask((channel) => channel.call("flush"));
  }

  #ask<T>(question: (channel: Channel<WorkerCalls, CoordinatorCalls>) => Promise<T>): Promise<T[]> {
    return Promise.all(this.#workers.map(({ channel }) => question(channel)));
  }

  async #nextFault(call: string | undefined, output: string, shape?: BatchShape): Promise<Fault | undefined> {
    // A single event that is too large can only be dropped.
    if (this.#faults.armed === "too-large" && (shape?.events ?? 0) < 2) return undefined;
    const fault = this.#faults.next(call, output);
    if (!this.#faults.armed) for (const { channel } of this.#workers) channel.tell("arm", null);
    if (fault?.kind === "too-large" && shape)
      await this.#ask((channel) => channel.call("refuseAsTooLarge", { output, shape }));
    return fault;
  }
}
