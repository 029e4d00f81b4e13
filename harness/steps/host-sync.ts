// The end of any container writes all of the host's files out, which hides what a subject synced before a power cut.

const watches = new Set<Promise<unknown>>();

/** Trials of this process that end meanwhile keep their containers until `work` is done. */
export function withNoHostSync<T>(work: () => Promise<T>): Promise<T> {
  const watch = work().finally(() => watches.delete(watch));
  watches.add(watch);
  return watch;
}

export async function untilHostMaySync(): Promise<void> {
  while (watches.size > 0) await Promise.allSettled(watches);
}
