import type { Balance, LaneSent } from "../../containers/events/ledger.ts";
import type { DeliveryCurve } from "../results/schema.ts";
import type { RunningTrial } from "./running-trial.ts";

const INTERVAL_MS = 200;
/** Rows are committed, so a curve stays small however long its run is. */
export const MOST_POINTS = 64;

interface Point {
  seconds: number;
  sent: number;
  arrived: number;
  lanes: LaneSent[];
}

/** What a chart loses without `point`. Where the lines are straight, its span alone decides. */
function weightOf(before: Point, point: Point, after: Point): number {
  const span = after.seconds - before.seconds;
  const offLine = (name: "sent" | "arrived") =>
    Math.abs((point[name] - before[name]) * span - (after[name] - before[name]) * (point.seconds - before.seconds));
  return span + offLine("sent") + offLine("arrived");
}

/** Adds a point, and past the limit drops the one that shows least (Visvalingam and Whyatt), so that corners stay. */
export function addPoint(points: Point[], point: Point): void {
  points.push(point);
  if (points.length <= MOST_POINTS) return;
  const weights = points.map((each, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    return before && after ? weightOf(before, each, after) : Number.POSITIVE_INFINITY;
  });
  points.splice(weights.indexOf(Math.min(...weights)), 1);
}

/** Records how many events have been sent and have arrived, over time. */
export class DeliveryRecorder {
  readonly #running: RunningTrial;
  readonly #points: Point[] = [];
  #windowStartMs: number | undefined;
  #diedAt: number | undefined;
  #isStopped = false;

  constructor(running: RunningTrial) {
    this.#running = running;
  }

  start(windowStartMs: number): void {
    this.#windowStartMs = windowStartMs;
    // The trial's own calls meet whatever is wrong with the generator, and report it.
    this.#sample().catch(() => {});
  }

  stop(): void {
    this.#isStopped = true;
  }

  /** Ends the curve at the ledger's final balance. Undefined if it was never started. */
  async finish(lanes: LaneSent[], { sent, missing }: Balance): Promise<DeliveryCurve | undefined> {
    this.stop();
    if (this.#windowStartMs === undefined) return undefined;
    this.#add(lanes, sent, sent - missing);
    const points = this.#points;
    const earlier: number[] = [];
    for (const point of points.slice(0, -1)) earlier.push(missing > 0 ? await this.#missingOf(point) : 0);
    return {
      seconds: points.map(({ seconds }) => Number(seconds.toFixed(1)) || 0),
      sent: points.map((point) => point.sent),
      arrived: points.map((point) => point.arrived),
      missing: [...earlier, missing],
      ...(this.#diedAt !== undefined && { diedAt: Number(this.#diedAt.toFixed(1)) }),
    };
  }

  async #sample(): Promise<void> {
    while (!this.#isStopped) {
      const { lanes } = await this.#running.generator.wait("sent");
      if (this.#isStopped) return;
      this.#add(lanes, this.#running.owedOf(lanes), this.#running.progress.accounted);
      await this.#running.watchdog.pause(INTERVAL_MS);
    }
  }

  #add(lanes: LaneSent[], sent: number, arrived: number): void {
    const seconds = (this.#running.watchdog.nowMs() - (this.#windowStartMs ?? 0)) / 1000;
    if (this.#running.subject.exit) this.#diedAt ??= seconds;
    addPoint(this.#points, { seconds, sent, arrived, lanes });
  }

  /** The ledger's balance against the lanes as they were tells when the missing events were sent. */
  async #missingOf({ lanes }: Point): Promise<number> {
    return (await this.#running.receiver.call("ledgerReport", lanes)).balance.missing;
  }
}
