import { isDeepStrictEqual } from "node:util";
import { findMarkers, mayHoldMarker } from "../events/marker.ts";
import type { Finder, Match } from "../events/match.ts";
import type { LaneRoute } from "../events/owed.ts";
import type { Form, Payload } from "../events/payload.ts";
import { type Stray, withoutStrays } from "../events/strays.ts";
import { MAX_DEPTH, TAG_BYTES } from "../events/wasm/assembly/layout.ts";
import type { Codec } from "../events/wasm/codec.ts";
import { difference } from "./examples.ts";
import { checkFields, type JsonObject } from "./field-check.ts";

type MayChange = (lane: number) => LaneRoute["mayChange"];

interface Reading {
  readsLogfmt?: boolean | undefined;
  strays?: Stray[] | undefined;
}

interface Search {
  whole: unknown;
  /** The objects around the place that is being searched, outermost first. */
  parents: JsonObject[];
  found: Map<string, Match>;
}

/** The slow path: finds the events in any JSON value or line, however it is nested or encoded. */
export class TextFinder implements Finder {
  readonly #codec: Codec;
  readonly #forms: Form[];
  readonly #prefix: string;
  readonly #reading: Reading;
  readonly #mayChange: MayChange;

  constructor(codec: Codec, payload: Payload, mayChange: MayChange = () => false, reading: Reading = {}) {
    this.#reading = reading;
    this.#prefix = payload.prefix ?? "";
    this.#mayChange = mayChange;
    this.#codec = codec;
    this.#forms = payload.forms;
  }

  /** An event that appears twice in one value, as in `message` and `original`, is one match: intact if either is. */
  find(value: unknown): Match[] {
    const search: Search = { whole: value, parents: [], found: new Map() };
    this.#search(value, search, 0);
    return [...search.found.values()];
  }

  #search(value: unknown, search: Search, depth: number): void {
    if (depth > 2 * MAX_DEPTH) return;
    if (typeof value === "string") {
      if (!mayHoldMarker(value)) return;
      const line = this.#reading.strays ? withoutStrays(value, this.#reading.strays) : value;
      const text = line.startsWith(this.#prefix) ? line.slice(this.#prefix.length) : line;
      const decoded = decodeJson(text) ?? (this.#reading.readsLogfmt && depth === 0 ? decodeLogfmt(text) : undefined);
      if (decoded === undefined) this.#searchText(text, search);
      else this.#search(decoded, search, depth + 1);
    } else if (typeof value === "object" && value !== null) {
      search.parents.push(value as JsonObject);
      for (const child of Object.values(value)) this.#search(child, search, depth + 1);
      search.parents.pop();
    }
  }

  #searchText(text: string, { whole, parents, found }: Search): void {
    for (const marker of findMarkers(text, this.#forms.length)) {
      const form = this.#forms[marker.form];
      if (!form || (found.has(marker.text) && !found.get(marker.text)?.mismatch)) continue;
      const expected = this.#codec.text(marker.form, marker.lane, marker.number, marker.tick);
      if (!(form.markerLast ? expected.includes(marker.text) : expected.startsWith(marker.text, form.head.length)))
        continue;
      const parent = parents.at(-1);
      const isJoined = form.markerLast && isSameText(form, text, expected);
      const isSame =
        isJoined || (form.json ? hasMembers(parent, JSON.parse(expected)) : isSameText(form, text, expected));
      const mayChange = form.role === "event" && this.#mayChange(marker.lane);
      const mismatch =
        isSame || (mayChange === "around" ? text.includes(expected) : mayChange)
          ? checkFields(form, parents, whole)
          : difference(expected, form.json && parent ? JSON.stringify(parent) : text);
      found.set(marker.text, { marker, form, bytes: Buffer.byteLength(expected) + (form.removedBytes ?? 0), mismatch });
    }
  }
}

/** Invalid UTF-8 may be repaired or escaped in any way, so such an event is whole if its closing tag is there. */
function isSameText({ invalidUtf8, markerLast }: Form, text: string, expected: string): boolean {
  if (markerLast) return `\n${withoutLineEnd(text)}\n`.includes(`\n${expected}\n`);
  return invalidUtf8 ? withoutLineEnd(text).endsWith(expected.slice(-TAG_BYTES)) : withoutLineEnd(text) === expected;
}

/** A line of JSON keeps its meaning whether it arrives as text or as fields, in any order and among others. */
function hasMembers(object: JsonObject | undefined, wanted: JsonObject): boolean {
  return Object.entries(wanted).every(([key, value]) => isDeepStrictEqual(object?.[key], value));
}

export function decodeJson(text: string): unknown {
  if (!/^\s*[{["]/.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The values of a line such as `level=info msg="a b"`; undefined for any other. */
function decodeLogfmt(text: string): JsonObject | undefined {
  const pairs = [...text.matchAll(/([\w.-]+)=("(?:[^"\\]|\\.)*"|[^\s"]*)(?: +|$)/gy)];
  if (pairs.reduce((length, [pair]) => length + pair.length, 0) !== text.length) return undefined;
  return Object.fromEntries(pairs.map(([, key, value = ""]) => [key, decodeJson(value) ?? value]));
}

/** Some shippers keep the line's own end in the message. */
function withoutLineEnd(text: string): string {
  return text.endsWith("\n") ? text.slice(0, text.endsWith("\r\n") ? -2 : -1) : text;
}
