import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { resetSocket } from "../../common/reset-socket.ts";
import type { Exchange } from "../../receiver/observer.ts";
import { asRefusal } from "../../receiver/serving/refusal.ts";
import { type Answer, reply } from "../../receiver/serving/reply.ts";
import { requireSignature } from "../aws/authorization.ts";
import { addressOf } from "./address.ts";
import { type Call, readSmallBody, type S3Context } from "./call.ts";
import { errorAnswer, errorIn200, newRequestId, s3Error } from "./errors.ts";
import { answerOtherCall, createBucket, isPlain, listBuckets } from "./other-calls.ts";
import { Abandoned, claimedHash } from "./payload.ts";
import { completeUpload, deleteObject, putObject, uploadPart, type WriteCall } from "./writes.ts";

function writeOf(call: Call): WriteCall | undefined {
  const { method, headers } = call.request;
  if (call.key === "" || headers["x-amz-copy-source"] !== undefined) return undefined;
  if (call.query.has("uploadId")) return method === "PUT" ? uploadPart : method === "POST" ? completeUpload : undefined;
  if (!isPlain(call)) return undefined;
  return method === "PUT" ? putObject : method === "DELETE" ? deleteObject : undefined;
}

async function authenticate(context: S3Context, request: IncomingMessage): Promise<Call> {
  requireSignature(request, "s3");
  if (!claimedHash(request))
    throw s3Error("InvalidRequest", "Missing required header for this request: x-amz-content-sha256");
  const verifyChunk = await context.verifyHeaders?.(request, claimedHash(request));
  return { context, request, verifyChunk, ...addressOf(request, (name) => context.buckets.names.has(name)) };
}

async function answerCall(call: Call): Promise<Answer> {
  const { bucket, key, request, context } = call;
  await readSmallBody(call);
  if (bucket === "" && request.method === "GET") return listBuckets(call);
  if (key === "" && request.method === "PUT" && isPlain(call)) return createBucket(call);
  if (!context.buckets.has(bucket)) throw s3Error("NoSuchBucket");
  const answer = answerOtherCall(call);
  if (!answer) throw s3Error("NotImplemented");
  return answer;
}

/** The mock of S3. */
export function createS3(context: S3Context): RequestListener {
  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { socket } = request;
    const send = (answer: Answer) =>
      reply(response, { ...answer, headers: { "x-amz-request-id": newRequestId(), ...answer.headers } });
    let exchange: Exchange | undefined;
    try {
      const call = await authenticate(context, request);
      const write = writeOf(call);
      if (!write) return send(await answerCall(call));
      exchange = context.observer.open(socket);
      if (!context.buckets.has(call.bucket)) throw s3Error("NoSuchBucket");
      const answer = await write(call, exchange);
      if (answer) send(answer);
      else resetSocket(socket);
    } catch (error) {
      if (error instanceof Abandoned) return exchange?.abandoned();
      const refusal = asRefusal(error);
      const isCompletion = request.method === "POST" && refusal.rule === "error-in-200";
      send(isCompletion ? errorIn200(refusal) : errorAnswer(refusal));
      // Clients ask for a key in order to learn that it is free.
      if (!exchange && refusal.type === "NoSuchKey") return;
      (exchange ?? context.observer.open(socket)).refused(refusal);
      context.onRefusal?.(refusal);
    }
  }
  return (request, response) => void serve(request, response).catch(() => response.destroy());
}
