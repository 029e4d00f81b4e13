import type { IncomingMessage } from "node:http";
import type { Fault } from "../../receiver/serving/faults.ts";
import type { MockContext } from "../../receiver/serving/http-sink.ts";
import type { Arriving } from "../../receiver/serving/store-batch.ts";
import type { ChunkVerifier } from "../aws/sigv4.ts";
import type { Address } from "./address.ts";
import type { Buckets } from "./buckets.ts";
import type { Contents } from "./contents.ts";
import { s3Error } from "./errors.ts";
import { readPayload } from "./payload.ts";

/** Enough for a list of 10,000 parts with their checksums. */
const CALL_BODY_BYTES = 4 * 2 ** 20;
const KEPT_HEADERS = /^(content-type|content-encoding|x-amz-meta-.*)$/;

export interface S3Context extends Omit<MockContext, "verifySignature" | "nextFault"> {
  contents: Contents;
  buckets: Buckets;
  /** For a write, or for a request of this kind. */
  nextFault(kind?: string, write?: Arriving): Fault | undefined | Promise<Fault | undefined>;
  onStored?(): void;
  /** Throws a Refusal. */
  verifyHeaders?: ((request: IncomingMessage, bodyHash: string) => Promise<ChunkVerifier>) | undefined;
}

/** A request that has been authenticated. */
export interface Call extends Address {
  context: S3Context;
  request: IncomingMessage;
  verifyChunk: ChunkVerifier | undefined;
}

/** Of a call that sends no data. */
export async function readSmallBody({ request, verifyChunk }: Call): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  const keep = (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes > CALL_BODY_BYTES) throw s3Error("InvalidRequest", "Your request was too big.");
    chunks.push(chunk);
  };
  await readPayload(request, keep, { verifyChunk, isData: false });
  return Buffer.concat(chunks);
}

/** The headers that an object is read back with. A trial keeps none. */
export function headersToKeep({ request, context }: Call): Record<string, string> | undefined {
  if (!context.contents.kept) return undefined;
  const given = Object.entries(request.headers).filter(([name]) => KEPT_HEADERS.test(name));
  const kept = given.map(([name, value]) => [name, `${value}`.replace(/,? *aws-chunked,? */, "")]);
  return Object.fromEntries(kept.filter(([, value]) => value !== ""));
}
