import {
  chmodSync,
  closeSync,
  copyFileSync,
  createReadStream,
  createWriteStream,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { createLog } from "../../generator/log-files.ts";
import type { pathsOf } from "./names.ts";

type Paths = ReturnType<typeof pathsOf>;

const CHUNK_BYTES = 2 ** 20;
/** As containerd makes them: only their owner and their group can read them. */
const FILE_MODE = 0o640;
/** The kubelet compresses one file at a time. */
let compressing: Promise<unknown> = Promise.resolve();

function compress(path: string, level: number): Promise<unknown> {
  compressing = compressing.then(async () => {
    const input = createReadStream(path, { highWaterMark: CHUNK_BYTES });
    await pipeline(input, createGzip({ level, chunkSize: CHUNK_BYTES }), createWriteStream(`${path}.tmp`));
    chmodSync(`${path}.tmp`, FILE_MODE);
    renameSync(`${path}.tmp`, `${path}.gz`);
    rmSync(path);
  });
  return compressing;
}

/** Anyone can enter them, whatever the umask. */
function makeFolders(path: string): void {
  const first = mkdirSync(path, { recursive: true });
  for (let made = path; first && made.length >= first.length; made = dirname(made)) chmodSync(made, 0o755);
}

/** The files of one start of a container: the live one, its link, and those rotated from it. */
export class ContainerLog {
  readonly paths: Paths;
  /** One past the number of the last event in the live file, and in the newest rotated one. */
  end = 0;
  rotatedEnd = 0;
  #descriptor: number;
  /** Oldest first. */
  readonly #rotated: string[] = [];
  #stampMs = 0;

  /** With `earlier`, the file takes that one's inode, as a new file often does once the old one is deleted. */
  constructor(paths: Paths, earlier?: ContainerLog) {
    this.paths = paths;
    for (const path of [paths.file, paths.link ?? []].flat()) makeFolders(dirname(path));
    if (earlier) {
      earlier.truncate();
      renameSync(earlier.paths.file, paths.file);
    }
    this.#descriptor = createLog(paths.file, FILE_MODE);
    if (paths.link) symlinkSync(paths.file, paths.link);
  }

  get stats(): { size: number; ino: number } {
    return fstatSync(this.#descriptor);
  }

  write(lines: Buffer): void {
    writeFileSync(this.#descriptor, lines);
  }

  /** The first step of a rotation: deletes the oldest files, and compresses the rest. */
  async tidy(maxFiles: number, gzipLevel: number): Promise<void> {
    for (const path of this.#rotated.splice(0, this.#rotated.length - (maxFiles - 2))) rmSync(path);
    for (const [index, path] of this.#rotated.entries()) {
      if (path.endsWith(".gz")) continue;
      await compress(path, gzipLevel);
      this.#rotated[index] = `${path}.gz`;
    }
  }

  /** The second step. The runtime goes on writing to the renamed file, and the link leads nowhere. */
  rename(): void {
    renameSync(this.paths.file, this.#nextName());
  }

  /** The last step. */
  reopen(): void {
    closeSync(this.#descriptor);
    this.#descriptor = createLog(this.paths.file, FILE_MODE);
    this.rotatedEnd = this.end;
  }

  copy(): void {
    copyFileSync(this.paths.file, this.#nextName());
  }

  truncate(): void {
    ftruncateSync(this.#descriptor);
  }

  remove(): void {
    closeSync(this.#descriptor);
    for (const path of [this.paths.link ?? [], this.paths.file, this.#rotated].flat()) rmSync(path, { force: true });
  }

  #nextName(): string {
    // A name tells only seconds apart.
    this.#stampMs = Math.max(Date.now(), this.#stampMs + 1000);
    const stamp = new Date(this.#stampMs).toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
    this.#rotated.push(`${this.paths.file}.${stamp}`);
    this.rotatedEnd = this.end;
    return this.#rotated.at(-1) as string;
  }
}
