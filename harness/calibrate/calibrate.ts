import { median } from "simple-statistics";
import type { Baseline, SinkKind } from "../../containers/protocols/registry.ts";
import { retryEmptyWindow } from "./empty-window.ts";
import type { Feed } from "./feeds.ts";
import { type Measured, type MeasureOptions, ProcessPair } from "./process-pair.ts";

export interface Figures extends Measured {
  baseline: Baseline;
  baselineEventsPerSecond: number;
  ratio: number;
}

export interface Calibration extends Figures {
  sink: SinkKind;
  /** The same figures for the sink's other input formats. */
  forms: (Figures & { form: string })[];
}

export interface CalibrateOptions extends MeasureOptions {
  repeats: number;
  onStep(what: string): void;
}

export function measureStep<T extends { eventsPerSecond: number }>(
  options: CalibrateOptions,
  what: string,
  round: number,
  measure: (pair: ProcessPair) => Promise<T>,
): Promise<T> {
  const step = options.repeats > 1 ? `${what}, round ${round} of ${options.repeats}` : what;
  return retryEmptyWindow(options, step, (tried) => ProcessPair.use(tried, measure));
}

/**
 * Interleaves baselines and sinks in rounds, so that a change in the host's speed affects all alike. Returns medians.
 */
export async function calibrate(feeds: Feed[], options: CalibrateOptions): Promise<Calibration[]> {
  const baselines = new Map(feeds.map(({ baseline }) => [baseline, [] as number[]]));
  const measurements = new Map(feeds.map((feed) => [feed, [] as Measured[]]));
  for (let round = 1; round <= options.repeats; round++) {
    for (const [feed, measured] of measurements) {
      const rates = baselines.get(feed.baseline) as number[];
      if (rates.length < round) {
        const what = `the ${feed.baseline} baseline`;
        const baseline = await measureStep(options, what, round, (pair) => pair.measureBaseline(feed.baseline));
        rates.push(baseline.eventsPerSecond);
      }
      const what = [feed.sink, feed.form ?? []].flat().join(", ");
      measured.push(await measureStep(options, what, round, (pair) => pair.measure(feed)));
    }
  }

  const figures = (feed: Feed): Figures => {
    const measured = measurements.get(feed) as Measured[];
    const eventsPerSecond = Math.round(median(measured.map((one) => one.eventsPerSecond)));
    const baselineEventsPerSecond = Math.round(median(baselines.get(feed.baseline) as number[]));
    const middle = (name: "receiverCpuCores" | "serialShare") => {
      const known = measured.flatMap((one) => one[name] ?? []);
      return known.length > 0 ? Number(median(known).toFixed(3)) : null;
    };
    return {
      eventsPerSecond,
      baseline: feed.baseline,
      baselineEventsPerSecond,
      ratio: Number((eventsPerSecond / baselineEventsPerSecond).toFixed(2)),
      receiverMemoryPeakBytes: Math.max(...measured.map((one) => one.receiverMemoryPeakBytes ?? 0)) || null,
      receiverCpuCores: middle("receiverCpuCores"),
      serialShare: middle("serialShare"),
    };
  };
  const formsOf = (sink: SinkKind) =>
    feeds.flatMap((feed) => (feed.sink === sink && feed.form ? [{ form: feed.form, ...figures(feed) }] : []));
  return feeds
    .filter(({ form }) => !form)
    .map((feed) => ({ sink: feed.sink, ...figures(feed), forms: formsOf(feed.sink) }));
}
