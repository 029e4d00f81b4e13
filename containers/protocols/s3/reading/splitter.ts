import { BODY_CAP_BYTES } from "../../../events/sizes.ts";
import { ENTRY_CAP, type Entries } from "../../../receiver/entries.ts";
import { scavengeAfter } from "../../../receiver/garbage.ts";
import type { Staged } from "../../../receiver/observer.ts";
import { beyondReceiver } from "../../../receiver/serving/refusal.ts";
import { addValue, skipSpace } from "../../../receiver/split-json.ts";
import { otlpTypeAt, readLines, splitIfOtlp } from "../../records/read-records.ts";

/** Small enough to stay in a core's cache. */
const WINDOW_BYTES = 256 * 1024;
const LF = Buffer.from("\n");
const [COMMA, OPEN_ARRAY, CLOSE_ARRAY] = [44, 91, 93];
/** An array of events, or pretty-printed JSON. */
const JSON_VALUES = /^\s*(\[\s*[{"\]]|\{\r?\n)/;

/** All that the text so far leaves for the next. */
export interface Rest {
  text: Buffer;
  layout: "lines" | "values" | "otlp" | undefined;
  openArrays: number;
}

export const NO_REST: Rest = { text: Buffer.alloc(0), layout: undefined, openArrays: 0 };

/** Cuts an object's text into events as it comes: lines, the elements of a JSON array, or one request of OTLP. */
export class Splitter {
  /** What takes the events. */
  staged: Pick<Staged, "read">;
  rest: Rest;
  readonly #entries: Entries;
  #waiting: Buffer[] = [];
  #waitingBytes = 0;

  constructor(entries: Entries, staged: Staged, rest = NO_REST) {
    this.#entries = entries;
    this.staged = staged;
    this.rest = rest;
  }

  /** Throws a Refusal for a line or a value that is too long. */
  write(text: Buffer): void {
    this.#waiting.push(text);
    this.#waitingBytes += text.length;
    if (this.#waitingBytes >= Math.max(WINDOW_BYTES, this.rest.text.length)) this.flush();
  }

  /** Reads all that is whole so far. */
  flush(isEnd = false): void {
    const entries = this.#entries;
    entries.load([this.rest.text, ...this.#waiting]);
    scavengeAfter(this.#waitingBytes);
    this.#waiting = [];
    this.#waitingBytes = 0;
    const { start, end, body } = entries;
    if (start === end) return;
    const rest = { ...this.rest, layout: this.rest.layout ?? layoutOf(body) };
    const readUntil = rest.layout === "values" ? this.#readValues(rest) : this.#readLines(rest, isEnd);
    this.staged.read(entries);
    this.rest = { ...rest, text: Buffer.from(body.subarray(readUntil - start)) };
    if (this.rest.text.length > BODY_CAP_BYTES)
      throw beyondReceiver(`its object has a line or a JSON value of more than ${BODY_CAP_BYTES} bytes.`);
  }

  /** Says whether the text was whole. */
  end(): boolean {
    this.flush(true);
    return this.rest.text.length === 0 && this.rest.openArrays === 0;
  }

  #readLines(rest: Rest, isEnd: boolean): number {
    const entries = this.#entries;
    const { start, end, body } = entries;
    if (rest.layout === "otlp") {
      // Several requests of OTLP in JSON are a line each.
      const isOneValue = body[0] === LF[0] || !body.subarray(0, -1).includes(LF);
      if (isOneValue && !isEnd) return start;
      if (isOneValue && splitIfOtlp(entries)) return end;
      rest.layout = "lines";
    }
    if (isEnd && body.at(-1) !== LF[0]) entries.moveTo(start, end + LF.copy(entries.codec.bytes, end));
    const until = start + entries.body.lastIndexOf(LF) + 1;
    readLines(entries, this.staged, start, until);
    return until;
  }

  #readValues(rest: Rest): number {
    const entries = this.#entries;
    const { bytes } = entries.codec;
    for (let at = skipSpace(entries, entries.start); ; at = skipSpace(entries, at)) {
      if (bytes[at] === OPEN_ARRAY) rest.openArrays++;
      else if (bytes[at] === CLOSE_ARRAY) rest.openArrays--;
      else if (bytes[at] !== COMMA) {
        if (entries.total === ENTRY_CAP) {
          this.staged.read(entries);
          entries.clear();
        }
        const end = addValue(entries, at);
        if (end === 0) return at;
        at = end - 1;
      }
      at++;
    }
  }
}

function layoutOf(text: Buffer): Rest["layout"] {
  if (otlpTypeAt(text, 0)) return "otlp";
  return JSON_VALUES.test(text.toString("latin1", 0, 64)) ? "values" : "lines";
}
