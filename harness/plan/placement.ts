import type { CpuSplit, Host } from "../runtime/runtime.ts";

const cpusOf = (cores: number[][]) => cores.flat().sort((a, b) => a - b);

/**
 * Half the logical CPUs for the subject, as whole cores where there are two. The harness keeps the first CPU.
 * On two hosts, each side has all of its own.
 */
export function placeCpus({ cores, canPin, load }: Pick<Host, "cores" | "canPin" | "load">): CpuSplit | null {
  const all = cpusOf(cores);
  if (load) return { subject: all, harness: cpusOf(load.cores) };
  if (!canPin || all.length < 2) return null;
  const units = cores.length > 1 ? cores : all.map((cpu) => [cpu]);
  const taken = new Set<number>();
  for (const unit of units.toReversed()) {
    if (taken.size + unit.length <= all.length / 2) for (const cpu of unit) taken.add(cpu);
  }
  return { subject: all.filter((cpu) => taken.has(cpu)), harness: all.filter((cpu) => !taken.has(cpu)) };
}

export interface Workers {
  generator: number;
  receiver: number;
}

/** On TCP, where the rates are highest, making an event costs about three quarters of what receiving it does. A lane belongs to one worker. */
export function placeWorkers(harnessCpus: number, lanes: number, asked?: number, needsOne = false): Workers {
  const generator = Math.min(lanes, asked ?? Math.max(1, Math.floor(harnessCpus * 0.4)));
  return { generator, receiver: needsOne ? 1 : (asked ?? Math.max(1, harnessCpus - generator)) };
}
