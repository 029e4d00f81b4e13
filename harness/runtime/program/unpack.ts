import { createReadStream, createWriteStream } from "node:fs";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { extract } from "tar-stream";
import yauzl from "yauzl";

/** Writes the file at one of `paths` in a zip or a gzipped tar as a program. No name from the archive is used as a path. */
export async function unpackProgram(
  archive: string,
  paths: string[],
  file: string,
  signal: AbortSignal,
): Promise<void> {
  const write = (entry: AsyncIterable<unknown>) =>
    pipeline(entry, createWriteStream(file, { mode: 0o755, flush: true }), { signal });
  if (/\.(zip|whl)$/.test(archive)) return write(await openZipEntry(archive, paths));
  const entries = extract();
  // An error destroys `entries`, and so ends the loop.
  pipeline(createReadStream(archive), createGunzip(), entries, { signal }).catch(() => {});
  for await (const entry of entries) {
    if (entry.header.type === "file" && paths.includes(entry.header.name.replace(/^\.\//, "")))
      return await write(entry);
    entry.resume();
  }
  throw new Error(`it holds no ${paths[0]}`);
}

function openZipEntry(archive: string, paths: string[]): Promise<Readable> {
  return new Promise((resolve, reject) => {
    yauzl.open(archive, { lazyEntries: true }, (error, zip) => {
      if (error) return reject(error);
      zip.on("error", reject).on("end", () => reject(new Error(`it holds no ${paths[0]}`)));
      zip.on("entry", (entry: yauzl.Entry) => {
        if (!paths.includes(entry.fileName)) return zip.readEntry();
        zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream)));
        zip.close();
      });
      zip.readEntry();
    });
  });
}
