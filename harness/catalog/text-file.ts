import { isUtf8 } from "node:buffer";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { messageOf, UsageError } from "../errors.ts";

/** Of a case, a subject or a template. */
export const MAX_FILE_BYTES = 2 ** 18;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

const sizeText = (bytes: number) => (bytes < 2 ** 20 ? `${bytes / 2 ** 10} KiB` : `${bytes / 2 ** 20} MiB`);

export const causeOf = (error: unknown) => CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);

export const isFolder = (path: string) => existsSync(path) && statSync(path).isDirectory();

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Whether a file that exists is outside the folder, once links are followed. */
export function leadsOutOf(folder: string, file: string): boolean {
  return existsSync(file) && !isInside(realpathSync(folder), realpathSync(file));
}

/** A path as messages show it: short, where it is under the current folder. */
export function displayPath(path: string): string {
  return isInside(process.cwd(), path) ? relative(process.cwd(), path) || "." : resolve(path);
}

/** The decoder puts U+FFFD for bytes that it cannot read. A valid UTF-8 file may hold that character too. */
export const lostCharacters = (bytes: Buffer, text: string) => text.includes("\ufffd") && !isUtf8(bytes);

function textOf(bytes: Buffer): string {
  const text = legacyHookDecode(bytes);
  if (text.includes("\0") || lostCharacters(bytes, text))
    throw new Error("it is neither UTF-8 nor UTF-16 text with a byte-order mark. Save it as UTF-8");
  return text.replace(/\r\n?/g, "\n");
}

/** readFileSync would fail on a non-blocking pipe that is still empty, and never stop on an endless pipe. */
export const readPipe = (descriptor: number, maxBuffer: number) =>
  execFileSync("cat", { stdio: [descriptor, "pipe", "pipe"], maxBuffer, env: {} });

/** As `readText`. */
export function readStdin(maxBytes: number): string {
  try {
    return textOf(readPipe(0, maxBytes));
  } catch (error) {
    const isTooLarge = (error as NodeJS.ErrnoException).code === "ENOBUFS";
    const cause = isTooLarge ? `it is larger than the limit of ${sizeText(maxBytes)}` : causeOf(error);
    throw new UsageError(`stdin: cannot be read: ${cause}.`);
  }
}

/** Reads text as editors save it, and returns it with LF line ends and no byte-order mark. */
export function readText(file: string, maxBytes = MAX_FILE_BYTES): string {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
    if (stats.size > maxBytes) throw new Error(`it is larger than the limit of ${sizeText(maxBytes)}`);
    return textOf(readFileSync(file));
  } catch (error) {
    throw new UsageError(`${displayPath(file)}: cannot be read: ${causeOf(error)}.`);
  }
}
