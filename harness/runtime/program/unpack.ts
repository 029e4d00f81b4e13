import { createReadStream, createWriteStream } from "node:fs";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { extract } from "tar-stream";
import yauzl from "yauzl";

/** Writes one file of a zip or a gzipped tar as a program. No name from the archive is used as a path. */
export async function unpackProgram(archive: string, path: string, file: string, signal: AbortSignal): Promise<void> {
  const write = (entry: AsyncIterable<unknown>) =>
    pipeline(entry, createWriteStream(file, { mode: 0o755, flush: true }), { signal });
  if (/\.(zip|whl)$/.test(archive)) return write(await openZipEntry(archive, path));
  const entries = extract();
  // An error destroys `entries`, and so ends the loop.
  pipeline(createReadStream(archive), createGunzip(), entries, { signal }).catch(() => {});
  for await (const entry of entries) {
    if (entry.header.type === "file" && entry.header.name.replace(/^\.\//, "") === path) return await write(entry);
    entry.resume();
  }
  throw new Error(`it holds no ${path}`);
}

/** The first of the paths that the zip holds. */
export function firstInZip(archive: string, paths: string[]): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    yauzl.open(archive, (error, zip) => {
      if (error) return reject(error);
      const names = new Set<string>();
      zip.on("entry", ({ fileName }: yauzl.Entry) => names.add(fileName));
      zip.on("error", reject).on("end", () => resolve(paths.find((path) => names.has(path))));
    });
  });
}

function openZipEntry(archive: string, path: string): Promise<Readable> {
  return new Promise((resolve, reject) => {
    yauzl.open(archive, { lazyEntries: true }, (error, zip) => {
      if (error) return reject(error);
      zip.on("error", reject).on("end", () => reject(new Error(`it holds no ${path}`)));
      zip.on("entry", (entry: yauzl.Entry) => {
        if (entry.fileName !== path) return zip.readEntry();
        zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream)));
        zip.close();
      });
      zip.readEntry();
    });
  });
}
