import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";

/** As people call it. */
export function sinkTitle(sink: string): string {
  const traits = sinkTraits(sink);
  return traits?.endpointTitle ?? traits?.destination?.title ?? sink;
}

export const sourceTitle = (source: string) => sourceTraits(source)?.family.title ?? source;
