import { closeSync, fstatSync, openSync, readdirSync, readSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep, setImmediate as yieldTurn } from "node:timers/promises";
import type { Config, Output, Stop } from "../config.ts";
import { readLines } from "../read-lines.ts";
import { nextFailure } from "../sinks/retry.ts";
import { Joiner } from "./joiner.ts";
import { fingerprint, Offsets, pastZeros } from "./offsets.ts";

const POLL_MS = 20;
/** A rotated file that has not changed for this long is finished. */
const FINISHED_MS = 1000;

interface OpenFile {
  file: number;
  size: number;
  isFinished: boolean;
}

/** What follows a file's last line end. */
function unendedLine({ file, size }: OpenFile, at: number): { lines: string[]; end: number } {
  const rest = Buffer.alloc(size - at);
  readSync(file, rest, 0, rest.length, at);
  return { lines: [rest.toString()], end: size };
}

/** Opens the files that match, and those rotated from them to NAME.1 and so on, oldest first. The pattern has one `*`. */
function openAll(glob: string): OpenFile[] {
  const [prefix = "", suffix = ""] = basename(glob).split("*");
  const matches = (name: string) => name.startsWith(prefix) && name.replace(/\.\d+$/, "").endsWith(suffix);
  const files = readdirSync(dirname(glob))
    .filter(matches)
    .flatMap((name) => {
      try {
        const file = openSync(join(dirname(glob), name), "r");
        const { size, mtimeMs } = fstatSync(file);
        return { file, size, mtimeMs, isFinished: !name.endsWith(suffix) && Date.now() - mtimeMs > FINISHED_MS };
      } catch (error) {
        // It was renamed just now, and the next pass finds it.
        if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
        throw error;
      }
    });
  return files.sort((a, b) => a.mtimeMs - b.mtimeMs);
}

/** Reads what is new in each file, over and over. An offset is saved once the lines before it are durable. */
export function tailFiles({ source, dataDir, multiline }: Config, output: Output): Stop {
  const offsets = new Offsets(dataDir, output);
  const readers = new Map<string, { at: number; joiner: Joiner }>();
  let isStopping = false;

  /** Returns whether there was anything new. */
  async function readNew(open: OpenFile): Promise<boolean> {
    const { file, size, isFinished } = open;
    const id = fingerprint(file);
    if (!id) return false;
    const reader = readers.get(id) ?? { at: offsets.at[id] ?? pastZeros(file), joiner: new Joiner(multiline) };
    readers.set(id, reader);
    const before = offsets.at[id] ?? 0;
    for (let isAtEnd = false; !isAtEnd && !isStopping; await yieldTurn()) {
      const whole = readLines(file, reader.at);
      const { lines, end } =
        isFinished && whole.end === reader.at && size > reader.at ? unendedLine(open, reader.at) : whole;
      if (fingerprint(file) !== id) break;
      const records: string[] = [];
      for (const line of lines) reader.joiner.add(line, records);
      if (end === reader.at) reader.joiner.flush(records);
      isAtEnd = end === reader.at || end >= size;
      if (records.length > 0) await output.deliver(records);
      reader.at = end;
      if (reader.joiner.isEmpty) offsets.at[id] = end;
    }
    return (offsets.at[id] ?? 0) > before;
  }

  async function tail(): Promise<void> {
    while (!isStopping) {
      let hasRead = false;
      for (const open of openAll(source.glob)) {
        if (await readNew(open)) hasRead = true;
        closeSync(open.file);
      }
      if (hasRead) offsets.saveWhenDurable();
      else await sleep(POLL_MS);
    }
    await offsets.saved;
  }

  const tailed = tail();
  return () => {
    isStopping = true;
    return Promise.race([tailed, nextFailure()]);
  };
}
