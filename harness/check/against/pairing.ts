// Which input or output of one config is which of another, even of another shipper.
import type { FedInput } from "../layout/inputs.ts";
import type { ServedOutput } from "../layout/outputs.ts";
import type { UserConfig } from "../target.ts";

type Keys<Part> = ((part: Part) => unknown)[];

/** From the surest sign to the weakest. A name comes late, as one that is made of a count moves when a part is added. */
const OF_INPUTS: Keys<FedInput> = [
  ({ name, source, glob, port }) => [name, source, glob, port],
  ({ source, glob, port, tag }) => [source, glob, port, tag],
  ({ source, dir, port }) => [source, dir, port],
  ({ name, source }) => [name, source],
  ({ source }) => source,
];
const OF_OUTPUTS: Keys<ServedOutput> = [
  ({ sink, names, listener }) => [sink, names, listener.hosts],
  ({ sink, names }) => [sink, names?.[0]],
  ({ name, sink }) => [name, sink],
  ({ sink }) => sink,
];

/** The new parts' names by the old ones'. If only one is left on each side, those are a pair too. */
function pair<Part extends { name: string }>(old: Part[], next: Part[], keys: Keys<Part>): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const keyOf of [...keys, () => null]) {
    const left = [
      old.filter(({ name }) => !pairs.has(name)),
      next.filter(({ name }) => ![...pairs.values()].includes(name)),
    ];
    for (const part of left[0] ?? []) {
      const [own, others] = left.map((parts) =>
        parts.filter((each) => JSON.stringify(keyOf(each)) === JSON.stringify(keyOf(part))),
      );
      if (own?.length === 1 && others?.length === 1) pairs.set(part.name, (others[0] as Part).name);
    }
  }
  return pairs;
}

/** Gives each part of the old config the name that it has in the new one. */
export interface Renaming {
  input(name: string): string;
  output(name: string): string;
}

export function renamingOf(old: UserConfig | undefined, next: UserConfig | undefined): Renaming {
  const by = (pairs: Map<string, string>) => (name: string) => pairs.get(name) ?? (old ? `${name} (old)` : name);
  return {
    input: by(pair(old?.inputs ?? [], next?.inputs ?? [], OF_INPUTS)),
    output: by(pair(old?.outputs ?? [], next?.outputs ?? [], OF_OUTPUTS)),
  };
}
