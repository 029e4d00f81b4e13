import type { Histogram } from "hdr-histogram-js";
// The package's index also loads a log writer and a zlib, which would double the receiver's start-up.
import { constructorFromBucketSize } from "hdr-histogram-js/dist/JsHistogramFactory.js";
import { TICKS_PER_MS } from "../common/clock.ts";
import { unwrap } from "../events/wrap.ts";
import type { WindowSpec, WindowTotals } from "./control.ts";
import { Deliveries } from "./deliveries.ts";

/** If less of the output arrives inside the window, the CPU time measured there is not what that output cost. */
const LEAST_INSIDE_SHARE = 0.5;

/** Good to three significant digits. */
function growingHistogram(): Histogram {
  return Object.assign(new (constructorFromBucketSize(32))(1, 2, 3), { autoResize: true });
}

/** The measurement window: the events that arrived in it, and the latency of those scheduled in it. */
export class Window {
  readonly startMs: number;
  readonly endMs: number;
  readonly #epochMs: number;
  readonly #eventsBySecond: number[];
  readonly #latencyTicks: Histogram | undefined;
  readonly #deliveries: Deliveries | undefined;
  #bytes = 0;

  constructor(epochMs: number, { warmupMs, windowMs, measureLatency, isUndisturbed }: WindowSpec) {
    this.#epochMs = epochMs;
    this.startMs = epochMs + warmupMs;
    this.endMs = this.startMs + windowMs;
    this.#eventsBySecond = new Array(Math.ceil(windowMs / 1000)).fill(0);
    const span = { epochMs, startMs: this.startMs, endMs: this.endMs };
    this.#deliveries = isUndisturbed ? new Deliveries(span, measureLatency) : undefined;
    this.#latencyTicks = measureLatency ? growingHistogram() : undefined;
  }

  /** Takes events that arrived intact for the first time. The first was planned for `tick`, each next `tickStep` later. */
  add(count: number, bytes: number, atMs: number, tick: number, tickStep: number): void {
    this.#deliveries?.add(count, bytes, atMs);
    if (atMs >= this.startMs && atMs < this.endMs) {
      const second = Math.floor((atMs - this.startMs) / 1000);
      this.#eventsBySecond[second] = (this.#eventsBySecond[second] ?? 0) + count;
      this.#bytes += bytes;
    }
    if (!this.#latencyTicks) return;
    const firstTick = (this.startMs - this.#epochMs) * TICKS_PER_MS;
    const arrivalTick = (atMs - this.#epochMs) * TICKS_PER_MS;
    const fullTick = tick + unwrap(Math.floor(tick), Math.round(arrivalTick)) - Math.floor(tick);
    // At a high rate many events are planned for each tick. They are recorded together, as this work is not shared out.
    const together = Math.max(1, Math.floor(1 / Math.abs(tickStep)));
    for (let i = 0; i < count; i += together) {
      const planned = fullTick + i * tickStep;
      const ticks = Math.max(0, Math.round(arrivalTick - planned));
      if (planned >= firstTick) this.#latencyTicks.recordValueWithCount(ticks, Math.min(together, count - i));
    }
  }

  totals(): WindowTotals {
    const ticks = this.#latencyTicks;
    const at = (percentile: number) => (ticks?.getValueAtPercentile(percentile) ?? 0) / TICKS_PER_MS;
    return {
      ...this.#arrived(),
      latencyMs: ticks?.totalCount ? { p50: at(50), p99: at(99), max: at(100) } : null,
    };
  }

  #arrived(): Pick<WindowTotals, "eventsBySecond" | "bytes"> {
    const deliveries = this.#deliveries;
    const asArrived = { eventsBySecond: this.#eventsBySecond, bytes: Math.round(this.#bytes) };
    if (!deliveries?.areBursty) return asArrived;
    const credited = deliveries.by(this.endMs, "events") - deliveries.by(this.startMs, "events");
    if (this.#eventsBySecond.reduce((sum, count) => sum + count, 0) < LEAST_INSIDE_SHARE * credited) return asArrived;
    const eventsBy = (second: number) =>
      Math.round(deliveries.by(Math.min(this.endMs, this.startMs + second * 1000), "events"));
    const eventsBySecond = this.#eventsBySecond.map((_, second) => eventsBy(second + 1) - eventsBy(second));
    return {
      eventsBySecond,
      bytes: Math.round(deliveries.by(this.endMs, "bytes") - deliveries.by(this.startMs, "bytes")),
    };
  }
}
