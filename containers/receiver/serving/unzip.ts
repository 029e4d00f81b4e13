import { unzipSync } from "node:zlib";

const CHUNK_BYTES = { least: 4096, usual: 2 ** 17 };
/** Deflate packs no better than this. */
const MOST_RATIO = 1032;

/** Inflates gzip or zlib. Throws for data that is not valid, and ERR_BUFFER_TOO_LARGE past `mostBytes`. */
export function unzip(data: Buffer, mostBytes: number): Buffer {
  // gzip ends with its size, and one chunk of that size saves a third of the time. A wrong size only costs time.
  const statedBytes = data[0] === 0x1f && data.length > 4 ? data.readUInt32LE(data.length - 4) : CHUNK_BYTES.usual;
  const chunkSize = Math.max(CHUNK_BYTES.least, Math.min(statedBytes, mostBytes, MOST_RATIO * data.length));
  return unzipSync(data, { maxOutputLength: mostBytes, chunkSize });
}
