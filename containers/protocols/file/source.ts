import {
  closeSync,
  copyFileSync,
  existsSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { nowMs } from "../../common/clock.ts";
import { FILE_HEADER } from "../../events/strays.ts";
import type { FileAction, FileCounts } from "../../generator/control.ts";
import { awaitFolder, createLog } from "../../generator/log-files.ts";
import {
  asLine,
  RETRY_MS,
  type Sender,
  type Source,
  type SourceSpec,
  waitsForSubject,
} from "../../generator/source.ts";

/** Large, so that a short trial sees no rotation that its timeline did not ask for. */
const MAX_FILE_BYTES = 512 * 2 ** 20;
const MAX_FILES = 2;
/** A lane stops waiting for its last events when none has arrived for this long. */
const PATIENCE_MS = 5000;

export function open(spec: SourceSpec): Source {
  return { frame: asLine, probesEveryLane: true, sendsAtOnce: true, sender: (lane) => new FileSender(spec, lane) };
}

/** One lane's file. When it is full it is renamed, and the oldest such file is deleted. */
class FileSender implements Sender {
  deleted = 0;
  readonly ownPath: string;
  readonly #spec: SourceSpec;
  readonly #pathOf: (suffix: string) => string;
  #path: string;
  #turnovers = 0;
  /** The files that the lane has left behind in a step, and has not deleted. */
  readonly #finished: string[] = [];
  /** Does the next write, in place of an ordinary one. */
  #writeNext: ((lines: Buffer) => unknown) | undefined;
  readonly #maxBytes: number;
  /** Oldest first, each with one past the number of its last event. */
  readonly #full: { path: string; end: number }[] = [];
  #descriptor: number | undefined;
  #roomBytes: number;
  #end = 0;
  #arrived = { frontier: 0, atMs: 0 };

  constructor(spec: SourceSpec, lane: number) {
    this.#spec = spec;
    this.#pathOf = (suffix) =>
      join(spec.source.dir, (spec.source.files?.name ?? "input-*.log").replace("*", `${lane}${suffix}`));
    this.#path = this.#pathOf("");
    this.ownPath = this.#pathOf("\0").split("\0")[0] as string;
    this.#maxBytes = spec.source.files?.maxFileBytes ?? MAX_FILE_BYTES;
    // Lanes fill up in turn, so that the others keep the subject busy while one waits.
    this.#roomBytes = this.#maxBytes * (1 + lane / (spec.lanes ?? 1) / 2);
  }

  async ready(): Promise<void> {
    if (this.#descriptor === undefined) await awaitFolder(this.#spec.source.dir);
    if (this.#roomBytes <= 0) await this.#startAfresh();
    this.#descriptor ??= createLog(this.#path);
  }

  async send(lines: Buffer, end: number): Promise<boolean> {
    const write = this.#writeNext ?? ((whole) => writeFileSync(this.#descriptor as number, whole));
    this.#writeNext = undefined;
    this.#roomBytes -= lines.length;
    this.#end = end;
    await write(lines);
    return true;
  }

  end(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  onArrived(frontier: number): void {
    if (frontier > this.#arrived.frontier) this.#arrived = { frontier, atMs: nowMs() };
  }

  async act(action: FileAction): Promise<FileCounts> {
    if (action.how === "turnover") return this.#turnOver(action.files, action.forMs);
    if (action.how === "last-line") return this.#endWithoutLineEnd(action.restMs);
    if (action.how === "delete-finished") return { files: this.#finished.splice(0).map((path) => rmSync(path)).length };
    const renames = action.how === "rename" || action.how === "same-header";
    const counts = this.#rotate(renames ? "rename" : action.how);
    if (action.how === "same-header") writeFileSync(this.#path, `${FILE_HEADER}\n`);
    if (action.how === "truncate-keep-offset") this.#writeNext = (lines) => this.#writeAt(counts.bytes, lines);
    return counts;
  }

  /** As a writer does that did not open its file for appending. The bytes before `offset` then read as zeros. */
  #writeAt(offset: number, lines: Buffer): void {
    const descriptor = openSync(this.#path, "r+");
    writeSync(descriptor, lines, 0, lines.length, offset);
    closeSync(descriptor);
  }

  #endWithoutLineEnd(restMs: number): Promise<FileCounts> {
    return new Promise((resolve) => {
      this.#writeNext = async (lines) => {
        writeFileSync(this.#descriptor as number, lines.subarray(0, -1));
        await sleep(restMs);
        this.#finished.push(this.#rename());
        this.#reopen();
        resolve({ files: 1 });
      };
    });
  }

  async #turnOver(files: number, forMs: number): Promise<FileCounts> {
    for (let made = 0; made < files; made++) {
      this.#finished.push(this.#path);
      this.#path = this.#pathOf(`-${++this.#turnovers}`);
      this.#reopen();
      await sleep(forMs / files);
    }
    return { files };
  }

  #reopen(): void {
    this.end();
    this.#descriptor = createLog(this.#path);
  }

  /** Rotates as logrotate would. The file counts if it is then empty, and has the expected inode. */
  #rotate(how: FileAction["how"]): { files: number; bytes: number } {
    const before = statSync(this.#path);
    if (how === "rename") this.#rename();
    else {
      if (how === "copy-truncate") copyFileSync(this.#path, this.#nextName());
      truncateSync(this.#path);
    }
    const after = statSync(this.#path);
    const isDone = before.size > 0 && after.size === 0 && (after.ino !== before.ino) === (how === "rename");
    return { files: Number(isDone), bytes: before.size };
  }

  async #startAfresh(): Promise<void> {
    this.#roomBytes = this.#maxBytes;
    const sinceMs = nowMs();
    const isAwaited = () =>
      this.#arrived.frontier < this.#end && nowMs() - Math.max(sinceMs, this.#arrived.atMs) < PATIENCE_MS;
    while (waitsForSubject(this.#spec) && isAwaited()) await sleep(RETRY_MS);
    this.end();
    const excess = this.#full.length + 2 - (this.#spec.source.files?.maxFiles ?? MAX_FILES);
    for (const { path, end } of this.#full.splice(0, excess)) {
      rmSync(path);
      this.deleted = end;
    }
    this.#full.push({ path: this.#rename(), end: this.#end });
  }

  #rename(): string {
    const name = this.#nextName();
    renameSync(this.#path, name);
    closeSync(createLog(this.#path));
    return name;
  }

  #nextName(): string {
    let number = 1;
    while (existsSync(`${this.#path}.${number}`)) number++;
    return `${this.#path}.${number}`;
  }
}
