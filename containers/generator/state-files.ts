import { closeSync, fstatSync, fsyncSync, ftruncateSync, openSync, readdirSync, readSync, writeSync } from "node:fs";
import { basename, join } from "node:path";
import type { Damage, Damaged } from "./control.ts";
import { isUnsynced, watchForHostSync } from "./unsynced-pages.ts";

const PAGE_BYTES = 4096;
/** No shipper writes a larger file anew at each change. */
const SMALL_BYTES = 2 ** 20;

interface Seen {
  inode: number;
  /** Up to its last byte that is not zero, as a file may be allocated ahead of its writes. */
  usedBytes: number;
  /** Those bytes, of a small file. */
  content: Buffer | undefined;
}

function look(descriptor: number): Seen {
  const { ino: inode, size } = fstatSync(descriptor);
  const block = Buffer.alloc(Math.min(size, SMALL_BYTES));
  for (let end = size; ; end -= block.length) {
    const start = Math.max(0, end - block.length);
    const used = block.subarray(0, readSync(descriptor, block, 0, end - start, start)).findLastIndex(Boolean) + 1;
    if (used > 0 || start === 0)
      return { inode, usedBytes: start + used, content: start === 0 ? block.subarray(0, used) : undefined };
  }
}

/** As against one that has only grown, or that has been changed in place, as a database is. */
function isWrittenAnew(before: Seen | undefined, { inode, content }: Seen): boolean {
  if (!before?.content || !content || content.subarray(0, before.usedBytes).equals(before.content)) return false;
  return inode !== before.inode || !content.includes(0);
}

/** The files in which a subject keeps its positions and its buffers. */
export class StateFiles {
  readonly #dirs: string[];
  readonly #ownPaths: string[];
  readonly #before = new Map<string, Seen>();
  readonly #synced = new Set<string>();
  readonly #hostHasSynced: (() => boolean)[];

  /** What they hold now counts as being on disk. Paths that begin with one of `ownPaths` are the subject's input. */
  constructor(dirs: string[], ownPaths: string[]) {
    this.#dirs = dirs;
    this.#ownPaths = ownPaths;
    this.#eachFile((path, descriptor) => {
      this.#before.set(path, look(descriptor));
      // Linux writes a file out 30 s after it was first changed, and this starts that time again.
      fsyncSync(descriptor);
    });
    this.#hostHasSynced = dirs.map(watchForHostSync);
  }

  /**
   * Notes which files have their newest bytes on disk. This comes before the kill, as the end of a container syncs its
   * file system. False if that may be the host's doing, and not the subject's.
   */
  noteSynced(): boolean {
    this.#eachFile((path, descriptor) => {
      const { usedBytes } = look(descriptor);
      const hasGrown = usedBytes > (this.#before.get(path)?.usedBytes ?? 0);
      if (hasGrown && !isUnsynced(descriptor, usedBytes - 1)) this.#synced.add(path);
    });
    const byHost = this.#hostHasSynced.map((hasSynced) => hasSynced());
    return this.#synced.size === 0 || !byHost.includes(true);
  }

  /**
   * The last page of each file is zeroed or cut off, as far as it is new and has not been synced. A change in place is
   * left alone: a power cut keeps its old bytes or its new ones.
   */
  damage(how: Damage): Damaged {
    const damaged: Damaged = { files: [], bytes: 0, hasGrown: false, synced: 0 };
    this.#eachFile((path, descriptor) => {
      const [before, now] = [this.#before.get(path), look(descriptor)];
      // ext4 writes such a file out by itself, and XFS does not, so its pages do not show whether the subject synced it.
      const isAnew = isWrittenAnew(before, now);
      const safeBytes = isAnew ? 0 : (before?.usedBytes ?? 0);
      if (now.usedBytes <= safeBytes) return;
      if (!isAnew && this.#synced.has(path)) return void damaged.synced++;
      const from = Math.max(safeBytes, Math.floor((now.usedBytes - 1) / PAGE_BYTES) * PAGE_BYTES);
      if (how === "cut") ftruncateSync(descriptor, from);
      else writeSync(descriptor, Buffer.alloc(now.usedBytes - from), 0, undefined, from);
      damaged.files.push(basename(path));
      damaged.bytes += now.usedBytes - from;
      damaged.hasGrown ||= !isAnew;
    });
    return damaged;
  }

  #eachFile(visit: (path: string, descriptor: number) => void, dirs = this.#dirs): void {
    for (const dir of dirs) {
      for (const entry of unlessGone(() => readdirSync(dir, { withFileTypes: true })) ?? []) {
        const path = join(dir, entry.name);
        if (this.#ownPaths.some((own) => path.startsWith(own))) continue;
        if (entry.isDirectory()) this.#eachFile(visit, [path]);
        const descriptor = entry.isFile() ? unlessGone(() => openSync(path, "r+")) : undefined;
        if (descriptor === undefined) continue;
        visit(path, descriptor);
        closeSync(descriptor);
      }
    }
  }
}

/** The subject may remove a file at any moment. One that it has made read-only is finished. */
function unlessGone<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (["ENOENT", "EACCES"].includes(`${(error as NodeJS.ErrnoException).code}`)) return undefined;
    throw error;
  }
}
