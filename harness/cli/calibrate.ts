import { parseCount, parseWait, parseWindow, within } from "../../containers/common/units.ts";
import { sinkTraits } from "../../containers/protocols/registry.ts";
import { calibrate as measure } from "../calibrate/calibrate.ts";
import { FEEDS } from "../calibrate/feeds.ts";
import { calibrateSources, MEASURED_SOURCES } from "../calibrate/sources.ts";
import { EXIT } from "../errors.ts";
import { placeCpus } from "../plan/placement.ts";
import { oneOf, readFlag } from "../request/flags.ts";
import { ProcessRuntime } from "../runtime/process/runtime.ts";
import { calibrationTable } from "../terminal/calibration-table.ts";
import { styleFor } from "../terminal/style.ts";
import { interruptSignal } from "./interrupt.ts";
import { printJson } from "./print-json.ts";

interface Flags {
  sink?: string[];
  source?: string[];
  warmup?: string;
  duration?: string;
  repeats?: string;
  workers?: string;
  json?: boolean;
}

export async function calibrate(flags: Flags): Promise<number> {
  const known = [...new Set(FEEDS.map(({ sink }) => sink))];
  const sinks = flags.sink?.flatMap((list) => list.split(",")).map((sink) => oneOf("sink", sink.trim(), known));
  const named = flags.source
    ?.flatMap((list) => list.split(","))
    .map((source) => oneOf("source", source.trim(), MEASURED_SOURCES));
  // Without --source, the JSON is a list of sinks alone.
  const sources = named ?? (sinks || flags.json ? [] : MEASURED_SOURCES);
  const windowMs = readFlag("--duration", flags.duration, parseWindow) ?? 2000;
  // On one CPU, Node takes about this long to compile its HTTP server.
  const warmupMs = readFlag("--warmup", flags.warmup, parseWait) ?? 3000;
  const repeats = readFlag("--repeats", flags.repeats, within(parseCount, 1, 100)) ?? 1;
  const workers = readFlag("--workers", flags.workers, within(parseCount, 1, 64)) ?? 1;
  const split = placeCpus(await new ProcessRuntime().host());
  const cpus = split && { sending: split.subject[0] as number, receiving: split.harness[0] as number };
  const signal = interruptSignal();
  try {
    // A real server has to be fetched, so its sink is measured only when it is named.
    const feeds = FEEDS.filter(({ sink }) => sinks?.includes(sink) ?? !(named || sinkTraits(sink).server));
    const onStep = (what: string) => console.error(`measuring ${what}`);
    const options = { warmupMs, windowMs, repeats, workers, cpus, signal, onStep };
    const rows = await measure(feeds, options);
    const written = await calibrateSources(sources, options);
    if (flags.json) printJson([...rows, ...written]);
    else process.stdout.write(`\n${calibrationTable(rows, cpus !== null, styleFor(process.stdout), written)}`);
    return EXIT.passed;
  } catch (error) {
    if (signal.aborted) return EXIT.interrupted;
    throw error;
  }
}
