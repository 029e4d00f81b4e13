import { connect, type Socket } from "node:net";
import { OTLP_METHOD } from "../../../protocols/otlp/traits.ts";
import type { Config, Deliver, Output, SinkConfig } from "../config.ts";
import { httpClient, poster } from "./post.ts";
import { persist } from "./retry.ts";

const text = (lines: string[]) => `${lines.join("\n")}\n`;
const same = (bytes: Buffer) => bytes;

function tcpSink({ hostname, port }: URL): Deliver {
  let socket: Socket | undefined;
  const write = (data: string) => {
    if (!socket?.writable)
      socket = connect(Number(port), hostname)
        .on("error", () => {})
        .resume();
    return new Promise<boolean>((resolve) => socket?.write(data, (error) => resolve(!error)));
  };
  return (lines) => persist(() => write(text(lines)));
}

async function grpcSink({ host }: URL, config: Config): Promise<Deliver> {
  const [{ Client, credentials }, { encodeBodies }] = await Promise.all([
    import("@grpc/grpc-js"),
    import("../otlp.ts"),
  ]);
  const client = new Client(host, credentials.createInsecure(), { "grpc.service_config_disable_resolution": 1 });
  return (lines) => {
    const body = encodeBodies(lines, config);
    return persist(
      () =>
        new Promise((resolve) => {
          const deadline = Date.now() + config.sink.timeoutMs;
          client.makeUnaryRequest(OTLP_METHOD, same, same, body, { deadline }, (error) => resolve(!error));
        }),
    );
  };
}

async function httpSink(config: Config): Promise<Deliver> {
  const { sink } = config;
  const post = poster(await httpClient(sink), sink.path);
  const isText = sink.kind === "http";
  const encode = isText ? text : (await import("../otlp.ts")).encodeBodies;
  const headers = () => ({ "content-type": isText ? "text/plain" : "application/x-protobuf" });
  return async function send(lines) {
    if ((await post(encode(lines, config), headers)) !== 413 || lines.length === 1) return;
    await send(lines.slice(0, lines.length >> 1));
    await send(lines.slice(lines.length >> 1));
  };
}

/** These sinks hold nothing back: `deliver` resolves once its lines are sent. */
const unbuffered = (deliver: Deliver): Output => ({
  deliver: async (lines) => (lines.length > 0 ? deliver(lines) : undefined),
  async durable() {},
});

const DESTINATIONS: Partial<Record<SinkConfig["kind"], () => Promise<{ open(config: Config): Promise<Output> }>>> = {
  firehose: () => import("./streams.ts"),
  kinesis: () => import("./streams.ts"),
  s3: () => import("./s3.ts"),
  opensearch: () => import("./opensearch.ts"),
  kafka: () => import("./kafka.ts"),
  loki: () => import("./loki.ts"),
  "splunk-hec": () => import("./splunk-hec.ts"),
};

export async function openSink(config: Config): Promise<Output> {
  const { kind, url } = config.sink;
  if (kind === "blackhole") return unbuffered(async () => {});
  if (kind === "tcp") return unbuffered(tcpSink(new URL(url)));
  if (kind === "otlp-grpc") return unbuffered(await grpcSink(new URL(url), config));
  if (kind === "http" || kind === "otlp-http") return unbuffered(await httpSink(config));
  const destination = await DESTINATIONS[kind]?.();
  if (destination) return destination.open(config);
  return (await import("./cloudwatch.ts")).cloudWatchSink(config);
}
