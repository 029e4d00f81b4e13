// Where each output of a config is served.
import { isDeepStrictEqual } from "node:util";
import { awsHostsIn, isHostOf } from "../../../containers/protocols/aws/hosts.ts";
import { SINKS, type SinkKind, sinkTraits } from "../../../containers/protocols/registry.ts";
import type { ConfigOutput, Endpoint } from "../../formats/config.ts";
import type { Output } from "../../plan/pipeline.ts";
import type { Addresses } from "./addresses.ts";

export interface ServedOutput extends Output {
  listener: NonNullable<Output["listener"]>;
  /** The names of the config's outputs that it serves. Several share one if their requests look alike. */
  parts: string[];
  /** It takes the place of an output that Weir has no mock of, and only shows which inputs lead there. */
  isStandIn?: boolean;
}

const HOST_NAME = /^[\w.-]+$|^\[::1?\]$/;
const STAND_IN_PORT = 8100;

const serviceOf = (sink: SinkKind) => sinkTraits(sink).destination?.awsService;

/** A bucket may be a part of the host name. */
function withBuckets(sink: SinkKind, hosts: string[], [buckets = []]: string[][]): string[] {
  const prefixes = sinkTraits(sink).destination?.variables.bucket ? buckets.filter((name) => HOST_NAME.test(name)) : [];
  const names = hosts.filter((host) => /[a-z]/.test(host));
  return [...hosts, ...prefixes.flatMap((bucket) => names.map((host) => `${bucket}.${host}`.toLowerCase()))];
}

/** A general output, such as HTTP's or OTLP's, may be aimed at the API of a destination that Weir has. */
function aimedAt({ sink, names }: Endpoint, { hostname }: URL): SinkKind | undefined {
  if (sinkTraits(sink).destination) return undefined;
  const hasHost = (name: SinkKind) => sinkTraits(name).endpoint && isHostOf(serviceOf(name) ?? "", hostname);
  const hasPath = (name: SinkKind) => {
    const { destination, path } = sinkTraits(name);
    return destination && !destination.awsService && path === names?.[0]?.[0];
  };
  return SINKS.find(hasHost) ?? SINKS.find((name) => sinkTraits(name).path && hasPath(name));
}

/** Or why it cannot be served. `mentioned` is all of the config's text. */
function serve(
  endpoint: Endpoint,
  mentioned: string,
  addresses: Addresses,
): Omit<ServedOutput, "name" | "parts"> | string {
  const { names, basePath, resources = [] } = endpoint;
  const urls = endpoint.urls.map((url) => (URL.canParse(url) ? new URL(url) : undefined));
  if (!urls.every((url): url is URL => url !== undefined && HOST_NAME.test(url.hostname)))
    return "Weir cannot tell which host it sends to";
  const [first] = urls;
  const sink = (first && aimedAt(endpoint, first)) ?? endpoint.sink;
  const isUsual = !first || isHostOf(serviceOf(sink) ?? "", first.hostname);
  const hosts = [
    ...(isUsual ? withBuckets(sink, awsHostsIn(mentioned, serviceOf(sink) ?? ""), names ?? []) : []),
    ...withBuckets(
      sink,
      urls.map(({ hostname }) => hostname.toLowerCase()),
      names ?? [],
    ),
  ];
  const tls = !first || first.protocol === "https:";
  const port = Number(first?.port) || (tls ? 443 : 80);
  const listener = { ...addresses.of(hosts), port, tls };
  // A path is no name of a destination's own.
  const ownNames = sink === endpoint.sink || serviceOf(sink) ? names : undefined;
  return { sink, listener, names: ownNames, basePath, acceptsAnyName: { resources }, takesOtherEvents: true };
}

const sharesPort = ({ listener: a }: ServedOutput, { listener: b }: Pick<ServedOutput, "listener">) =>
  a.address === b.address && a.port === b.port;

/** Only HTTP/1.1 requests have names to tell outputs apart by. */
const canShare = ({ sink }: Pick<Output, "sink">) => sinkTraits(sink).namesAt !== undefined;

/** `unserved` says why, by the name of the config's output. Each of those gets a stand-in. */
export function serveOutputs(outputs: ConfigOutput[], mentioned: string, addresses: Addresses, standInSink: SinkKind) {
  const served: ServedOutput[] = [];
  const unserved = new Map<string, string>();
  for (const { name, kind, endpoint, whyUnchecked } of outputs.filter(({ hasNoLogs }) => !hasNoLogs)) {
    const own = endpoint ? serve(endpoint, mentioned, addresses) : (whyUnchecked ?? `Weir has no mock of ${kind}`);
    if (typeof own === "string") {
      unserved.set(name, own);
      continue;
    }
    const sharers = served.filter((other) => sharesPort(other, own));
    const twin = sharers.find((other) => other.sink === own.sink && isDeepStrictEqual(other.names, own.names));
    const rival = sharers.find((other) => other.listener.tls !== own.listener.tls || ![other, own].every(canShare));
    const onServer = sinkTraits(own.sink).server && served.find((other) => other.sink === own.sink);
    if (twin) {
      twin.parts.push(name);
      twin.name = twin.parts.join("+");
    } else if (onServer) unserved.set(name, `Weir starts one broker, which serves ${onServer.name}`);
    else if (rival) unserved.set(name, `it shares a port with ${rival.name}, in another protocol`);
    else served.push({ name, parts: [name], ...own });
  }
  const standIns = [...unserved.keys()].map((name): ServedOutput => {
    const { address } = addresses.of([]);
    const listener = { address, port: STAND_IN_PORT, tls: false, hosts: [] };
    return { name, parts: [name], sink: standInSink, listener, isStandIn: true, takesOtherEvents: true };
  });
  return { served: [...served, ...standIns], unserved };
}
