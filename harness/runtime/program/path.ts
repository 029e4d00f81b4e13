import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { PLAIN_PATH } from "../variables.ts";

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Looks on the user's PATH, then in the system's folders: daemons live in sbin, which a user's PATH often lacks. `others` come last. */
export function findOnPath(name: string, others: string[] = []): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), ...PLAIN_PATH.split(":"), ...others];
  return folders
    .filter(Boolean)
    .map((folder) => resolve(folder, name))
    .find(isExecutable);
}
