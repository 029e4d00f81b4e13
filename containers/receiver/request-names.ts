// Tells apart outputs that share a host name, such as two buckets, by the names in their requests.
import type { IncomingMessage } from "node:http";
import { constants, gunzipSync } from "node:zlib";
import { matchesWildcards } from "../common/wildcards.ts";
import { sinkTraits } from "../protocols/registry.ts";
import type { OutputSpec } from "./control.ts";

/** AWS's SDKs put the names after the events, and no such request is larger. */
const PEEK_BYTES = 16 * 2 ** 20;
/** A name that does not fit outweighs all that do. */
const MISFIT = -1e6;

/** Reads the body, and puts it back. */
function peekAtBody(request: IncomingMessage): Promise<Buffer> {
  const { headers } = request;
  if (!Number(headers["content-length"]) && !headers["transfer-encoding"]) return Promise.resolve(Buffer.alloc(0));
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
      for (let chunk = request.read(); chunk; chunk = request.read()) {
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

/** The request as `SinkTraits.namesAt` searches it. Its sink can still read it. */
export async function peekAt(request: IncomingMessage): Promise<string> {
  const { method, url, headers } = request;
  const body = await peekAtBody(request);
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\n`);
  return `${method} ${headers.host}${url}\n${lines.join("")}\n${headers["content-encoding"] === "gzip" ? inflated(body) : body}`;
}

/** Higher for an output that spells out more of the request's names. */
export function fitOf({ sink, names = [] }: OutputSpec, request: string): number {
  const scores = (sinkTraits(sink).namesAt ?? []).map((pattern, index) => {
    const found = pattern
      .exec(request)
      ?.slice(1)
      .find((group) => group !== undefined)
      ?.replaceAll("\\/", "/");
    if (found === undefined) return 0;
    const wanted = names[index]?.length ? names[index] : ["*"];
    const fitting = wanted.filter((name) => matchesWildcards(name, found));
    return Math.max(MISFIT, ...fitting.map((name) => 1 + name.replaceAll("*", "").length));
  });
  return scores.reduce((sum, score) => sum + score, 0);
}
