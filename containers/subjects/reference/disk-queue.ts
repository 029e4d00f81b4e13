import { constants, fstatSync, ftruncateSync, openSync, readSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep, setImmediate as yieldTurn } from "node:timers/promises";
import type { Output, Stop } from "./config.ts";
import { readLines } from "./read-lines.ts";
import { nextFailure } from "./sinks/retry.ts";

/** A file this long is reused from the start once all of it is delivered. */
const REUSE_BYTES = 64 * 2 ** 20;
const POLL_MS = 5;
const FULL_DISK_MS = 100;

/** A kill, a power cut or a full disk can cut a write short. That line must not join the next. */
function dropCutLine(file: number): void {
  const block = Buffer.alloc(65_536);
  let end = fstatSync(file).size;
  for (let last = -1; last < 0 && end > 0; ) {
    const start = Math.max(0, end - block.length);
    last = block.subarray(0, readSync(file, block, 0, end - start, start)).lastIndexOf("\n");
    end = start + last + 1;
  }
  ftruncateSync(file, end);
}

/** Appends lines to a file, and delivers them from there. A second file says how much of it the sink has stored. */
export function diskQueue(dir: string, name: string, bytes: number, sink: Output): Output & { stop: Stop } {
  const log = openSync(join(dir, `${name}.queue`), "a+");
  const cursorFile = openSync(join(dir, `${name}.cursor`), constants.O_RDWR | constants.O_CREAT);
  const cursor = new Float64Array(1);
  const size = () => fstatSync(log).size;
  const save = (at: number) => writeSync(cursorFile, cursor.fill(at), 0, 8, 0);
  let isStopping = false;
  readSync(cursorFile, cursor);
  dropCutLine(log);
  // This also takes the cursor's room on the disk, while there is some.
  save(Math.min(cursor[0] as number, size()));

  /** False if the disk is full. */
  function append(text: string): boolean {
    const before = size();
    try {
      writeFileSync(log, text);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOSPC") throw error;
      ftruncateSync(log, before);
      return false;
    }
  }

  async function forward(): Promise<void> {
    let saved: Promise<unknown> | undefined;
    for (let at = cursor[0] as number; !isStopping; ) {
      const { lines, end } = readLines(log, at);
      if (end > at) {
        await sink.deliver(lines);
        saved = Promise.all([saved, sink.durable()]).then(() => save(end));
      }
      await (end > at ? yieldTurn() : sleep(POLL_MS));
      at = end;
      if (at >= Math.min(REUSE_BYTES, bytes) && cursor[0] === size()) {
        // In this order, a crash between the two makes duplicates and no loss.
        at = 0;
        save(at);
        ftruncateSync(log);
      }
    }
    await saved;
  }

  const forwarded = forward();
  return {
    async deliver(lines) {
      while (size() >= bytes) await sleep(POLL_MS);
      while (lines.length > 0 && !append(`${lines.join("\n")}\n`)) await sleep(FULL_DISK_MS);
    },
    async durable() {},
    stop() {
      isStopping = true;
      return Promise.race([forwarded, nextFailure()]);
    },
  };
}
