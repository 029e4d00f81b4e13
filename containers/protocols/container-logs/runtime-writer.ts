import { StringDecoder } from "node:string_decoder";
import { isMultiline, type Payload } from "../../events/payload.ts";
import type { Codec } from "../../events/wasm/codec.ts";
import type { FileSettings } from "../../generator/control.ts";
import type { Writer } from "../../generator/source.ts";

/** containerd cuts a line into parts of this size, wherever that falls. */
export const PART_BYTES = 16_384;
const STREAMS = ["stdout", "stderr"];
/** One event in this many goes to stderr. */
const STDERR_EVERY = 8;
const LF = 10;
/** Go's JSON escapes these, and JavaScript's does not. */
const ALSO_ESCAPED = /[<>&\u2028\u2029]/g;

interface Part {
  stream: number;
  isLast: boolean;
  text: Buffer;
}

/** RFC 3339 with nanoseconds, less their trailing zeros, as Go writes it. */
export function criTime(epochMs: number, offsetHours = 0): string {
  const seconds = Math.floor(epochMs / 1000);
  const fraction = `.${String(Math.floor((epochMs - seconds * 1000) * 1e6)).padStart(9, "0")}`.replace(/\.?0*$/, "");
  const zone = offsetHours === 0 ? "Z" : `+${String(offsetHours).padStart(2, "0")}:00`;
  return `${new Date((seconds + offsetHours * 3600) * 1000).toISOString().slice(0, 19)}${fraction}${zone}`;
}

let clock = { atMs: 0, offsetHours: 0, time: "", prefixes: [] as Buffer[] };

/** Writes within a millisecond share a time, as spelling one out costs more than a short write. */
function readClock(offsetHours: number): typeof clock {
  const atMs = performance.timeOrigin + performance.now();
  if (atMs - clock.atMs < 1 && offsetHours === clock.offsetHours) return clock;
  const time = criTime(atMs, offsetHours);
  clock = { atMs, offsetHours, time, prefixes: STREAMS.map((name) => Buffer.from(`${time} ${name} F `)) };
  return clock;
}

function partsOf(event: Buffer, stream: number): Part[] {
  const parts: Part[] = [];
  for (let start = 0; start < event.length; ) {
    const lineEnd = event.indexOf(LF, start);
    const end = Math.min(lineEnd, start + PART_BYTES);
    parts.push({ stream, isLast: end === lineEnd, text: event.subarray(start, end) });
    start = end === lineEnd ? end + 1 : end;
  }
  return parts;
}

/** As Docker's json-file driver writes a part. It replaces bytes that are not UTF-8, and ends a whole line with "\n". */
function asDockerLine({ stream, isLast, text }: Part, time: string, decoder: StringDecoder): Buffer {
  const log = isLast ? `${decoder.end(text)}\n` : decoder.write(text);
  const json = JSON.stringify({ log, stream: STREAMS[stream], time });
  return Buffer.from(
    `${json.replace(ALSO_ESCAPED, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`,
  );
}

/**
 * Writes one container's events as its runtime would. After the first part of a long line, it holds the rest back until the
 * next event has been written to the other stream.
 */
export class RuntimeWriter {
  /** East of UTC. containerd writes the node's own time, and Docker always writes UTC. */
  offsetHours = 0;
  readonly #settings: FileSettings;
  /** By stream, so that no part of Docker's format ends inside a character. */
  readonly #decoders = STREAMS.map(() => new StringDecoder());
  readonly #codec: Codec;
  readonly #forms: { isBlank: boolean; isMultiline: boolean }[];
  #time = "";
  /** By stream, for a whole line. Empty until the next event reads the clock. */
  #prefixes: Buffer[] = [];
  #held: Part[] = [];

  constructor(codec: Codec, { forms }: Payload, settings: FileSettings = {}) {
    this.#settings = settings;
    this.#codec = codec;
    this.#forms = forms.map((form) => ({ isBlank: form.blank === true, isMultiline: isMultiline(form) }));
  }

  get isInsideLine(): boolean {
    return this.#held.length > 0;
  }

  /** The events of one write share one time. */
  endWrite(): void {
    this.#prefixes = [];
  }

  readonly write: Writer = (to, form, lane, number, tick) => {
    const { bytes, write } = this.#codec;
    if (this.#prefixes.length === 0) this.#readClock();
    const held = this.#held[0];
    const { isStdoutOnly, logFormat } = this.#settings;
    const stream = held ? 1 - held.stream : Number(!isStdoutOnly && number % STDERR_EVERY === STDERR_EVERY - 1);
    const prefix = this.#prefixes[stream] as Buffer;
    const { isBlank, isMultiline: hasLines } = this.#forms[form] as { isBlank: boolean; isMultiline: boolean };
    const start = to + prefix.length;
    bytes.set(prefix, to);
    if (isBlank) bytes[start] = LF;
    const end = isBlank ? start + 1 : write(start, form, lane, number, tick);
    if (!held && !hasLines && logFormat !== "docker" && end - start <= PART_BYTES + 1) return end;

    const parts = partsOf(Buffer.from(bytes.subarray(start, end)), stream);
    const cut = held || isStdoutOnly ? 0 : parts.findIndex(({ isLast }) => !isLast) + 1;
    const now = cut > 0 ? parts.slice(0, cut) : [...parts, ...this.#held];
    this.#held = cut > 0 ? parts.slice(cut) : [];
    return to + this.#lines(now).copy(bytes, to);
  };

  frameLine(line: Buffer): Buffer {
    this.#readClock();
    return this.#lines(partsOf(Buffer.concat([line, Buffer.of(LF)]), 0));
  }

  /** The first part of a line on stdout, whose other parts never come. */
  frameUnended(text: string): Buffer {
    this.#readClock();
    const line = this.#lines([{ stream: 0, isLast: false, text: Buffer.from(text) }]);
    this.endWrite();
    return line;
  }

  /** The parts that were held back. */
  takeHeld(): Buffer {
    this.#readClock();
    const lines = this.#lines(this.#held.splice(0));
    this.endWrite();
    return lines;
  }

  #readClock(): void {
    const { time, prefixes } = readClock(this.#settings.logFormat === "docker" ? 0 : this.offsetHours);
    this.#time = time;
    this.#prefixes = prefixes;
  }

  #lines(parts: Part[]): Buffer {
    if (this.#settings.logFormat === "docker")
      return Buffer.concat(
        parts.map((part) => asDockerLine(part, this.#time, this.#decoders[part.stream] as StringDecoder)),
      );
    const prefixOf = ({ stream, isLast }: Part) =>
      Buffer.from(`${this.#time} ${STREAMS[stream]} ${isLast ? "F" : "P"} `);
    return Buffer.concat(parts.flatMap((part) => [prefixOf(part), part.text, Buffer.of(LF)]));
  }
}
