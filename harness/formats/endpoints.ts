import type { SinkKind } from "../../containers/protocols/registry.ts";
import type { Endpoint } from "./config.ts";
import { hostOf, withScheme } from "./values.ts";

export type Labelled = Endpoint & { label?: string | undefined };

/** With no `url`, at the service's usual host names. Its owner knows it by its first resource. */
export function atAws(sink: SinkKind, url: string | undefined, ...names: string[][]): Labelled {
  return { sink, urls: url ? [withScheme(url, "https")] : [], names, label: names[0]?.[0] };
}

/** Its owner knows it by its host. */
export function atServer(sink: SinkKind, urls: string[], ...names: string[][]): Labelled {
  return { sink, urls, names, label: hostOf(urls[0] ?? "") };
}

/** Or why it cannot be served. Each of `brokers` may be a list with commas. */
export function atBroker(brokers: string[], topic: string | undefined, isSecured: boolean): Labelled | string {
  if (isSecured) return "Weir's broker has no TLS and no login";
  if (!/^[\w.-]+$/.test(topic ?? "")) return "Weir reads only one topic, of a fixed name";
  const addresses = brokers.flatMap((list) => list.split(",")).map((each) => each.trim().replace(/^\w+:\/\//, ""));
  const urls = addresses.map((address) => `http://${address}${/:\d+$/.test(address) ? "" : ":9092"}`);
  return { sink: "kafka", urls: urls[0] ? urls : ["http://localhost:9092"], names: [[`${topic}`]], label: topic };
}

/** An output's own fields, from its endpoint or from why it has none. */
export const servedAt = (found: Labelled | string | undefined) =>
  typeof found === "object" ? { endpoint: found, label: found.label } : { whyUnchecked: found };
