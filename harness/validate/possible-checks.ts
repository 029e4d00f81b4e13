import { MARKER_BYTES } from "../../containers/events/wasm/assembly/layout.ts";
import { sinkTraits } from "../../containers/protocols/registry.ts";
import type { Hardware, Row, Run } from "../results/schema.ts";
import { type Check, fault, type Problem } from "./finding.ts";

interface PlacedRun {
  run: Run;
  row: Row;
  hardware: Hardware;
}

/** For the rounding of figures, and for clocks that are read a moment apart. */
const SLACK = 1.05;

// Together these allow 65 million events of 256 bytes for a CPU second, six times the most that a helper has done.
const MOST_EVENTS_PER_CPU_SECOND = 200e6;
const MOST_BYTES_PER_CPU_SECOND = 25e9;
/** procfs rounds user time and system time down to ticks of 10 ms. */
const UNSEEN_CPU_SECONDS = 0.02;
/** With fewer events in its window, a real program may be recorded with no CPU time. */
const EVENTS_THAT_TAKE_A_TICK = 20_000;
/** Far below any shipper: the leanest that has been measured takes 6 MB. */
const LEAST_PROCESS_BYTES = 64 * 1024;

const serviceTimeOf = ({ params }: Row) => (typeof params.serviceTimeMs === "number" ? params.serviceTimeMs : 0);

function* rateFitsRequests({ run: { requests, eventsPerSecond, windowSeconds }, row }: PlacedRun): Iterable<Problem> {
  const serviceTimeMs = serviceTimeOf(row);
  if (!requests || !eventsPerSecond || serviceTimeMs === 0) return;
  const { maxInFlight, meanInFlight, maxEvents } = requests;
  // Each request that ended in the window was open for the service time in it, but for those open at its start.
  const ended = ((meanInFlight + 0.005) * windowSeconds * 1000) / serviceTimeMs + maxInFlight;
  // A figure that is measured between deliveries takes in the requests just after the window too.
  const most = ((ended + maxInFlight) * maxEvents) / windowSeconds;
  if (eventsPerSecond > SLACK * most) {
    yield fault(
      `${eventsPerSecond} events/s cannot be: ${meanInFlight} requests in flight, of at most ${maxEvents} events and ` +
        `${serviceTimeMs} ms each, allow ${Math.round(most)}.`,
    );
  }
}

function* rateFitsLoad({ run: { eventsPerSecond, windowSeconds, warmupSeconds }, row }: PlacedRun): Iterable<Problem> {
  const { rate, findRate } = row.params;
  if (typeof rate !== "number" || findRate || !eventsPerSecond) return;
  const outputs = 1 + Object.keys(row.job.extraSinks ?? {}).length;
  if (eventsPerSecond * windowSeconds > SLACK * outputs * rate * (warmupSeconds + windowSeconds) + 100) {
    yield fault(`${eventsPerSecond} events/s cannot be: the generator sent ${rate} a second.`);
  }
}

function* latencyFitsServiceTime({ run: { latencyMs, requests }, row }: PlacedRun): Iterable<Problem> {
  if (requests && latencyMs && latencyMs.p50 * SLACK + 1 < serviceTimeOf(row)) {
    yield fault(
      `a latency of ${latencyMs.p50} ms cannot be: the sink holds each request for ${serviceTimeOf(row)} ms.`,
    );
  }
}

function* usageFitsMachine({ run, row, hardware }: PlacedRun): Iterable<Problem> {
  const { cpuLimit } = row.params;
  const cpus = Math.min(hardware.cpus, typeof cpuLimit === "number" ? cpuLimit : hardware.cpus);
  if ((run.cpuSeconds ?? 0) > SLACK * cpus * run.windowSeconds + 0.1) {
    yield fault(`${run.cpuSeconds} CPU seconds cannot be: the subject had ${cpus} CPUs for ${run.windowSeconds} s.`);
  }
  if (!row.measuredDifferently?.includes("memory") && (run.memoryPeakBytes ?? 0) > hardware.memoryBytes) {
    yield fault(`memoryPeakBytes is ${run.memoryPeakBytes}, but the machine has ${hardware.memoryBytes} bytes.`);
  }
}

/** The least CPU time that the window's events take. */
function leastCpuSeconds({ eventsPerSecond, bytesPerSecond, windowSeconds }: Run, touchesBytes: boolean): number {
  const forBytes = touchesBytes ? (bytesPerSecond ?? 0) / MOST_BYTES_PER_CPU_SECOND : 0;
  return ((eventsPerSecond ?? 0) / MOST_EVENTS_PER_CPU_SECOND + forBytes) * windowSeconds;
}

/** A generator that writes files runs beside the subject, so on two hosts the larger one bounds the helpers. */
const helperCpusOf = ({ row, hardware }: PlacedRun) =>
  Math.max(hardware.cpus, row.provenance.loadHost?.hardware.cpus ?? 0);

function* rateFitsCpuTime(placed: PlacedRun): Iterable<Problem> {
  const { run } = placed;
  const { eventsPerSecond, windowSeconds, warmupSeconds, harness, events } = run;
  if (!eventsPerSecond) return;
  const forHelper = leastCpuSeconds(run, true);
  const hasManyEvents = eventsPerSecond * windowSeconds >= EVENTS_THAT_TAKE_A_TICK;
  const impossible = (part: string, used: number | null, least: number, mayBeIdle = false) =>
    (used ?? 0) + UNSEEN_CPU_SECONDS < least || (!used && hasManyEvents && !mayBeIdle)
      ? [
          fault(
            `${eventsPerSecond} events/s for ${windowSeconds} s cannot be: the ${part} used ${used ?? 0} CPU seconds.`,
          ),
        ]
      : [];
  if (events) {
    yield* impossible("receiver", harness.receiver.cpuSeconds, forHelper);
    // What arrives in the window may have been generated in the warm-up.
    const madeEarlier = warmupSeconds * helperCpusOf(placed);
    yield* impossible("generator", harness.generator.cpuSeconds, forHelper - madeEarlier, warmupSeconds > 0);
  } else yield* impossible("generator", harness.generator.cpuSeconds, forHelper);
  // Null is a host that cannot tell. A subject that did its work outside the window may be recorded, but not passed.
  if (run.cpuSeconds !== null && run.verdict === "pass") {
    yield* impossible("subject", run.cpuSeconds, leastCpuSeconds(run, false));
  }
}

function* cpuTimeIsRecorded({ run: { cpuSeconds, subjectBusyShare } }: PlacedRun): Iterable<Problem> {
  if (cpuSeconds === null && typeof subjectBusyShare === "number") {
    yield fault("cpuSeconds is null, but subjectBusyShare shows that the subject's CPU time was measured.");
  }
}

function* partsShareTheCpus({ run, row, hardware }: PlacedRun): Iterable<Problem> {
  const { generator, receiver } = run.harness;
  const used = (run.cpuSeconds ?? 0) + (generator.cpuSeconds ?? 0) + (receiver.cpuSeconds ?? 0);
  const cpus = hardware.cpus + (row.provenance.loadHost?.hardware.cpus ?? 0);
  // Each part is read at a moment of its own, so their windows do not quite coincide.
  if (used > cpus * (SLACK * run.windowSeconds + 0.25)) {
    yield fault(
      `${used.toFixed(1)} CPU seconds cannot be: the subject and the helpers had ${cpus} CPUs for ${run.windowSeconds} s.`,
    );
  }
}

function* memoryHoldsAProcess({ run }: PlacedRun): Iterable<Problem> {
  const { generator, receiver } = run.harness;
  const figures = {
    // A subject that died may have been read with its memory already gone.
    ...(run.died === null && { memoryPeakBytes: run.memoryPeakBytes, memoryIdleBytes: run.memoryIdleBytes }),
    "harness.generator.memoryPeakBytes": generator.memoryPeakBytes,
    "harness.receiver.memoryPeakBytes": receiver.memoryPeakBytes,
  };
  for (const [name, bytes] of Object.entries(figures)) {
    if (typeof bytes === "number" && bytes < LEAST_PROCESS_BYTES) {
      yield fault(`${name} is ${bytes}, and no process runs in less than ${LEAST_PROCESS_BYTES} bytes.`);
    }
  }
}

function* billFitsEvents({ run: { billedBytes, events }, row }: PlacedRun): Iterable<Problem> {
  // Where the bill is not by the event, it is for data that may be compressed.
  if (sinkTraits(row.job.sink)?.billedOverheadBytes === undefined) return;
  // A transform may shorten an event, but its marker is always stored.
  if (typeof billedBytes === "number" && events && billedBytes < events.delivered * MARKER_BYTES) {
    yield fault(`billedBytes is ${billedBytes}, too few for the ${events.delivered} events delivered.`);
  }
}

/** Checks that a run could have happened. */
export const POSSIBLE_CHECKS: Check<PlacedRun>[] = [
  rateFitsRequests,
  rateFitsLoad,
  latencyFitsServiceTime,
  usageFitsMachine,
  rateFitsCpuTime,
  cpuTimeIsRecorded,
  partsShareTheCpus,
  memoryHoldsAProcess,
  billFitsEvents,
];
