import type { Contents } from "../../s3/contents.ts";
import { s3Error } from "../../s3/errors.ts";
import type { StoredRecord } from "./types.ts";

/** About what an entry costs beyond its data. */
const ENTRY_BYTES = 256;

/** The records and the objects that have been stored, within one cap. Past it, the oldest go. */
export class Kept {
  /** A record by its number, an object by its path. Oldest first. */
  readonly #entries = new Map<number | string, StoredRecord | { data: Buffer }>();
  readonly #capBytes: number;
  readonly #onDropped: (path: string | undefined) => void;
  #bytes = 0;
  #records = 0;
  /** Of the bodies and the parts that are not objects yet. */
  #pendingBytes = 0;

  constructor(capBytes: number, onDropped: (path: string | undefined) => void) {
    this.#capBytes = capBytes;
    this.#onDropped = onDropped;
  }

  addRecord(record: StoredRecord): void {
    this.#set(this.#records++, record);
  }

  records(): StoredRecord[] {
    return [...this.#entries.values()].filter((entry) => "stream" in entry);
  }

  objects(): [path: string, data: Buffer][] {
    return [...this.#entries].flatMap(([path, { data }]) =>
      typeof path === "string" ? [[path, data] as const] : [],
    ) as [string, Buffer][];
  }

  /** For the mock of S3. */
  contents(): Contents {
    return {
      object: (bytes) => {
        const { chunks, release } = this.#reserve(bytes);
        return { content: { staged: [], chunks }, write: (data) => chunks.push(data), cancel: release, end: release };
      },
      upload: () => {
        const parts = new Map<number, { chunks: Buffer[]; release(): void }>();
        return {
          part: (number, bytes) => {
            const part = this.#reserve(bytes);
            const commit = () => {
              parts.get(number)?.release();
              parts.set(number, part);
            };
            return { write: (data) => part.chunks.push(data), cancel: part.release, commit };
          },
          complete: (numbers) => ({ staged: [], chunks: numbers.flatMap((number) => parts.get(number)?.chunks ?? []) }),
          close() {
            for (const { release } of parts.values()) release();
            parts.clear();
          },
        };
      },
      kept: {
        set: (path, chunks) => this.#set(path, { data: Buffer.concat(chunks) }),
        get: (path) => this.#entries.get(path)?.data,
        delete: (path) => this.#delete(path),
      },
    };
  }

  #reserve(bytes: number) {
    if (this.#pendingBytes + bytes + ENTRY_BYTES > this.#capBytes)
      throw s3Error(
        "EntityTooLarge",
        `The mock keeps ${this.#capBytes} bytes at the most. --memory-cap raises that.`,
        "memoryCap",
      );
    this.#pendingBytes += bytes;
    let held = bytes;
    const release = () => {
      this.#pendingBytes -= held;
      held = 0;
    };
    return { chunks: [] as Buffer[], release };
  }

  #set(key: number | string, entry: StoredRecord | { data: Buffer }): void {
    this.#delete(key);
    this.#entries.set(key, entry);
    this.#bytes += entry.data.length + ENTRY_BYTES;
    for (const oldest of this.#entries.keys()) {
      if (this.#bytes <= this.#capBytes) return;
      this.#delete(oldest);
      this.#onDropped(typeof oldest === "string" ? oldest : undefined);
    }
  }

  #delete(key: number | string): void {
    const entry = this.#entries.get(key);
    if (entry) this.#bytes -= entry.data.length + ENTRY_BYTES;
    this.#entries.delete(key);
  }
}
