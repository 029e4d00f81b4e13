import { readFileSync } from "node:fs";
import type { Config, Deliver, Output, SinkConfig, Stop } from "./config.ts";
import { diskQueue } from "./disk-queue.ts";
import { openSink } from "./sinks/open.ts";
import { openSource } from "./sources/open.ts";
import { transforming } from "./transforms.ts";

const readConfig = (): Config => JSON.parse(readFileSync(process.argv[2] as string, "utf8"));
const config = readConfig();

async function output(name: string, sinkConfig: SinkConfig): Promise<Output & { stop: Stop }> {
  const sink = await openSink({ ...config, sink: { ...sinkConfig, attribute: config.field } });
  return config.queueBytes ? diskQueue(config.dataDir, name, config.queueBytes, sink) : { ...sink, stop: sink.durable };
}

const { sink, errorUrl, extraSources = [], extraSinks = [] } = config;
const main = await output("main", sink);
const copies = await Promise.all(
  extraSinks.map((extra) => output(extra.name, { parallel: sink.parallel, timeoutMs: sink.timeoutMs, ...extra })),
);
const errors = errorUrl ? await output("errors", { ...sink, url: errorUrl }) : undefined;
const outputs = [main, ...copies, ...(errors ? [errors] : [])];
const toEach: Deliver = async (lines, stream) =>
  void (await Promise.all([main, ...copies].map(({ deliver }) => deliver(lines, stream))));
const next = {
  deliver: transforming(config, copies.length > 0 ? toEach : main.deliver, (errors ?? main).deliver),
  durable: async () => void (await Promise.all(outputs.map((each) => each.durable()))),
};
const stops = await Promise.all(
  [config.source, ...extraSources].map((source) => openSource({ ...config, source }, next)),
);

// A reload changes only the field, which each stage reads as it goes.
process.on("SIGHUP", () => Object.assign(config.field ?? {}, readConfig().field));
process.once("SIGTERM", async () => {
  await Promise.all(stops.map((stop) => stop()));
  await Promise.all(outputs.map((each) => each.stop()));
  process.exit(0);
});
