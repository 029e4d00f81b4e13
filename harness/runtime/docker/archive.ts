import { stat } from "node:fs/promises";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import tar from "tar-stream";
import { fileStream } from "../program/file-stream.ts";
import type { Files } from "../program/files.ts";

export interface Contents {
  /** Modes, by name. */
  folders?: Record<string, number>;
  texts?: Record<string, string>;
  files?: Files;
}

/** A tar stream of root-owned, world-readable files, as a container's user is not the user who runs Weir. */
export function archive({ folders = {}, texts = {}, files = {} }: Contents): Readable {
  const pack = tar.pack();
  async function fill() {
    for (const [name, mode] of Object.entries(folders)) pack.entry({ name, mode, type: "directory" });
    for (const [name, text] of Object.entries(texts)) pack.entry({ name, mode: 0o644 }, text);
    for (const [name, path] of Object.entries(files)) {
      const { size, mode } = await stat(path);
      const entry = pack.entry({ name, size, mode: mode & 0o111 ? 0o755 : 0o644 });
      await pipeline(await fileStream(path), entry);
    }
    pack.finalize();
  }
  fill().catch((error) => pack.destroy(error));
  return pack as unknown as Readable;
}
