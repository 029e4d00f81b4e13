import { located } from "../../containers/common/units.ts";
import { type Limits, type Settings, type SinkKind, sinkTraits } from "../../containers/protocols/registry.ts";
import type { Params } from "../results/schema.ts";

/** The values of the parameters of the sink's destination: a trial's own, or else their defaults. */
export function settingsOf(sink: SinkKind, params: Params): Settings {
  const entries = Object.entries(sinkTraits(sink).destination?.parameters ?? {}).map(([name, parameter]) => [
    name,
    params[name] === undefined ? parameter.default : located(name, () => parameter.parse(`${params[name]}`)),
  ]);
  return Object.fromEntries(entries);
}

export function limitsOf(sink: SinkKind, params: Params): Limits | undefined {
  const { limits, limitsWith } = sinkTraits(sink);
  return limits && { ...limits, ...limitsWith?.(settingsOf(sink, params)) };
}
