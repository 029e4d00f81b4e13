// Tells apart outputs that share a host name, such as two buckets, by the names in their requests.
import type { IncomingMessage } from "node:http";
import { unescape as decoded } from "node:querystring";
import { setImmediate as yieldTurn } from "node:timers/promises";
import { constants, gunzipSync } from "node:zlib";
import { matchesWildcards } from "../common/wildcards.ts";
import { sinkTraits } from "../protocols/registry.ts";
import type { OutputSpec } from "./control.ts";

/** AWS's SDKs put the names after the events, and no such request is larger. */
const PEEK_BYTES = 16 * 2 ** 20;
/** A name that does not fit outweighs all that do. */
const MISFIT = -1e6;
/** The path of a sink's API, and each character of a base path, outweigh the names that fit. */
const PATH_FIT = 1e3;

/** Reads the body, and puts it back. */
async function peekAtBody(request: IncomingMessage): Promise<Buffer> {
  // Reading at the end of an empty body would end the request before its sink has it.
  await yieldTurn();
  if (request.destroyed || (request.complete && request.readableLength === 0)) return Buffer.alloc(0);
  const chunks: Buffer[] = [];
  let bytes = 0;
  return new Promise((resolve) => {
    const finish = () => {
      request.off("readable", read).off("close", finish);
      const body = Buffer.concat(chunks);
      if (!request.destroyed) request.unshift(body);
      resolve(body);
    };
    const read = () => {
      while (request.readableLength > 0) {
        const chunk: Buffer = request.read();
        chunks.push(chunk);
        bytes += chunk.length;
      }
      if (request.complete || bytes >= PEEK_BYTES) finish();
    };
    request.on("readable", read).on("close", finish);
  });
}

function inflated(body: Buffer): Buffer {
  try {
    return gunzipSync(body, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: 4 * PEEK_BYTES });
  } catch {
    return body;
  }
}

/** The request's headers and body as `SinkTraits.namesAt` searches them. Its sink can still read the body. */
export async function peekAt(request: IncomingMessage): Promise<string> {
  const { headers } = request;
  const body = await peekAtBody(request);
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\n`);
  return `${lines.join("")}\n${headers["content-encoding"] === "gzip" ? inflated(body) : body}`;
}

/** The URL less the output's base path. Undefined if it is not under that path. */
export function urlUnder({ basePath }: OutputSpec, url = ""): string | undefined {
  if (!basePath) return url;
  const rest = url.slice(basePath.length);
  return url.startsWith(basePath) && /^([/?]|$)/.test(rest) ? rest.replace(/^\/?/, "/") : undefined;
}

/** Higher for an output that spells out more of the request's path and names. `peeked` is from `peekAt`. */
export function fitOf(spec: OutputSpec, request: IncomingMessage, peeked: string): number {
  const { sink, names = [], basePath = "" } = spec;
  const { namesAt = [], path } = sinkTraits(sink);
  const url = urlUnder(spec, request.url);
  if (url === undefined) return Number.NEGATIVE_INFINITY;
  const text = `${request.method} ${request.headers.host}${url}\n${peeked}`;
  const scores = namesAt.map((pattern, index) => {
    const found = pattern
      .exec(text)
      ?.slice(1)
      .find((group) => group !== undefined)
      ?.replaceAll("\\/", "/");
    if (found === undefined) return 0;
    const wanted = names[index]?.length ? names[index] : ["*"];
    const fitting = wanted.filter((name) => matchesWildcards(name, found) || matchesWildcards(name, decoded(found)));
    return Math.max(MISFIT, ...fitting.map((name) => 1 + name.replaceAll("*", "").length));
  });
  return scores.reduce(
    (sum, score) => sum + score,
    PATH_FIT * (basePath.length + Number(url.split("?", 1)[0] === path)),
  );
}
