import { closeSync, fstatSync, openSync, readdirSync, readlinkSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep, setImmediate as yieldTurn } from "node:timers/promises";
import type { Config, Output, Stop } from "../config.ts";
import { readLines } from "../read-lines.ts";
import { nextFailure } from "../sinks/retry.ts";
import { Joiner } from "./joiner.ts";
import { fingerprint, Offsets } from "./offsets.ts";

const POLL_MS = 100;
const SAVE_EVERY_MS = 500;
const NOT_ASCII = /[\x80-\xff]/;

interface OpenFile {
  descriptor: number;
  inode: number;
  id?: string | undefined;
  at: number;
}

/** A file may be rotated or deleted between any two calls. */
function unlessGone<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** One container's files, oldest first. Each is held open until it has been read, as it may be deleted before that. */
class Container {
  readonly #link: string;
  readonly #files: OpenFile[] = [];
  /** Each has the parts so far of a long line. Those of CRI are bytes, since one may end inside a character. */
  readonly #streams: Record<"stdout" | "stderr", { parts: string; joiner: Joiner }>;
  /** The offsets that may be saved once no line or record is left half read. */
  #unsaved: Record<string, number> = {};

  constructor(link: string, { multiline }: Config) {
    this.#link = link;
    const stream = () => ({ parts: "", joiner: new Joiner(multiline) });
    this.#streams = { stdout: stream(), stderr: stream() };
  }

  /** Opens the live file if it is new. At first, those that were rotated from it come before it. */
  look(): void {
    const known = this.#files.at(-1);
    if (known && known.inode === statSync(this.#link, { throwIfNoEntry: false })?.ino) return;
    unlessGone(() => {
      const live = readlinkSync(this.#link);
      const isRotated = (name: string) => name.startsWith(`${basename(live)}.`) && /\d$/.test(name);
      const rotated = known ? [] : readdirSync(dirname(live)).filter(isRotated).sort();
      for (const path of [...rotated.map((name) => join(dirname(live), name)), live]) {
        const descriptor = openSync(path, "r");
        const inode = fstatSync(descriptor).ino;
        if (this.#files.some((file) => file.inode === inode)) closeSync(descriptor);
        else this.#files.push({ descriptor, inode, at: 0 });
      }
    });
  }

  /** The next records. `isDone` once the container is gone and all of it has been read. */
  read(offsets: Offsets): { records: string[]; hasRead: boolean; isDone: boolean } {
    const records: string[] = [];
    const file = this.#files[0];
    if (!file) return { records, hasRead: false, isDone: true };
    const isComplete = this.#files.length > 1 || fstatSync(file.descriptor).nlink === 0;
    const id = fingerprint(file.descriptor);
    if (id !== file.id) Object.assign(file, { id, at: (id && offsets.at[id]) || 0 });
    const { lines, end } = readLines(file.descriptor, file.at, "latin1");
    for (const line of lines) {
      if (line.startsWith("{")) this.#addJson(line, records);
      else this.#add(line, records);
    }
    file.at = end;
    if (id) this.#unsaved[id] = end;
    if (lines.length > 0) return { records, hasRead: true, isDone: false };
    if (isComplete) closeSync((this.#files.shift() as OpenFile).descriptor);
    const isDone = this.#files.length === 0;
    if (this.#files.length === 0 || !isComplete) this.flush(records, isDone);
    return { records, hasRead: isComplete, isDone };
  }

  flush(records: string[], atOnce: boolean): void {
    for (const stream of Object.values(this.#streams)) {
      // A container that is gone will never end its line.
      if (atOnce && stream.parts !== "")
        this.#add(`. ${stream === this.#streams.stdout ? "stdout" : "stderr"} F `, records);
      if (stream.parts === "") stream.joiner.flush(records, atOnce);
    }
  }

  /** Call it once the records so far have been delivered. */
  commit(offsets: Offsets): void {
    if (Object.values(this.#streams).some(({ parts, joiner }) => parts !== "" || !joiner.isEmpty)) return;
    Object.assign(offsets.at, this.#unsaved);
    this.#unsaved = {};
  }

  /** Docker ends the last part of a line with its line end. */
  #addJson(line: string, records: string[]): void {
    const { log, stream: name } = JSON.parse(Buffer.from(line, "latin1").toString());
    const stream = name === "stdout" ? this.#streams.stdout : this.#streams.stderr;
    const text = stream.parts + log;
    stream.parts = text.endsWith("\n") ? "" : text;
    if (text.endsWith("\n")) stream.joiner.add(text.slice(0, -1), records);
  }

  /** A line is `TIME stdout|stderr F|P TEXT`. */
  #add(line: string, records: string[]): void {
    const at = line.indexOf(" ");
    const stream = line[at + 4] === "o" ? this.#streams.stdout : this.#streams.stderr;
    const text = stream.parts + line.slice(at + 10);
    stream.parts = line[at + 8] === "P" ? text : "";
    if (stream.parts === "")
      stream.joiner.add(NOT_ASCII.test(text) ? Buffer.from(text, "latin1").toString() : text, records);
  }
}

/** Follows each link in the folder, and sends its container's records to a log stream named after it. */
export function tailContainers(config: Config, output: Output): Stop {
  const folder = dirname(config.source.glob);
  const offsets = new Offsets(config.dataDir, output);
  const containers = new Map<string, Container>();
  let isStopping = false;

  // On a timer of its own, so that files are opened while a slow sink holds the reading up.
  const looking = setInterval(() => {
    for (const name of unlessGone(() => readdirSync(folder)) ?? []) {
      if (!containers.has(name)) containers.set(name, new Container(join(folder, name), config));
      containers.get(name)?.look();
    }
  }, POLL_MS);

  async function deliver(name: string, container: Container, records: string[]): Promise<void> {
    if (records.length > 0) await output.deliver(records, basename(name, ".log"));
    container.commit(offsets);
  }

  async function tail(): Promise<void> {
    for (let savedAtMs = 0; !isStopping; ) {
      let isBehind = false;
      for (const [name, container] of containers) {
        const { records, hasRead, isDone } = container.read(offsets);
        await deliver(name, container, records);
        if (isDone) containers.delete(name);
        isBehind ||= hasRead && (records.length === 0 || records.length > 1000);
        if (hasRead) await yieldTurn();
      }
      if (Date.now() - savedAtMs > SAVE_EVERY_MS) {
        offsets.saveWhenDurable();
        savedAtMs = Date.now();
      }
      if (!isBehind) await sleep(POLL_MS);
    }
    offsets.saveWhenDurable();
    await offsets.saved;
  }

  const tailed = tail();
  return () => {
    isStopping = true;
    clearInterval(looking);
    return Promise.race([tailed, nextFailure()]);
  };
}
