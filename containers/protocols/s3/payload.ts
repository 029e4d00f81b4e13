import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { STALL_MS } from "../../receiver/serving/http-server.ts";
import type { ChunkVerifier } from "../aws/sigv4.ts";
import { CHECKSUMS } from "./checksums.ts";
import { Unchunker } from "./chunked.ts";
import { s3Error } from "./errors.ts";
import { LIMITS } from "./traits.ts";

const CHECKSUM = "x-amz-checksum-";
/** S3 waits 20 s. */
const IDLE_MS = 2 * STALL_MS;

/** The client went away before its body was whole. */
export class Abandoned extends Error {}

/** What was learnt of a body as it passed. */
export interface Payload {
  bytes: number;
  md5: Buffer;
  /** The header that repeats the client's checksum, if it gave one. */
  checksum: Record<string, string>;
}

interface Reading {
  verifyChunk?: ChunkVerifier | undefined;
  isData: boolean;
  /** Called before the checksums are compared, so that a refused body's events are known. */
  onWhole?: (() => unknown) | undefined;
}

export const claimedHash = ({ headers }: IncomingMessage) => `${headers["x-amz-content-sha256"] ?? ""}`;
const isChunked = (request: IncomingMessage) => claimedHash(request).startsWith("STREAMING-");

/** The size that the request gives for its data. Throws a Refusal if it gives none, or too much. */
export function declaredBytes(request: IncomingMessage): number {
  const given = `${request.headers[isChunked(request) ? "x-amz-decoded-content-length" : "content-length"]}`;
  if (!/^\d+$/.test(given)) throw s3Error("MissingContentLength");
  if (Number(given) > LIMITS.writeBytes) throw s3Error("EntityTooLarge");
  return Number(given);
}

function claimedMd5({ headers }: IncomingMessage): Buffer | undefined {
  const given = headers["content-md5"];
  if (given === undefined) return undefined;
  if (/^[A-Za-z0-9+/]{22}==$/.test(`${given}`)) return Buffer.from(`${given}`, "base64");
  throw s3Error("InvalidDigest");
}

function checksumName({ headers }: IncomingMessage): string | undefined {
  const named = [...Object.keys(headers), `${headers["x-amz-trailer"]}`.toLowerCase()];
  const names = Object.keys(CHECKSUMS).filter((name) => named.includes(CHECKSUM + name));
  if (names.length < 2) return names[0];
  throw s3Error(
    "InvalidRequest",
    "Expecting a single x-amz-checksum- header. Multiple checksum Types are not allowed.",
  );
}

async function* piecesOf(request: IncomingMessage): AsyncIterable<Buffer> {
  const pieces = request.iterator({ destroyOnReturn: false });
  for (;;) {
    let idle: NodeJS.Timeout | undefined;
    const next = await new Promise<IteratorResult<Buffer>>((resolve, reject) => {
      idle = setTimeout(() => reject(s3Error("RequestTimeout", undefined, "stalled", true)), IDLE_MS);
      pieces.next().then(resolve, () => reject(new Abandoned()));
    }).finally(() => clearTimeout(idle));
    if (next.done) return;
    let isWanted = false;
    try {
      yield next.value;
      isWanted = true;
    } finally {
      // Lets the rest of a refused body be read and dropped.
      if (!isWanted) await pieces.return?.();
    }
  }
}

/** Passes a body's data to `write` as it arrives, and then checks its length and its checksums. Throws a Refusal. */
export async function readPayload(
  request: IncomingMessage,
  write: (data: Buffer) => unknown,
  { verifyChunk, isData, onWhole }: Reading,
): Promise<Payload> {
  const [expectedBytes, expectedMd5] = [isData ? declaredBytes(request) : undefined, claimedMd5(request)];
  // On a completion, the checksum is that of the whole object.
  const name = isData ? checksumName(request) : undefined;
  const checksum = name === undefined ? undefined : await CHECKSUMS[name]?.();
  const md5 = createHash("md5");
  const sha256 = /^[0-9a-f]{64}$/.test(claimedHash(request)) ? createHash("sha256") : undefined;
  const isSigned = claimedHash(request).includes("HMAC");
  const unchunker = isChunked(request) ? new Unchunker(isSigned ? verifyChunk : undefined) : undefined;
  let bytes = 0;
  const take = (data: Buffer) => {
    bytes += data.length;
    if (bytes > (expectedBytes ?? bytes)) throw s3Error("IncompleteBody");
    for (const hash of [md5, sha256, checksum]) hash?.update(data);
    return write(data);
  };
  for await (const piece of piecesOf(request)) {
    if (unchunker) for await (const data of unchunker.data(piece)) await take(data);
    else await take(piece);
  }
  await unchunker?.end();

  if (bytes !== (expectedBytes ?? bytes)) throw s3Error("IncompleteBody");
  await onWhole?.();
  if (sha256 && sha256.digest("hex") !== claimedHash(request)) throw s3Error("XAmzContentSHA256Mismatch");
  const digest = md5.digest();
  if (expectedMd5 && !expectedMd5.equals(digest)) throw s3Error("BadDigest");
  if (!checksum) return { bytes, md5: digest, checksum: {} };
  const [header, value] = [CHECKSUM + name, checksum.digest().toString("base64")];
  if (value !== (unchunker?.trailers.get(header) ?? request.headers[header]))
    throw s3Error("BadDigest", `The ${name?.toUpperCase()} you specified did not match the calculated checksum.`);
  return { bytes, md5: digest, checksum: { [header]: value } };
}
