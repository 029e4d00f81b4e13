import QuickLRU from "quick-lru";
import { NumberSet } from "../../events/number-set.ts";

interface Channel {
  nextId: number;
  /** Those that have been acknowledged, or never will be. */
  closed: NumberSet;
}

/** Indexer acknowledgement: each channel numbers its requests from 0, and is told once of each that was indexed. */
export class Channels {
  readonly #channels = new QuickLRU<string, Channel>({ maxSize: 10_000 });

  /** Returns the request's `ackId`. */
  add(name: string, isIndexed: boolean): number {
    const channel = this.#channels.get(name) ?? { nextId: 0, closed: new NumberSet() };
    this.#channels.set(name, channel);
    if (!isIndexed) channel.closed.add(channel.nextId, 1);
    return channel.nextId++;
  }

  /** Undefined for a channel that has sent nothing. */
  poll(name: string, ids: number[]): Record<string, boolean> | undefined {
    const channel = this.#channels.get(name);
    if (!channel) return undefined;
    const acks = Object.fromEntries(ids.map((id) => [id, false]));
    for (const id of ids.filter((each) => each < channel.nextId)) {
      channel.closed.add(id, 1, () => Object.assign(acks, { [id]: true }));
    }
    return acks;
  }
}
