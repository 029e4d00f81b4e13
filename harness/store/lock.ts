import { randomInt, randomUUID } from "node:crypto";
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** A save takes far less time, so an older lock file was left by an invocation that was killed. */
const STALE_MS = 10_000;

/** Removes the lock files that are stale, and counts the rest. */
function countLocks(file: string): number {
  const names = readdirSync(dirname(file)).filter((name) => name.startsWith(`${basename(file)}.lock-`));
  return names.filter((name) => {
    const path = join(dirname(file), name);
    const ageMs = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (Math.abs(ageMs) < STALE_MS) return true;
    rmSync(path, { force: true });
    return false;
  }).length;
}

/**
 * Runs `work` while no other invocation does so for this file. Each attempt writes a lock file with a name of its own,
 * and goes on only if it finds no other. So removing a stale lock file can never remove one that was just written.
 */
export async function withLock<T>(file: string, work: (checkHeld: () => void) => T): Promise<T> {
  for (const endMs = performance.now() + 3 * STALE_MS; performance.now() < endMs; await sleep(randomInt(20, 100))) {
    const lock = `${file}.lock-${randomUUID()}`;
    const checkHeld = () => {
      if (!existsSync(lock)) throw new Error("saving stood still, and another invocation took the lock. Run it again.");
    };
    writeFileSync(lock, "");
    try {
      if (countLocks(file) === 1 && existsSync(lock)) return work(checkHeld);
    } finally {
      rmSync(lock, { force: true });
    }
  }
  throw new Error("other invocations keep it locked. Run fewer at once, or choose another --results.");
}
