import type { Example } from "./control.ts";
import { nameEvents } from "./examples.ts";

/** Where each lane needs a place of its own: a place belongs to the first lane whose events it stores. */
export class PlaceOwners {
  readonly #owners = new Map<string, number>();

  /** What is wrong with storing these events there, if anything. */
  check(place: string, lane: number, first: number, count: number): Example | undefined {
    const owner = this.#owners.get(place) ?? lane;
    this.#owners.set(place, owner);
    if (owner === lane) return undefined;
    return {
      kind: "corrupted",
      cause: "sharedStream",
      what: nameEvents(lane, first, count),
      expected: "stored apart from the events of other containers",
      received: `stored in ${JSON.stringify(place)}, with the events of lane ${owner}`,
    };
  }
}
