import { createSecureContext, TLSSocket } from "node:tls";
import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import { discard } from "../../receiver/garbage.ts";
import type { Connection } from "../../receiver/observer.ts";
import { readInPlace } from "../../receiver/read-in-place.ts";
import type { Reader } from "../../receiver/reader.ts";
import type { Sink, SinkContext } from "../../receiver/sink.ts";
import { addLines } from "../../receiver/split-lines.ts";

const LF = 10;
/** An escape makes one byte six, and a shipper may add fields of its own. */
const GROWTH_FACTOR = 6;
const FIELDS_BYTES = 2 ** 20;

/** One connection's lines, from chunks that may end anywhere. */
export class LineStream {
  readonly #reader: Reader;
  readonly #connection: Connection = {};
  readonly #longestLineBytes: number;
  #begun: Buffer[] = [];
  #begunBytes = 0;
  /** Whether the start of this line has been counted already, as it was too long to wait for. */
  #skipping = false;

  constructor(reader: Reader) {
    this.#reader = reader;
    const eventBytes = reader.entries.codec.longestEventBytes;
    this.#longestLineBytes = Math.min(eventBytes * GROWTH_FACTOR + FIELDS_BYTES, BODY_CAP_BYTES - FIELDS_BYTES);
  }

  add(chunk: Buffer): void {
    const from = this.#skipping ? chunk.indexOf(LF) + 1 : 0;
    if (this.#skipping && from === 0) return;
    this.#skipping = false;
    const wholeEnd = chunk.lastIndexOf(LF) + 1;
    if (wholeEnd > from) this.#verify(chunk.subarray(from, wholeEnd));
    if (wholeEnd === chunk.length) return;
    this.#begun.push(Buffer.from(chunk.subarray(wholeEnd)));
    this.#begunBytes += chunk.length - wholeEnd;
    this.#skipping = this.#begunBytes > this.#longestLineBytes;
    if (this.#skipping) this.#verify(Buffer.alloc(0));
  }

  /** A line that the connection's end cut short is not output: the subject may still send it whole. */
  end(): void {
    if (this.#begunBytes === 0) return;
    const { entries } = this.#reader;
    entries.load(this.#begun);
    addLines(entries);
    this.#reader.takeIfIntact(this.#connection);
  }

  #verify(rest: Buffer): void {
    const { entries } = this.#reader;
    entries.load([...this.#begun, rest]);
    this.#begun = [];
    this.#begunBytes = 0;
    for (let at = entries.start; at < entries.end; entries.clear()) {
      at = addLines(entries, at);
      this.#reader.take(this.#connection);
    }
  }
}

export function open({ reader, tls }: SinkContext): Sink {
  const secureContext = tls && createSecureContext({ key: tls.key, cert: tls.cert });
  return {
    serve(socket) {
      const lines = new LineStream(reader);
      const source = secureContext
        ? new TLSSocket(socket, { isServer: true, secureContext }).on("data", (chunk: Buffer) => {
            lines.add(chunk);
            discard(chunk);
          })
        : readInPlace(socket, (chunk) => lines.add(chunk));
      return source
        .on("end", () => source.end())
        .on("error", () => source.destroy())
        .on("close", () => lines.end());
    },
  };
}
