import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";

/** Tells apart the sinks of one case: the endpoint's name if the sink has one, else the sink's own. */
export function sinkLabel(sink: string): string {
  return sinkTraits(sink)?.endpoint ?? sink;
}

/** As people call it. */
export function sinkTitle(sink: string): string {
  const traits = sinkTraits(sink);
  return traits?.endpointTitle ?? traits?.destination?.title ?? sink;
}

export const sourceTitle = (source: string) => sourceTraits(source)?.family.title ?? source;
