import { createReadStream, type ReadStream } from "node:fs";
import { stat } from "node:fs/promises";

const MOST_CHUNK_BYTES = 2 ** 20;

/** Reads in large chunks, but none larger than the file needs: a folder of small files would bring on full collections. */
export async function fileStream(path: string, signal?: AbortSignal): Promise<ReadStream> {
  const { size } = await stat(path);
  return createReadStream(path, { signal, highWaterMark: Math.min(size + 1, MOST_CHUNK_BYTES) });
}
