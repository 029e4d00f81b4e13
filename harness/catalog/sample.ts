import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { UsageError } from "../errors.ts";
import { plural } from "../results/format.ts";
import { causeOf, displayPath, lostCharacters, readPipe } from "./text-file.ts";

const FILE_BYTES = 64 * 2 ** 20;
/** As a JSON string, such a line fits every sink. */
const LINE_BYTES = 250_000;
/** The codec takes its bodies from this many, and each worker holds them all. */
const MOST_LINES = 65_536;
const MOST_BYTES = 4 * 2 ** 20;
/** A larger file gives this many stretches of neighbouring lines, evenly spaced. */
const STRETCHES = 64;
const CRI_LINE = /^(\d{4}-\d\d-\d\dT\S+ (stdout|stderr) )([FP])(?: |$)/;

/** A user's own log lines. */
export interface Sample {
  /** A hash of the lines alone, so it is the same however the file was saved, and does not reveal the file's name. */
  id: string;
  lines: string[];
  /** Of a file of CRI lines: the first one's prefix. `lines` are then the containers' own. */
  criPrefix?: string;
  warnings?: string[];
}

const tooLarge = () => new Error(`it is larger than the limit of ${FILE_BYTES / 2 ** 20} MiB. Give a part of it`);

/** `-` is stdin. */
function readBytes(file: string): Buffer {
  const descriptor = file === "-" ? 0 : openSync(file, "r");
  try {
    const stats = fstatSync(descriptor);
    if (stats.size > FILE_BYTES) throw tooLarge();
    if (stats.isFile() || stats.isDirectory()) return readFileSync(descriptor);
    return readPipe(descriptor, FILE_BYTES);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ENOBUFS" ? tooLarge() : error;
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

function unzipped(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: FILE_BYTES, chunkSize: 2 ** 20 });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE"
      ? tooLarge()
      : new Error("it is damaged gzip");
  }
}

const linesOf = (utf8: Buffer, most: number) => utf8.toString().split(/\r\n?|\n/, most);

/** All lines, or stretches of them. A stretch starts at the first line that begins in its part of the file. */
function chooseLines(bytes: Buffer): string[] {
  const all = bytes.length <= MOST_BYTES ? linesOf(bytes, MOST_LINES + 2) : undefined;
  if (all && all.length <= MOST_LINES + 1) return all;
  const lineEnd = bytes.includes("\n") ? "\n" : "\r";
  const startAfter = (at: number) => (at <= 0 ? 0 : bytes.indexOf(lineEnd, at - 1) + 1 || bytes.length);
  const stride = Math.ceil(bytes.length / STRETCHES);
  return Array.from({ length: STRETCHES }, (_, index) => {
    const [start, end] = [index * stride, index * stride + Math.min(stride, MOST_BYTES / STRETCHES)].map(startAfter);
    return linesOf(bytes.subarray(start, end), MOST_LINES / STRETCHES);
  }).flat();
}

/** Joins the parts of each line. */
function containerText(lines: string[]): string[] {
  const parts: Record<string, string> = {};
  return lines.flatMap((line) => {
    const [prefix = "", , stream = "", tag] = CRI_LINE.exec(line) ?? [];
    const text = (parts[stream] ?? "") + line.slice(prefix.length);
    parts[stream] = tag === "P" ? text : "";
    return tag === "P" ? [] : text;
  });
}

export function readSample(file: string): Sample {
  const name = file === "-" ? "stdin" : displayPath(file);
  let bytes: Buffer;
  try {
    bytes = unzipped(readBytes(file));
  } catch (error) {
    throw new UsageError(`${name}: cannot be read: ${causeOf(error)}.`);
  }
  // A file that was truncated under its writer starts with NULs.
  const text = legacyHookDecode(bytes).replace(/^\0+/, "");
  const chosen = chooseLines(Buffer.from(text)).map((line) => line.replace(/^\0{2,}/, ""));
  if (chosen.some((line) => line.includes("\0")))
    throw new UsageError(
      `${name}: this is not text. If it is compressed with anything but gzip, unpack it. If it is UTF-16 without a byte-order mark, save it as UTF-8.`,
    );
  const filled = chosen.filter((line) => line.trim() !== "");
  const criStart = filled.every((line) => CRI_LINE.test(line)) ? CRI_LINE.exec(filled[0] ?? "")?.[1] : undefined;
  const whole = (criStart ? containerText(filled) : filled).map((line) => line.trimEnd()).filter(Boolean);
  const lines = whole.filter((line) => Buffer.byteLength(JSON.stringify(line)) <= LINE_BYTES);
  const tooLong = `${name}: ${plural(whole.length - lines.length, "line")} of over ${LINE_BYTES} bytes`;
  if (lines.length === 0)
    throw new UsageError(whole.length > 0 ? `${tooLong}, and no other.` : `${name}: it has no lines.`);
  const warnings: string[] = [];
  if (lines.length < whole.length) warnings.push(`${tooLong} would not fit the sink, and will not be sent.`);
  if (lostCharacters(bytes, text))
    warnings.push(`${name}: bytes that are not UTF-8 will be sent as U+FFFD. To keep them, save the file as UTF-8.`);
  const hash = createHash("sha256").update((criStart ? "CRI\n" : "") + lines.join("\n"));
  return {
    id: `sha256-${hash.digest("hex").slice(0, 12)}`,
    lines,
    ...(criStart && { criPrefix: `${criStart}F ` }),
    ...(warnings.length > 0 && { warnings }),
  };
}
