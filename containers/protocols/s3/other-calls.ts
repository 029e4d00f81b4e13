// The calls that write no data.

import { randomBytes } from "node:crypto";
import type { Answer } from "../../receiver/serving/reply.ts";
import { DEFAULT_REGION } from "../aws/partitions.ts";
import { regionOf } from "../aws/request-region.ts";
import { describe, type ObjectFacts, pathOf } from "./buckets.ts";
import { type Call, headersToKeep } from "./call.ts";
import { s3Error } from "./errors.ts";
import { emptyAnswer, xmlAnswer } from "./xml.ts";

/** The parameters that choose no other call, such as that on tags or ACLs. */
const PLAIN_PARAMETER =
  /^(x-id|list-type|prefix|delimiter|marker|max-keys|continuation-token|start-after|encoding-type|fetch-owner|response-.*)$/;

export const isPlain = ({ query }: Call) => [...query.keys()].every((name) => PLAIN_PARAMETER.test(name));

function callOnBucket(call: Call): Answer | undefined {
  const { context, request, query } = call;
  const region = regionOf(request);
  if (request.method === "HEAD") return emptyAnswer({ "x-amz-bucket-region": region });
  if (request.method !== "GET") return undefined;
  if (query.has("location"))
    return xmlAnswer("LocationConstraint", { "#text": region === DEFAULT_REGION ? "" : region });
  return isPlain(call) ? xmlAnswer("ListBucketResult", context.buckets.list(call)) : undefined;
}

function callOnUpload(call: Call): Answer | undefined {
  const { context, request, query, bucket: Bucket, key: Key } = call;
  if (request.method === "POST" && query.has("uploads")) {
    const UploadId = randomBytes(48).toString("base64url");
    const upload = { path: pathOf(call), headers: headersToKeep(call), parts: new Map(), requests: 1 };
    context.buckets.uploads.set(UploadId, { ...upload, writer: context.contents.upload() });
    return xmlAnswer("InitiateMultipartUploadResult", { Bucket, Key, UploadId });
  }
  const [upload, UploadId] = [context.buckets.upload(call), query.get("uploadId") ?? ""];
  if (request.method === "DELETE") {
    context.buckets.uploads.delete(UploadId);
    upload.writer.close(true);
    return emptyAnswer({}, 204);
  }
  const Part = [...upload.parts]
    .sort(([a], [b]) => a - b)
    .map(([PartNumber, part]) => ({ PartNumber, ...describe(part) }));
  return request.method === "GET"
    ? xmlAnswer("ListPartsResult", { Bucket, Key, UploadId, IsTruncated: false, Part })
    : undefined;
}

function factsOf(call: Call): ObjectFacts {
  const facts = call.context.buckets.objects.get(pathOf(call));
  if (!facts) throw s3Error("NoSuchKey");
  return facts;
}

function readObject(call: Call): Answer {
  const { context, request } = call;
  const {
    etag,
    bytes,
    modifiedMs,
    headers: { "content-type": contentType = "binary/octet-stream", ...own } = {},
  } = factsOf(call);
  const headers = { ...own, ETag: etag, "Last-Modified": new Date(modifiedMs).toUTCString() };
  if (request.method === "HEAD") return { ...emptyAnswer({ ...headers, "Content-Length": `${bytes}` }), contentType };
  const body = context.contents.kept?.get(pathOf(call));
  if (!body) throw s3Error("AccessDenied", "A trial keeps no object's data, so none can be read.");
  const [range, from, to] = /^bytes=(\d*)-(\d*)$/.exec(request.headers.range ?? "") ?? [];
  if (!range) return { status: 200, contentType, body, headers };
  const start = from ? Number(from) : Math.max(0, bytes - Number(to));
  const end = from && to ? Math.min(bytes, Number(to) + 1) : bytes;
  if (start >= end) throw s3Error("InvalidRange");
  const partial = { ...headers, "Content-Range": `bytes ${start}-${end - 1}/${bytes}` };
  return { status: 206, contentType, body: body.subarray(start, end), headers: partial };
}

/** A client copies an object onto itself to change its metadata. */
function copyInPlace(call: Call): Answer | undefined {
  const source = decodeURIComponent(`${call.request.headers["x-amz-copy-source"]}`).replace(/^\//, "");
  if (source !== pathOf(call)) return undefined;
  const { Size: _, ...result } = describe(factsOf(call));
  return xmlAnswer("CopyObjectResult", result);
}

export function createBucket({ context: { buckets, contents }, bucket }: Call): Answer {
  if (!contents.kept && !buckets.names.has(bucket)) throw s3Error("AccessDenied", "A trial has only its own bucket.");
  buckets.create(bucket);
  return emptyAnswer({ Location: `/${bucket}` });
}

export function listBuckets({ context }: Call): Answer {
  const Bucket = [...context.buckets.names].sort().map((Name) => ({ Name, CreationDate: new Date(0).toISOString() }));
  return xmlAnswer("ListAllMyBucketsResult", { Buckets: { Bucket } });
}

/** Undefined for a call that the mock does not serve. */
export function answerOtherCall(call: Call): Answer | undefined {
  const { key, query, request } = call;
  if (key === "") return callOnBucket(call);
  if (query.has("uploads") || query.has("uploadId")) return callOnUpload(call);
  if (!isPlain(call)) return undefined;
  if (request.method === "PUT") return copyInPlace(call);
  return request.method === "GET" || request.method === "HEAD" ? readObject(call) : undefined;
}
