// Every metric is declared here and nowhere else. Rankings, tables, JSON, CSV and the site are built from this list.
import { billedRatio, costOf, formatDollars, USE, useBy } from "./cost.ts";
import { formatCompact, formatCount, formatFigure, megabytes } from "./format.ts";
import { derived, type MetricDefinition, measured, type Range } from "./metric-definition.ts";

const NAMES = ["throughput", "cpu", "memory", "latency", "dollars"] as const;

/** A metric's name, as in the site's URLs and CSV files. */
export type Metric = (typeof NAMES)[number];

export const METRIC_NAMES: readonly Metric[] = NAMES;
export const DEFAULT_METRIC: Metric = "throughput";

export const METRICS: Record<Metric, MetricDefinition<Metric>> = {
  throughput: {
    ...measured("eventsPerSecond", (run) => run.eventsPerSecond),
    better: "higher",
    tieBreakAtCap: "cpu",
    isLowerBound: ({ limitedBy }) => limitedBy === "harness",
    unit: "events/s",
    format: formatCompact,
    words: {
      title: "Throughput",
      noun: "throughput",
      best: "Fastest",
      claim: "is the fastest",
      missing: "No rate was measured.",
      worse: "Slower",
      better: "faster",
    },
    // The terminal's tables always start with the rate and its range, so only the site needs these.
    columns: [
      { read: (run) => run.eventsPerSecond, format: formatCount, titles: { site: "events/s" } },
      { read: (run) => run.bytesPerSecond, format: megabytes, titles: { site: "MB/s" } },
    ],
  },
  cpu: {
    ...measured("cpuSecondsPerMillionEvents", (run) => run.cpuSecondsPerMillionEvents),
    better: "lower",
    unit: "CPU s per 1M events",
    shortUnit: "CPU s per 1M",
    format: formatFigure,
    words: {
      title: "CPU",
      noun: "CPU",
      best: "Least CPU",
      claim: "needs the least CPU",
      missing: "CPU was not measured.",
      worse: "More CPU",
      better: "better",
    },
    columns: [{ titles: { ...inTerminal("CPU s per\n1M events"), site: "CPU s per 1M" } }],
  },
  memory: {
    ...measured("memoryPeakBytes", (run) => run.memoryPeakBytes),
    better: "lower",
    unit: "MB at peak",
    format: megabytes,
    words: {
      title: "Memory",
      noun: "memory",
      best: "Least memory",
      claim: "needs the least memory",
      missing: "Memory was not measured.",
      worse: "More memory",
      better: "better",
    },
    columns: [
      { titles: { ...inTerminal("peak\nMB"), site: "Peak MB" } },
      { read: (run) => run.memoryIdleBytes, optional: true, titles: { compare: "idle\nMB", site: "Idle MB" } },
    ],
  },
  latency: {
    ...measured("latencyP99Ms", (run) => run.latencyMs?.p99),
    better: "lower",
    unit: "ms at p99",
    format: formatFigure,
    words: {
      title: "Latency",
      noun: "latency",
      best: "Lowest latency",
      claim: "has the lowest latency",
      missing: "Latency is measured only at a fixed rate.",
      worse: "Later",
      better: "better",
    },
    columns: [
      { read: (run) => run.latencyMs?.p50, optional: true, titles: { run: "p50\nms", site: "p50 ms" } },
      { optional: true, titles: { run: "p99\nms", reproduce: "p99\nms", site: "p99 ms" } },
      { read: (run) => run.latencyMs?.max, optional: true, titles: { run: "max\nms" } },
    ],
  },
  dollars: {
    ...derived("dollarsPerTerabyte", USE, (figures, { job }, { tier }) => {
      const at = (end: keyof Range) =>
        costOf(
          job.sink,
          useBy((name) => figures[name]?.[end]),
          tier,
        ).total;
      const [median, min, max] = [at("median"), at("min"), at("max")];
      return median === null || min === null || max === null ? null : { median, min, max };
    }),
    better: "lower",
    unit: "per TB",
    format: formatDollars,
    words: {
      title: "Cost",
      noun: "cost",
      best: "Cheapest",
      claim: "ships a terabyte for the least",
      missing: "A cost needs billed bytes or an EC2 tier's list price.",
      caveat: "A cost is the destination's bill, where the row records billed bytes, plus the subject's CPU time.",
      unpriced: {
        caption: "needs billed bytes or an EC2 tier",
        sentence: "This cost is the destination's bill alone: CPU time has a list price only on an EC2 tier.",
      },
      worse: "Costlier",
      better: "better",
    },
    columns: [
      {
        read: billedRatio,
        format: formatFigure,
        optional: true,
        titles: { compare: "billed\nper byte", site: "Billed per byte" },
      },
    ],
  },
};

function inTerminal(title: string) {
  return { run: title, compare: title, reproduce: title };
}
