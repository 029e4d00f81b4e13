import { createHash } from "node:crypto";
import { readFileSync, readSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Output } from "../config.ts";

const head = Buffer.alloc(4096);

/** A writer that keeps its offset after a truncation leaves zero bytes at the file's start. */
export function pastZeros(file: number): number {
  for (let at = 0; ; at += head.length) {
    const length = readSync(file, head, 0, head.length, at);
    const first = head.subarray(0, length).findIndex(Boolean);
    if (first >= 0 || length < head.length) return at + Math.max(0, first);
  }
}

/** After a power cut they may be damaged, and each file is then read again. */
function readOffsets(path: string): Record<string, number> {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch {
    return {};
  }
}

/**
 * A file is known by its first line that is no comment, so its offset follows it through a rename or a copy, and a
 * truncated file starts afresh. Undefined until it has one.
 */
export function fingerprint(file: number): string | undefined {
  const text = head.toString("latin1", 0, readSync(file, head, 0, head.length, pastZeros(file)));
  const first = /^(#.*\n|\n)*[^#\n].*\n/.exec(text)?.[0] ?? (text.length === head.length ? text : undefined);
  return first && createHash("sha256").update(first).digest("hex");
}

/** How far each file has been delivered, by its fingerprint. */
export class Offsets {
  readonly at: Record<string, number>;
  /** Resolves once all that was asked to be saved is. */
  saved: Promise<unknown> | undefined;
  readonly #path: string;
  readonly #output: Output;

  constructor(dataDir: string, output: Output) {
    this.#path = join(dataDir, "offsets.json");
    this.#output = output;
    this.at = readOffsets(this.#path);
  }

  saveWhenDurable(): void {
    const text = JSON.stringify(this.at);
    this.saved = Promise.all([this.saved, this.#output.durable()]).then(() => {
      try {
        writeFileSync(`${this.#path}.new`, text);
        renameSync(`${this.#path}.new`, this.#path);
      } catch (error) {
        // The older offsets stay, and are safe.
        if ((error as NodeJS.ErrnoException).code !== "ENOSPC") throw error;
      }
    });
  }
}
