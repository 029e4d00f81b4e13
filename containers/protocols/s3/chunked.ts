import { createHash, type Hash } from "node:crypto";
import type { ChunkVerifier } from "../aws/sigv4.ts";
import { s3Error } from "./errors.ts";
import { LIMITS } from "./traits.ts";

const LF = 10;
const MOST_LINE_BYTES = 1024;
const CHUNK_HEADER = /^([0-9a-f]{1,10})(?:;chunk-signature=([0-9a-f]{64}))?$/i;
const TRAILER_SIGNATURE = "x-amz-trailer-signature";
const MOST_TRAILERS = 8;

const malformed = () => s3Error("IncompleteBody", "The request body is not valid aws-chunked.");

/** Takes the framing off a body in the encoding aws-chunked. Each function throws a Refusal. */
export class Unchunker {
  readonly trailers = new Map<string, string>();
  readonly #verify: ChunkVerifier | undefined;
  #state: "header" | "data" | "end of data" | "trailers" = "header";
  #line = "";
  #leftBytes = 0;
  #lastSize = Number.POSITIVE_INFINITY;
  #signature = "";
  #hash: Hash | undefined;

  /** `verify` is for a body whose chunks are signed. */
  constructor(verify?: ChunkVerifier) {
    this.#verify = verify;
  }

  /** The data in this next piece of the body. */
  async *data(piece: Buffer): AsyncIterable<Buffer> {
    for (let at = 0; at < piece.length; ) {
      if (this.#state === "data") {
        const data = piece.subarray(at, at + this.#leftBytes);
        at += data.length;
        this.#leftBytes -= data.length;
        this.#hash?.update(data);
        if (this.#leftBytes === 0) this.#state = "end of data";
        yield data;
        continue;
      }
      const end = piece.indexOf(LF, at);
      this.#line += piece.toString("latin1", at, Math.min(at + MOST_LINE_BYTES + 1, end < 0 ? piece.length : end));
      if (this.#line.length > MOST_LINE_BYTES) throw malformed();
      if (end < 0) return;
      at = end + 1;
      await this.#takeLine();
    }
  }

  async end(): Promise<void> {
    if (this.#line !== "") await this.#takeLine();
    if (this.#state !== "trailers") throw malformed();
    const signed = [...this.trailers].filter(([name]) => name !== TRAILER_SIGNATURE);
    if (signed.length === 0) return;
    const sha256 = createHash("sha256").update(signed.map(([name, value]) => `${name}:${value}\n`).join(""));
    await this.#verify?.("trailer", sha256.digest("hex"), this.trailers.get(TRAILER_SIGNATURE) ?? "");
  }

  async #takeLine(): Promise<void> {
    const line = this.#line.replace(/\r$/, "");
    this.#line = "";
    if (this.#state === "header") return this.#beginChunk(line);
    if (this.#state === "end of data") {
      if (line !== "") throw malformed();
      this.#state = "header";
      return this.#verifyChunk();
    }
    if (line === "") return;
    const [, name, value = ""] = /^([\w-]+): *(.*)$/.exec(line) ?? [];
    if (!name || this.trailers.size === MOST_TRAILERS) throw malformed();
    this.trailers.set(name.toLowerCase(), value);
  }

  async #beginChunk(header: string): Promise<void> {
    const [, hex, signature = ""] = CHUNK_HEADER.exec(header) ?? [];
    if (!hex) throw malformed();
    this.#leftBytes = Number.parseInt(hex, 16);
    if (this.#leftBytes > 0 && this.#lastSize < LIMITS.leastChunkBytes) throw s3Error("InvalidChunkSizeError");
    this.#lastSize = this.#leftBytes;
    this.#signature = signature;
    this.#hash = this.#verify && createHash("sha256");
    this.#state = this.#leftBytes > 0 ? "data" : "trailers";
    if (this.#leftBytes === 0) await this.#verifyChunk();
  }

  async #verifyChunk(): Promise<void> {
    if (this.#hash) await this.#verify?.("chunk", this.#hash.digest("hex"), this.#signature);
  }
}
