import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { RunError } from "../../errors.ts";
import { debug } from "../../log.ts";
import type { Activity } from "../runtime.ts";
import { type CacheEntry, cached, checkVersion, type Fetched, isCached, packagesDir } from "./cache.ts";
import { hashFile, hashText } from "./digest.ts";
import { pipDownload, type Wheel } from "./pip.ts";

function entryOf({ name, version, platform, path, formerPaths, sha256 }: Wheel): CacheEntry {
  const folder = `${name}-${checkVersion(name, version)}-${platform}-${hashText(path, sha256 ?? "").slice(0, 8)}`;
  // A program may act on the name that it is called by.
  return { title: `${name} ${version}`, folder, fileName: basename(formerPaths?.[0] ?? path) };
}

export const isDownloaded = (wheel: Wheel) => isCached(entryOf(wheel));

/** Returns the wheel's program in the cache, and the wheel's hash. */
export async function fetchWheel(wheel: Wheel, activity: Activity): Promise<Fetched> {
  const entry = entryOf(wheel);
  const { title } = entry;
  return cached(entry, activity, async ({ work, file }) => {
    let step = { verb: "Downloading", folder: work };
    const progress = setInterval(() => activity.status(`${step.verb} ${title}: ${megabytesIn(step.folder)} MB`), 500);
    try {
      activity.note(`Downloading ${title} with pip, once, into ${packagesDir()}`);
      debug(`download of ${title} for ${wheel.platform}: started`);
      const archive = await pipDownload(wheel, work, activity.signal);
      debug(`download of ${title}: saved ${basename(archive)}, ${statSync(archive).size} bytes`);
      const sha256 = await hashFile(archive, activity.signal);
      if (!wheel.sha256) activity.note(`No hash is pinned for ${title} on ${wheel.platform}; its SHA-256 is ${sha256}`);
      else if (sha256 !== wheel.sha256) {
        throw new RunError(
          `${basename(archive)} has the SHA-256 ${sha256}, not the pinned ${wheel.sha256}, and was discarded. Try again, and check which index pip uses.`,
        );
      }
      step = { verb: "Unpacking", folder: dirname(file) };
      const { unpackProgram } = await import("./unpack.ts");
      await unpackProgram(archive, [wheel.path, ...(wheel.formerPaths ?? [])], file, activity.signal);
      return sha256;
    } finally {
      clearInterval(progress);
    }
  });
}

/** The largest file, as pip holds two copies for a moment. */
function megabytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
    return Math.round(Math.max(0, ...names.map((name) => statSync(join(folder, name)).size)) / 1e6);
  } catch {
    return 0;
  }
}
