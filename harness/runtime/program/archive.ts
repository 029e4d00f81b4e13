import { createHash } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Subject } from "../../catalog/subject-schema.ts";
import { messageOf, RunError } from "../../errors.ts";
import { debug } from "../../log.ts";
import type { Activity } from "../runtime.ts";
import { Unavailable } from "../unavailable.ts";
import { type CacheEntry, cached, checkVersion, type Fetched, isCached } from "./cache.ts";
import { hashFile, hashText } from "./digest.ts";
import { proxiesFromEnvironment } from "./proxies.ts";

/** A maker's release archive, for one version and platform. */
export interface Archive {
  name: string;
  version: string;
  url: string;
  /** The program inside it. */
  path: string;
  /** A pinned hash, or else the URLs at which the maker's checksum file may be. */
  check: { sha256: string } | { checksums: string[] };
}

class NotFound extends Unavailable {}

const MAX_CHECKSUMS_BYTES = 2 ** 20;
const STALL_MS = 30_000;

/** Undefined if the subject names no archive for the platform, or nothing to check this version against. */
export function archiveOf(subject: Subject, version: string, platform: string): Archive | undefined {
  const given = subject.process?.archive;
  const arch = given?.arch[platform];
  if (!given || !arch) return undefined;
  const values: Record<string, string> = { version: checkVersion(subject.name, version), arch };
  const fill = (text: string) => text.replace(/\{\{\s*(version|arch)\s*\}\}/g, (_, name) => values[name] ?? "");
  const sha256 = version === subject.version ? given.sha256[platform] : undefined;
  const check = sha256 ? { sha256 } : given.checksums && { checksums: given.checksums.map(fill) };
  return check ? { name: subject.name, version, url: fill(given.url), path: fill(given.path), check } : undefined;
}

export const fileNameOf = ({ url }: Archive) => basename(new URL(url).pathname);

function entryOf({ name, version, url, path, check }: Archive): CacheEntry {
  const folder = `${name}-${version}-${hashText(url, path, JSON.stringify(check)).slice(0, 12)}`;
  return { title: `${name} ${version}`, folder, fileName: basename(path) };
}

export const isArchiveCached = (archive: Archive) => isCached(entryOf(archive));

export function fetchArchive(archive: Archive, activity: Activity): Promise<Fetched> {
  const { signal } = activity;
  const entry = entryOf(archive);
  return cached(entry, activity, async ({ work, file }) => {
    const { check } = archive;
    const name = fileNameOf(archive);
    const wanted = "sha256" in check ? check.sha256 : await findHash(check.checksums, name, signal);
    const saved = join(work, name);
    activity.note(`Downloading ${entry.title}, once, from ${archive.url}`);
    await download(archive.url, signal, async (body) => {
      const out = createWriteStream(saved);
      const progress = setInterval(
        () => activity.status(`Downloading ${entry.title}: ${Math.round(out.bytesWritten / 1e6)} MB`),
        500,
      );
      await pipeline(body, out).finally(() => clearInterval(progress));
    });
    const hash = createHash(wanted.length === 64 ? "sha256" : "sha512");
    await pipeline(createReadStream(saved), hash, { signal });
    const actual = hash.read().toString("hex");
    if (actual !== wanted) {
      const source = "sha256" in check ? "the pinned" : "the maker's";
      throw new RunError(`${name} has the hash ${actual}, not ${source} ${wanted}, and was discarded. Try again.`);
    }
    await (await import("./unpack.ts")).unpackProgram(saved, [archive.path], file, signal);
    return hashFile(saved, signal);
  });
}

/** Makers rename and split their checksum files, so a release has only some of these. The first to list `name` counts. */
async function findHash(urls: string[], name: string, signal: AbortSignal): Promise<string> {
  const missing: string[] = [];
  let unlisted: string | undefined;
  for (const url of urls) {
    try {
      const hash = await listedHash(url, name, signal);
      if (hash) return hash;
      unlisted ??= url;
    } catch (error) {
      if (!(error instanceof NotFound)) throw error;
      missing.push(error.message);
    }
  }
  if (unlisted) throw new RunError(`${unlisted} gives no SHA-256 or SHA-512 for ${name}, so it was not downloaded.`);
  throw new Unavailable(missing.join("\n"));
}

/** Reads a checksum file: lines with a hash and a file's name in either order, or a hash alone. */
async function listedHash(url: string, name: string, signal: AbortSignal): Promise<string | undefined> {
  let text = "";
  await download(url, signal, async (body) => {
    for await (const chunk of body) {
      text += chunk;
      if (text.length > MAX_CHECKSUMS_BYTES) throw new Error("it is too large for a checksum file");
    }
  });
  const lines = text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/[\s*()/=]+/));
  const matching = lines.filter((words) => words.includes(name) || (lines.length === 1 && words.length === 1));
  const hash = matching.flat().find((word) => /^([0-9a-f]{64}){1,2}$/i.test(word));
  return hash?.toLowerCase();
}

/** Follows redirects, and the proxy variables. */
async function download(url: string, signal: AbortSignal, read: (body: AsyncIterable<Buffer>) => Promise<void>) {
  const { EnvHttpProxyAgent, interceptors, request } = await import("undici");
  const agent = new EnvHttpProxyAgent({ ...proxiesFromEnvironment(), headersTimeout: STALL_MS, bodyTimeout: STALL_MS });
  try {
    const dispatcher = agent.compose(interceptors.redirect({ maxRedirections: 5 }));
    const { statusCode, body } = await request(url, { dispatcher, signal });
    debug(`download of ${url}: HTTP ${statusCode}`);
    body.on("error", () => {});
    if (statusCode === 404) throw new NotFound(`${url} could not be downloaded (HTTP 404).`);
    if (statusCode !== 200) throw new Error(`HTTP ${statusCode}`);
    await read(body);
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof NotFound) throw error;
    throw new Unavailable(
      `${url} could not be downloaded (${messageOf(error) || (error as NodeJS.ErrnoException).code}).`,
    );
  } finally {
    await agent.destroy();
  }
}
