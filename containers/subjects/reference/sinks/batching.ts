import PQueue from "p-queue";
import type { Output, SinkConfig } from "../config.ts";

export interface Batching<Item> {
  /** What a line is sent as, and the bytes that it counts for. Undefined drops a line that can never be sent. */
  wrap(line: string): [Item, number] | undefined;
  mostItems: number;
  mostBytes: number;
  lingerMs?: number;
  /** Resolves once each item is stored, or refused for good. */
  send(items: Item[]): Promise<unknown>;
}

/** Sends up to `parallel` batches at a time, and applies backpressure once as many more are queued. */
export function batchingSink<Item>({ parallel, batchSize }: SinkConfig, batching: Batching<Item>): Output {
  const { wrap, mostBytes, lingerMs = 50, send } = batching;
  const mostItems = Math.min(batchSize, batching.mostItems);
  const queue = new PQueue({ concurrency: parallel });
  const unstored = new Set<Promise<unknown>>();
  let [items, bytes]: [Item[], number] = [[], 0];
  let timer: NodeJS.Timeout | undefined;

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (items.length === 0) return;
    const batch = items;
    [items, bytes] = [[], 0];
    const stored: Promise<unknown> = queue.add(() => send(batch)).then(() => unstored.delete(stored));
    unstored.add(stored);
  }

  return {
    async deliver(lines) {
      for (const line of lines) {
        const wrapped = line === "" ? undefined : wrap(line);
        if (!wrapped) continue;
        if (bytes + wrapped[1] > mostBytes) flush();
        bytes += wrapped[1];
        if (items.push(wrapped[0]) === mostItems) flush();
      }
      timer ??= setTimeout(flush, lingerMs);
      await queue.onSizeLessThan(parallel);
    },
    async durable() {
      flush();
      await Promise.all(unstored);
    },
  };
}
