import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { CalibrationCalls, Drive } from "../../containers/calibration/control.ts";
import type { Calls } from "../../containers/common/channel.ts";
import { nowMs } from "../../containers/common/clock.ts";
import type { GeneratorCalls } from "../../containers/generator/control.ts";
import type { Baseline, Server } from "../../containers/protocols/registry.ts";
import { type SourceKind, sinkOfEndpoint, sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { ReceiverCalls, ReceiverNews } from "../../containers/receiver/control.ts";
import { RunError } from "../errors.ts";
import { helpersDir } from "../paths.ts";
import { type Child, startChild } from "../runtime/process/child.ts";
import { ProcessEnvironment } from "../runtime/process/environment.ts";
import { localServer } from "../runtime/program/java-server.ts";
import { invocationFolder, removeFolder } from "../runtime/temp-folders.ts";
import { beginWindow } from "../trial/begin-window.ts";
import { HelperLink } from "../trial/helper-link.ts";
import { placeServer, startServer } from "../trial/server.ts";
import { Watchdog } from "../trial/watchdog.ts";
import { WAITS } from "../waits.ts";
import type { Feed } from "./feeds.ts";

const DRAIN_MS = 10_000;
const HOST = "127.0.0.1";
const EVENT_BYTES = 256;

const payloadOf = ({ transform, mix }: Feed) => ({
  seed: 1,
  eventBytes: EVENT_BYTES,
  transform,
  mix,
  timeMs: Date.UTC(2026, 0),
});

export interface MeasureOptions {
  warmupMs: number;
  windowMs: number;
  /** One CPU for each side; null if processes cannot be pinned. */
  cpus: { sending: number; receiving: number } | null;
  /** Of the receiver. They share its CPU. */
  workers: number;
  signal: AbortSignal;
}

export interface Measured {
  eventsPerSecond: number;
  /** These are null where there is no receiver. */
  receiverMemoryPeakBytes: number | null;
  /** The receiver's CPU in the window. Well below one core, the sending side was the limit. */
  receiverCpuCores: number | null;
  /** The coordinator's share of that, with several workers. */
  serialShare: number | null;
}

export interface Written {
  lanes: number;
  eventsPerSecond: number;
  /** The generator's peak after the warm-up, and after the window. */
  memoryWarmBytes: number;
  memoryPeakBytes: number;
}

/** A sending and a receiving process on loopback, for one measurement. */
export class ProcessPair {
  readonly #options: MeasureOptions;
  readonly #watchdog: Watchdog;
  readonly #children: Child[] = [];
  readonly #folders: string[] = [];
  #serverHost: ProcessEnvironment | undefined;

  private constructor(options: MeasureOptions) {
    this.#options = options;
    this.#watchdog = new Watchdog(options.signal);
  }

  static async use<T>(options: MeasureOptions, work: (pair: ProcessPair) => Promise<T>): Promise<T> {
    const pair = new ProcessPair(options);
    try {
      return await work(pair);
    } finally {
      for (const child of pair.#children) child.signal("SIGKILL");
      await Promise.all(pair.#children.map(({ exited }) => exited));
      await pair.#serverHost?.close();
      for (const folder of pair.#folders) removeFolder(folder);
    }
  }

  /** Measures the receiver's throughput. Throws unless every event arrived intact, exactly once. */
  async measure(feed: Feed): Promise<Measured> {
    const { warmupMs, windowMs } = this.#options;
    const { transport, needsOneWorker, server, destination } = sinkTraits(feed.sink);
    const workers = needsOneWorker ? 1 : this.#options.workers;
    if (transport === "none")
      return {
        eventsPerSecond: await this.#count(feed.baseline, feed),
        receiverMemoryPeakBytes: null,
        receiverCpuCores: null,
        serialShare: null,
      };
    const driver = await this.#start<CalibrationCalls>("calibration", "sending");
    const receiver = await this.#start<ReceiverCalls, ReceiverNews>("receiver", "receiving");
    const progress = { accounted: 0 };
    receiver.channel.answer({ progress: (news) => void Object.assign(progress, news) });
    const parameters = Object.entries(destination?.parameters ?? {});
    const settings = Object.fromEntries(parameters.map(([name, each]) => [name, each.unlimited ?? each.default]));
    const host = server && (await this.#hostFor(server));
    const placed = server && host && (await placeServer(server, host));
    const addresses = placed && { direct: placed.direct, relayed: placed.relayed };
    const spec = {
      host: HOST,
      inputs: [],
      outputs: [{ name: feed.sink, sink: feed.sink, port: 0, tls: false, hosts: [], settings, server: addresses }],
      payload: payloadOf(feed),
      serviceTimeMs: 0,
      reportMs: WAITS.pollMs,
      workers,
    };
    const [
      {
        ports: [port = 0],
      },
    ] = await Promise.all([receiver.call("configure", spec), driver.call("loadDriver", feed.sink)]);
    if (placed && host) await startServer(placed, { host: HOST, port }, host, { receiver, watchdog: this.#watchdog });
    const epochMs = await beginWindow(receiver, { warmupMs, windowMs, measureLatency: false });
    const load = driver.start("drive", this.#drive(feed, port, epochMs));
    const [from, to] = await this.#aroundWindow(() => receiver.call("usage"));
    // The driver retries a refused request for ever, so this may time out. The check below reports why.
    await this.#watchdog.until(performance.now() + DRAIN_MS, () => load.done);
    const { lanes } = await driver.call("sent");

    const sent = lanes.reduce((sum, lane) => sum + lane.confirmed, 0);
    await this.#watchdog.until(performance.now() + DRAIN_MS, () => progress.accounted >= sent);
    const { balance, unexpected, window } = await receiver.call("ledgerReport", lanes);
    if (!load.done || balance.delivered !== sent || balance.duplicated + unexpected > 0) {
      const counts = `${balance.delivered} of ${sent} events intact, ${balance.duplicated} twice, ${unexpected} unexpected`;
      throw new RunError(`The ${feed.sink} sink found ${counts}, with no subject in between. This is a bug in Weir.`);
    }
    const cpuSeconds = to.cpuSeconds - from.cpuSeconds;
    const serialSeconds = (to.coordinatorCpuSeconds ?? 0) - (from.coordinatorCpuSeconds ?? 0);
    return {
      receiverCpuCores: (cpuSeconds * 1000) / (to.atMs - from.atMs),
      serialShare: workers > 1 ? serialSeconds / cpuSeconds : null,
      eventsPerSecond: (window.eventsBySecond.reduce((sum, count) => sum + count, 0) * 1000) / windowMs,
      receiverMemoryPeakBytes: (await receiver.call("usage")).memoryPeakBytes,
    };
  }

  async measureSource(kind: SourceKind): Promise<Written> {
    const { lanes = 1, ...files } = sourceTraits(kind).calibration ?? {};
    const dir = mkdtempSync(join(invocationFolder(), "calibrate-"));
    this.#folders.push(dir);
    const generator = await this.#start<GeneratorCalls>("generator", "sending");
    const load = {
      payload: { seed: 1, eventBytes: EVENT_BYTES },
      lanes,
      rate: "max",
      tickMs: WAITS.tickMs,
      backlog: "off",
      workers: 1,
    } as const;
    await generator.call("configure", { inputs: [{ kind, lanes, host: HOST, port: 0, dir, files }], ...load });
    generator.start("load", { epochMs: nowMs(), untilMs: null });
    const [from, to] = await this.#aroundWindow(() => generator.call("usage"));
    const eventsPerSecond = ((to.eventsSent - from.eventsSent) * 1000) / (to.atMs - from.atMs);
    return {
      lanes,
      eventsPerSecond,
      memoryWarmBytes: from.memoryPeakBytes ?? 0,
      memoryPeakBytes: to.memoryPeakBytes ?? 0,
    };
  }

  async measureBaseline(baseline: Baseline): Promise<{ eventsPerSecond: number }> {
    const feed = baseline === "json-parse" ? { sink: sinkOfEndpoint("ndjson"), baseline } : undefined;
    return { eventsPerSecond: await this.#count(baseline, feed) };
  }

  /** Measures a baseline server in place of the receiver. Without a feed, one buffer of lines is sent repeatedly. */
  async #count(baseline: Baseline, feed?: Feed): Promise<number> {
    const sender = await this.#start<CalibrationCalls>("calibration", "sending");
    const server = await this.#start<CalibrationCalls>("calibration", "receiving");
    const [target] = await Promise.all([
      server.call("serve", baseline),
      feed ? sender.call("loadDriver", feed.sink) : sender.call("counted"),
    ]);
    if (feed) sender.start("drive", this.#drive(feed, target.port, nowMs()));
    else sender.start("repeat", { target, eventBytes: EVENT_BYTES, untilMs: this.#untilMs(nowMs()) });
    const [from, to] = await this.#aroundWindow(() => server.call("counted"));
    return ((to.lines - from.lines) * 1000) / (to.atMs - from.atMs);
  }

  /** The server shares the receiver's CPU, as it does in a trial. */
  async #hostFor(server: Server): Promise<ProcessEnvironment> {
    const { cpus, signal } = this.#options;
    const local = await localServer(server, { signal, note: console.error, status() {} });
    const split = cpus && { subject: [cpus.sending], harness: [cpus.receiving] };
    const options = { cpus: split, cpuLimit: undefined, memoryLimitBytes: undefined, keep: false };
    this.#serverHost = new ProcessEnvironment(helpersDir, () => [], options, { server: local });
    return this.#serverHost;
  }

  /** Takes a reading after the warm-up, and another after the window. */
  async #aroundWindow<T>(read: () => Promise<T>): Promise<[T, T]> {
    const after = async (waitMs: number) => {
      await this.#watchdog.until(performance.now() + waitMs, () => false);
      return read();
    };
    return [await after(this.#options.warmupMs), await after(this.#options.windowMs)];
  }

  #drive(feed: Feed, port: number, epochMs: number): Drive {
    const { sink, form, shape } = feed;
    return {
      sink,
      form,
      shape,
      target: { host: HOST, port },
      payload: payloadOf(feed),
      epochMs,
      windowAtMs: epochMs + this.#options.warmupMs,
      untilMs: this.#untilMs(epochMs),
    };
  }

  /** Past the window's end, so that neither kind of measurement sees the load stop. */
  #untilMs(epochMs: number): number {
    return epochMs + this.#options.warmupMs + this.#options.windowMs + 100;
  }

  async #start<Remote extends Calls<Remote>, Local extends Calls<Local> = Record<never, never>>(
    helper: string,
    side: "sending" | "receiving",
  ): Promise<HelperLink<Remote, Local>> {
    const { cpus } = this.#options;
    const command = [process.execPath, join(helpersDir, `${helper}.mjs`)];
    const child = await startChild({
      command,
      cwd: tmpdir(),
      env: {},
      cpus: cpus ? [cpus[side]] : undefined,
      controlled: true,
    });
    this.#children.push(child);
    return new HelperLink<Remote, Local>(`${side} side`, child, this.#watchdog).essential();
  }
}
