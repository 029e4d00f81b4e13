import { createHash } from "node:crypto";
import { mkdir, readFile, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { cacheDir } from "../../paths.ts";
import { fileStream } from "./file-stream.ts";

/** A smaller file is hashed about as fast as its hash is looked up. */
const CACHE_FROM_BYTES = 16 * 1024 * 1024;

export function hashText(...parts: string[]): string {
  return createHash("sha256").update(parts.join("\0")).digest("hex");
}

export async function hashFile(path: string, signal: AbortSignal): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of await fileStream(path, signal)) hash.update(chunk);
  return hash.digest("hex");
}

/** Like `hashFile`, but a large file's hash is cached until the file changes. */
export async function cachedHash(path: string, signal: AbortSignal): Promise<string> {
  const { dev, ino, size, mtimeMs, ctimeMs } = await stat(path);
  if (size < CACHE_FROM_BYTES) return hashFile(path, signal);
  const note = join(cacheDir(), "hashes", hashText(path, `${[dev, ino, size, mtimeMs, ctimeMs]}`));
  const known = await readFile(note, "utf8").catch(() => "");
  if (/^[0-9a-f]{64}$/.test(known)) return known;
  const hash = await hashFile(path, signal);
  // A cache that cannot be written costs only time.
  await mkdir(dirname(note), { recursive: true })
    .then(() => writeFileAtomic(note, hash))
    .catch(() => {});
  return hash;
}
