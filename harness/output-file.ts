import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { displayPath } from "./catalog/text-file.ts";
import { messageOf, RunError } from "./errors.ts";

const NOT_A_FOLDER = "a part of its path is not a folder. Choose another folder";

const CAUSES: Record<string, string> = {
  ENOSPC: "the disk is full. Free some space, or choose a folder on another disk",
  EDQUOT: "your disk quota is used up. Free some space, or choose a folder on another disk",
  EFBIG: "it would pass the limit on a file's size. Raise that limit (ulimit -f)",
  EROFS: "the file system is read-only. Choose another folder",
  EACCES: "permission is denied. Choose a folder that you may write to",
  EISDIR: "it is a folder. Remove it, or choose another folder",
  ENOTDIR: NOT_A_FOLDER,
  EEXIST: NOT_A_FOLDER,
};

/** Writes a file that the user asked for, and makes its folder. A failure is a RunError with the path and the cause. */
export function writeOutputFile(path: string, contents: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new RunError(`${displayPath(path)} cannot be written: ${cause}.`);
  }
}
