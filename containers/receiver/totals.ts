import { addCounts } from "../common/counts.ts";
import type { Balance } from "../events/ledger.ts";
import type { LedgerReport, OutputReport, Progress, Requests, WindowTotals } from "./control.ts";

const totalOf = <T>(parts: T[], count: (part: T) => number) => parts.reduce((sum, part) => sum + count(part), 0);

/** The sum of each of these counts, or with `Math.max` the largest. */
function merged<T, Name extends keyof T>(parts: T[], names: Name[], merge = (a: number, b: number) => a + b) {
  const entries = names.map((name) => [
    name,
    parts.map((part) => part[name] as number).reduce((a, b) => merge(a, b), 0),
  ]);
  return Object.fromEntries(entries) as Record<Name, number>;
}

function totalBalance(parts: Balance[]): Balance {
  const byLane = (name: "sentByLane" | "deliveredByLane") =>
    parts[0]?.[name].map((_, lane) => totalOf(parts, (part) => part[name][lane] ?? 0)) ?? [];
  return {
    ...merged(parts, ["sent", "delivered", "corrupted", "missing", "duplicated", "reordered", "neverSent"]),
    sentByLane: byLane("sentByLane"),
    deliveredByLane: byLane("deliveredByLane"),
    gaps: parts.flatMap(({ gaps }) => gaps),
  };
}

/** Latency is that of the slowest output. */
function totalWindow(parts: WindowTotals[]): WindowTotals {
  const latencies = parts.flatMap(({ latencyMs }) => latencyMs ?? []);
  return {
    eventsBySecond:
      parts[0]?.eventsBySecond.map((_, at) => totalOf(parts, (part) => part.eventsBySecond[at] ?? 0)) ?? [],
    ...merged(parts, ["bytes"]),
    latencyMs: latencies.length > 0 ? merged(latencies, ["p50", "p99", "max"], Math.max) : null,
  };
}

/** A subject's concurrency is a setting of each output, so that of the busiest counts. */
function totalRequests(parts: Requests[]): Requests | null {
  if (parts.length === 0) return null;
  return {
    ...merged(parts, ["total", "rejected", "excused"]),
    ...merged(parts, ["maxInFlight", "meanInFlight", "maxEvents"], Math.max),
  };
}

/** Adds up the outputs' reports. Where there are several, each example names its output. */
export function totalReport(parts: (OutputReport & { name: string })[]): LedgerReport {
  const counts = (name: "missingByCause" | "violations" | "expectedRejections" | "notes") =>
    addCounts({}, ...parts.map((part) => part[name]));
  return {
    ...merged(parts, ["explainedDuplicates", "unexpected", "billedBytes", "billedUnits", "logBytes"]),
    balance: totalBalance(parts.map(({ balance }) => balance)),
    window: totalWindow(parts.map(({ window }) => window)),
    requests: totalRequests(parts.flatMap(({ requests }) => requests ?? [])),
    missingByCause: counts("missingByCause"),
    finalCauses: parts.flatMap(({ finalCauses }) => finalCauses),
    violations: counts("violations"),
    expectedRejections: counts("expectedRejections"),
    notes: counts("notes"),
    examples: parts.flatMap(({ name, examples }) =>
      examples.map((each) =>
        parts.length > 1 && each.kind !== "refused" ? { ...each, what: `${name}: ${each.what}` } : each,
      ),
    ),
    outputs: parts.map(({ balance, missingByCause, refusalByLane, billedBytes, billedUnits, logBytes, notes }) => ({
      balance,
      missingByCause,
      refusalByLane,
      billedBytes,
      billedUnits,
      logBytes,
      notes,
    })),
  };
}

type OutputProgress = Omit<Progress, "probedLanes">;

/** `probed` are the outputs that probes are meant for. */
export function totalProgress(parts: OutputProgress[], probed: OutputProgress[]): OutputProgress {
  const retries = parts.flatMap(({ retryWithinMs }) => retryWithinMs ?? []);
  return {
    probed: probed.every((part) => part.probed),
    reloaded: probed.every((part) => part.reloaded),
    probes: Math.min(...probed.map((part) => part.probes)),
    accounted: totalOf(parts, (part) => part.accounted),
    undeliverable: totalOf(parts, (part) => part.undeliverable),
    frontiers: parts[0]?.frontiers.map((_, lane) => Math.min(...parts.map((part) => part.frontiers[lane] ?? 0))) ?? [],
    ...(retries.length > 0 && { retryWithinMs: Math.max(...retries) }),
    ...(parts.some((part) => part.resendsInVain) && { resendsInVain: true }),
    idleMs: Math.min(...parts.map((part) => part.idleMs)),
  };
}
