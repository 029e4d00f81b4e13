// Tells which of a file's bytes a power cut could damage: those in pages that have not been written to disk.
import { closeSync, fsyncSync, futimesSync, openSync, readFileSync, readSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";

const writtenBytes = () => /^write_bytes: (\d+)/m.exec(readFileSync("/proc/thread-self/io", "utf8"))?.[1];

/**
 * Writes the byte again. Linux counts a write to a page that is on disk, and none to a page that is waiting to be written
 * already: see `write_bytes` in proc_pid_io(5).
 */
export function isUnsynced(descriptor: number, at: number): boolean {
  const byte = Buffer.alloc(1);
  readSync(descriptor, byte, 0, 1, at);
  // So that the change of the file's times is not what is counted.
  futimesSync(descriptor, new Date(), new Date());
  const before = writtenBytes();
  writeSync(descriptor, byte, 0, 1, at);
  return writtenBytes() === before;
}

/** False on a file system in memory, and on a kernel that does not count writes. */
export function showsUnsyncedPages(dir: string): boolean {
  const path = join(dir, ".weir-sync-test");
  const descriptor = openSync(path, "w+");
  try {
    writeSync(descriptor, "x");
    fsyncSync(descriptor);
    return !isUnsynced(descriptor, 0);
  } catch {
    return false;
  } finally {
    closeSync(descriptor);
    rmSync(path);
  }
}

/** Leaves a byte unsynced in the folder. Gives a function, to call once, that says whether something has written it out since. */
export function watchForHostSync(dir: string): () => boolean {
  const path = join(dir, ".weir-sync-watch");
  const descriptor = openSync(path, "w+");
  rmSync(path);
  writeSync(descriptor, "x");
  return () => {
    const isSynced = !isUnsynced(descriptor, 0);
    closeSync(descriptor);
    return isSynced;
  };
}
