import { createHash, hash } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, readFile, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { cacheDir } from "../../paths.ts";

/** A smaller file is hashed about as fast as its hash is looked up. */
const CACHE_FROM_BYTES = 16 * 1024 * 1024;

export function hashText(...parts: string[]): string {
  return createHash("sha256").update(parts.join("\0")).digest("hex");
}

export async function hashFile(path: string, signal: AbortSignal): Promise<string> {
  const sha256 = createHash("sha256");
  for await (const chunk of createReadStream(path, { signal, highWaterMark: 1 << 20 })) sha256.update(chunk);
  return sha256.digest("hex");
}

/** Like `hashFile`, but a large file's hash is cached until the file changes. */
export async function cachedHash(path: string, signal: AbortSignal): Promise<string> {
  const { dev, ino, size, mtimeMs, ctimeMs } = await stat(path);
  // Read whole: a stream's buffers for each of a folder's small files would bring on full garbage collections.
  if (size < CACHE_FROM_BYTES) return hash("sha256", await readFile(path, { signal }));
  const note = join(cacheDir(), "hashes", hashText(path, `${[dev, ino, size, mtimeMs, ctimeMs]}`));
  const known = await readFile(note, "utf8").catch(() => "");
  if (/^[0-9a-f]{64}$/.test(known)) return known;
  const sha256 = await hashFile(path, signal);
  // A cache that cannot be written costs only time.
  await mkdir(dirname(note), { recursive: true })
    .then(() => writeFileAtomic(note, sha256))
    .catch(() => {});
  return sha256;
}
