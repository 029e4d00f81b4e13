import { parseCount, within } from "../common/units.ts";
import type { Destination, Settings } from "./traits.ts";

/** Of a destination whose rate limits can be raised. */
export const quotaFactor = {
  description: "Multiplies the destination's default rate limits, as its owner can have them raised.",
  default: 1,
  unlimited: 100_000,
  parse: within(parseCount, 1, "100k"),
};

/** What a sink is opened with: the defaults of its destination's parameters, or what the case gave. */
export function withDefaults<Name extends string>(
  parameters: Record<Name, NonNullable<Destination["parameters"]>[string]>,
  given: Settings = {},
): Record<Name, number> {
  const entries = Object.entries<{ default: number }>(parameters).map(([name, each]) => [
    name,
    given[name] ?? each.default,
  ]);
  return Object.fromEntries(entries);
}
