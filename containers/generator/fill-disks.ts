import { type FileHandle, open, rm, statfs } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** What the subject frees is taken again this soon. */
const REFILL_MS = 20;
const BLOCK = Buffer.alloc(2 ** 20);
/** So that a mistake can never fill a real disk. */
const MOST_BYTES = 2 ** 30;

/** The file has no name, so the subject cannot take it for one of its own. */
async function openFiller(dir: string): Promise<FileHandle> {
  const { blocks, bsize } = await statfs(dir);
  if (blocks * bsize > MOST_BYTES) throw new Error(`${dir} is not on a small file system of its own`);
  const path = join(dir, ".weir-filler");
  const file = await open(path, "w");
  await rm(path);
  return file;
}

async function fill(file: FileHandle): Promise<void> {
  try {
    while ((await file.write(BLOCK)).bytesWritten > 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOSPC") throw error;
  }
}

/** Resolves once the file systems of these folders are full. They are kept so until the function that it gives is called. */
export async function fillDisks(dirs: string[]): Promise<() => Promise<unknown>> {
  const files = await Promise.all(dirs.map(openFiller));
  await Promise.all(files.map(fill));
  let isFreed = false;
  async function keepFull(file: FileHandle): Promise<void> {
    for (; !isFreed; await sleep(REFILL_MS)) await fill(file);
    await file.close();
  }
  const kept = Promise.all(files.map(keepFull));
  return () => {
    isFreed = true;
    return kept;
  };
}
