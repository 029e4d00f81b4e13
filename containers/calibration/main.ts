import { helperChannel } from "../common/channel.ts";
import { nowMs } from "../common/clock.ts";
import { Generator } from "../generator/generator.ts";
import { loadSink } from "../protocols/loaders.ts";
import { repeatLines, serveBaseline } from "./baselines.ts";
import { type CalibrationCalls, LANES } from "./control.ts";
import { outputFor } from "./driver.ts";
import { awaitName, Pinger, serveEcho } from "./pings.ts";

let lines = 0;
let generator: Generator;
let pinger: Pinger;

function count(more: number): void {
  lines += more;
}

helperChannel<Record<never, never>, CalibrationCalls>().answer({
  serve: (baseline) => serveBaseline(baseline, "127.0.0.1", count),
  counted: () => ({ atMs: nowMs(), lines }),
  repeat: ({ target, eventBytes, untilMs }) => repeatLines(target, eventBytes, untilMs),
  loadDriver: async (sink) => void (await loadSink[sink].driver()),
  async drive(drive) {
    const load = { payload: drive.payload, lanes: LANES, rate: "max", tickMs: 1, backlog: "off" } as const;
    const { driver } = await loadSink[drive.sink].driver();
    const source = driver(drive);
    const chunk = source.chunk && { ...source.chunk, events: drive.shape?.batchEvents ?? source.chunk.events };
    generator = new Generator(load, [
      { source: { ...source, chunk }, firstLane: 0, laneIds: [...Array(LANES).keys()], payload: outputFor(drive) },
    ]);
    await generator.load(drive.epochMs, drive.untilMs);
  },
  sent: () => generator.sent(),
  serveLink: async () => (await serveBaseline("newlines", "0.0.0.0", count)).port,
  echo: serveEcho,
  ping(target) {
    pinger = new Pinger(target);
  },
  roundTripMs: () => pinger.roundTripMs(),
  longestSilenceMs: () => pinger.longestSilenceMs,
  awaitName: ({ name, address, timeoutMs }) => awaitName(name, address, timeoutMs),
});
