import type { IncomingMessage } from "node:http";
import { memoryLimitBytes } from "../../common/memory.ts";
import { BODY_CAP_BYTES } from "../../events/sizes.ts";
import { discard } from "../garbage.ts";
import { Refusal, uploadTooLarge } from "./refusal.ts";
import { unzip } from "./unzip.ts";

const USUAL_BUDGET_BYTES = Math.min(64 * 2 ** 20, memoryLimitBytes() / 16);
/** About what a Buffer costs beyond its bytes, so that a body sent a byte at a time is bounded too. */
const CHUNK_COST_BYTES = 256;
/** A body declared as too large is read only to learn which events it holds, so it gets a short timeout. */
const OVERSIZE_TIMEOUT_MS = 1000;
/** The timeout for a body that keeps arriving slowly, as a multiple of the timeout for a stalled one. */
const TRICKLE_FACTOR = 6;

/** One request's body, as it was sent. */
export class Body {
  chunks: Buffer[] = [];
  byteLength = 0;
  /** Ends the reading with a refusal. Unset once the body is whole. */
  interrupt: ((refusal: Refusal) => void) | undefined;

  get costBytes(): number {
    return this.byteLength + this.chunks.length * CHUNK_COST_BYTES;
  }
}

/** Reads bodies within one memory budget for all connections. */
export class BodyReader {
  readonly #stallMs: number;
  /** Those that the sink reads besides gzip. */
  readonly #encodings: string[];
  readonly #capBytes: number;
  readonly #budgetBytes: number;
  readonly #bodies = new Set<Body>();
  #usedBytes = 0;

  constructor(stallMs: number, encodings: string[] = [], capBytes = BODY_CAP_BYTES) {
    this.#capBytes = capBytes;
    this.#budgetBytes = Math.max(capBytes * 1.25, USUAL_BUDGET_BYTES);
    this.#encodings = encodings;
    this.#stallMs = stallMs;
  }

  /** Resolves with undefined if the client goes away first. The caller must `release` the body that it gets. */
  read(request: IncomingMessage, limitBytes: number): Promise<Body | undefined> {
    return new Promise((resolve, reject) => {
      const declaredBytes = Number(request.headers["content-length"] ?? 0);
      if (declaredBytes > this.#capBytes) throw uploadTooLarge(declaredBytes, limitBytes);
      const oversize = encodingOf(request, this.#encodings) === "identity" && declaredBytes > limitBytes;
      const body = new Body();
      const deadlineMs = performance.now() + this.#stallMs * TRICKLE_FACTOR;

      const stop = () => {
        clearTimeout(timer);
        body.interrupt = undefined;
        request.off("data", onData).off("end", onEnd).off("close", onClose);
      };
      const refuse = (refusal: Refusal) => {
        stop();
        this.release(body);
        reject(refusal);
      };
      const onStall = () => refuse(oversize ? uploadTooLarge(declaredBytes, limitBytes) : stalled());
      const onData = (chunk: Buffer) => {
        timer.refresh();
        body.chunks.push(chunk);
        body.byteLength += chunk.length;
        this.#usedBytes += chunk.length + CHUNK_COST_BYTES;
        if (body.byteLength > this.#capBytes) refuse(uploadTooLarge(`more than ${this.#capBytes}`, limitBytes));
        else if (performance.now() > deadlineMs) onStall();
        else if (this.#usedBytes > this.#budgetBytes) this.#evictLargest();
      };
      const onEnd = () => {
        stop();
        resolve(body);
      };
      const onClose = () => {
        stop();
        this.release(body);
        resolve(undefined);
      };

      const timer = setTimeout(onStall, oversize ? Math.min(this.#stallMs, OVERSIZE_TIMEOUT_MS) : this.#stallMs);
      body.interrupt = refuse;
      this.#bodies.add(body);
      request.on("data", onData).on("end", onEnd).on("close", onClose);
    });
  }

  /** Drops the chunks, and counts this many bytes in their place: what the caller holds until it releases the body. */
  replace(body: Body, heldBytes: number): void {
    this.#usedBytes += heldBytes - body.costBytes;
    for (const chunk of body.chunks) discard(chunk);
    body.chunks = [];
    body.byteLength = heldBytes;
  }

  release(body: Body): void {
    if (this.#bodies.delete(body)) this.#usedBytes -= body.costBytes;
    body.chunks = [];
  }

  /** Evicts the largest body, so that a few huge ones cannot lock ordinary ones out. */
  #evictLargest(): void {
    const arriving = [...this.#bodies].filter((body) => body.interrupt);
    const largest = arriving.reduce((a, b) => (b.costBytes > a.costBytes ? b : a));
    largest.interrupt?.(new Refusal(503, "memoryBudget", "The mock holds too many large requests at once. Try again."));
  }
}

function stalled(): Refusal {
  return new Refusal(408, "stalled", "The request's body did not arrive in time.");
}

export function encodingOf(request: IncomingMessage, others: string[] = []): string {
  const encoding = request.headers["content-encoding"]?.toLowerCase() || "identity";
  if (encoding === "gzip" || encoding === "identity" || others.includes(encoding)) return encoding;
  throw new Refusal(400, "contentEncoding", `Unsupported Content-Encoding: ${encoding}`);
}

export const isGzipped = (request: IncomingMessage) => encodingOf(request) === "gzip";

/** Synchronous, so that only one unzipped body exists at a time, however many connections there are. */
export function decode(request: IncomingMessage, { chunks }: Body, limitBytes: number): Buffer[] {
  if (!isGzipped(request)) return chunks;
  const capBytes = Math.max(limitBytes, BODY_CAP_BYTES);
  try {
    const zipped = Buffer.concat(chunks);
    if (zipped.length > 0 && zipped[0] !== 0x1f) throw new Error("not gzip");
    return [unzip(zipped, capBytes)];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE")
      throw uploadTooLarge(`more than ${capBytes}`, limitBytes);
    throw new Refusal(400, "contentEncoding", "The body is not valid gzip.", { isMalformed: true });
  }
}
