import { randomBytes } from "node:crypto";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { cacheDir } from "../paths.ts";
import type { Trial } from "../plan/trial.ts";

const LOGS_KEPT = 200;

/** Saves what the subject wrote and returns the path; null if it wrote nothing, or there is nowhere to save it. */
export async function saveSubjectLog(trial: Trial, log: string): Promise<string | null> {
  if (log === "") return null;
  const dir = join(cacheDir(), "logs");
  const time = new Date().toISOString().replaceAll(":", "");
  // Trials that run side by side may end in the same millisecond.
  const file = join(dir, `${time}-${trial.subject.name}-${trial.case.name}-${randomBytes(2).toString("hex")}.log`);
  try {
    await mkdir(dir, { recursive: true });
    await writeFile(file, log, { mode: 0o600 });
    const oldest = (await readdir(dir)).sort().slice(0, -LOGS_KEPT);
    await Promise.all(oldest.map((name) => rm(join(dir, name), { force: true })));
    return file;
  } catch {
    return null;
  }
}
