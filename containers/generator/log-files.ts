import { existsSync, fchmodSync, openSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { RETRY_MS } from "./source.ts";

/** Opens a file for appending. By default anyone can read it, whatever the umask, as the subject may be another user. */
export function createLog(path: string, mode = 0o644): number {
  const descriptor = openSync(path, "a");
  fchmodSync(descriptor, mode);
  return descriptor;
}

/** In Docker, the input folder is made along with the subject's container. */
export async function awaitFolder(dir: string): Promise<void> {
  while (!existsSync(dir)) await sleep(RETRY_MS);
}
