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
