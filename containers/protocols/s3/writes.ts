// The calls that write data, and so meet faults. Each gives its answer, or undefined if the connection is to be reset.

import type { Exchange } from "../../receiver/observer.ts";
import { type Fault, faultRefusal } from "../../receiver/serving/faults.ts";
import type { Answer } from "../../receiver/serving/reply.ts";
import { storeBatch } from "../../receiver/serving/store-batch.ts";
import { type ObjectFacts, pathOf } from "./buckets.ts";
import { type Call, headersToKeep, readSmallBody } from "./call.ts";
import { readCompletion } from "./completion.ts";
import type { Content, Writer } from "./contents.ts";
import { FAULT_ANSWERS, s3Error } from "./errors.ts";
import { declaredBytes, type Payload, readPayload } from "./payload.ts";
import { LIMITS, MAKES_OBJECT } from "./traits.ts";
import { emptyAnswer, xmlAnswer } from "./xml.ts";

export type WriteCall = (call: Call, exchange: Exchange) => Promise<Answer | undefined>;

const etagOf = ({ md5 }: Payload) => `"${md5.toString("hex")}"`;

async function faultFor({ context, request }: Call, makesObject: boolean): Promise<Fault | undefined> {
  const fault =
    (makesObject && (await context.nextFault(MAKES_OBJECT))) || (await context.nextFault(undefined, { request }));
  if (fault?.kind !== "special") return fault;
  const code = fault.name === "access-denied" ? "AccessDenied" : "InternalError";
  return { kind: "refusal", refusal: s3Error(code, undefined, fault.name, true) };
}

/** Applies the fault and the service time, and then stores. */
function finish(
  { context, request }: Call,
  exchange: Exchange,
  fault: Fault | undefined,
  answer: Answer,
  store: () => void,
) {
  const batchContext = { ...context, faultAnswers: FAULT_ANSWERS, nextFault: () => fault };
  return storeBatch(batchContext, exchange, { request, body: () => [], accept: () => answer, store });
}

async function receive({ request, verifyChunk }: Call, writer: Writer, onWhole?: () => unknown): Promise<Payload> {
  try {
    return await readPayload(request, (data) => writer.write(data), { verifyChunk, isData: true, onWhole });
  } catch (error) {
    writer.cancel();
    throw error;
  }
}

async function receiveObject(call: Call, exchange: Exchange): Promise<Payload & { content: Content }> {
  const writer = call.context.contents.object(declaredBytes(call.request));
  for (const staged of writer.content.staged) exchange.include(staged);
  return { ...(await receive(call, writer, () => writer.end())), content: writer.content };
}

function storeObject(
  call: Call,
  exchange: Exchange,
  facts: Omit<ObjectFacts, "modifiedMs">,
  content: Content,
  requests: number,
) {
  const { buckets, contents } = call.context;
  const path = pathOf(call);
  const [before, { headers }] = [buckets.objects.get(path), call.request];
  if (headers["if-match"] !== undefined && !before) throw s3Error("NoSuchKey");
  if (before && (headers["if-none-match"] === "*" || (headers["if-match"] ?? before.etag) !== before.etag))
    throw s3Error("PreconditionFailed");
  buckets.objects.set(path, { ...facts, modifiedMs: Date.now() });
  contents.kept?.set(path, content.chunks);
  call.context.onStored?.();
  exchange.describe({
    replaces: { key: path, cause: "objectOverwritten" },
    bill: { bytes: facts.bytes, units: requests },
  });
}

export const putObject: WriteCall = async (call, exchange) => {
  const payload = await receiveObject(call, exchange);
  const facts = { etag: etagOf(payload), bytes: payload.bytes, headers: headersToKeep(call) };
  const answer = emptyAnswer({ ETag: facts.etag, ...payload.checksum });
  const store = () => storeObject(call, exchange, facts, payload.content, 1);
  return finish(call, exchange, await faultFor(call, true), answer, store);
};

export const uploadPart: WriteCall = async (call, exchange) => {
  const number = Number(call.query.get("partNumber"));
  if (!Number.isInteger(number) || number < 1 || number > LIMITS.parts) throw s3Error("InvalidArgument");
  const upload = call.context.buckets.upload(call);
  const fault = await faultFor(call, false);
  let payload: Payload;
  // A part that is refused is read apart, only to learn which events it held.
  if (fault && faultRefusal(fault)) payload = await receiveObject(call, exchange);
  else {
    const writer = await upload.writer.part(number, declaredBytes(call.request));
    payload = await receive(call, writer);
    await writer.commit(etagOf(payload));
    upload.parts.set(number, { etag: etagOf(payload), bytes: payload.bytes, modifiedMs: Date.now() });
    upload.requests++;
  }
  return finish(call, exchange, fault, emptyAnswer({ ETag: etagOf(payload), ...payload.checksum }), () => {});
};

export const completeUpload: WriteCall = async (call, exchange) => {
  const upload = call.context.buckets.upload(call, true);
  const { numbers, etag, bytes } = readCompletion(await readSmallBody(call), upload);
  const Location = `http://${call.request.headers.host}${call.request.url?.split("?", 1)[0]}`;
  const answer = xmlAnswer("CompleteMultipartUploadResult", {
    Location,
    Bucket: call.bucket,
    Key: call.key,
    ETag: etag,
  });
  // Sources differ on a second completion. This one spares a client whose first answer was lost.
  if (upload.etag !== undefined && upload.etag !== etag) throw s3Error("NoSuchUpload");
  if (upload.etag) return finish(call, exchange, undefined, answer, () => {});
  const content = await upload.writer.complete(numbers);
  const include = () => content.staged.forEach((staged) => void exchange.include(staged));
  const fault = await faultFor(call, true);
  if (fault && faultRefusal(fault)) include();
  return finish(call, exchange, fault, answer, () => {
    // Another completion may have overtaken this one.
    if (upload.etag) return;
    include();
    storeObject(call, exchange, { etag, bytes, headers: upload.headers }, content, upload.requests + 1);
    upload.etag = etag;
    upload.writer.close(false);
  });
};

export const deleteObject: WriteCall = async (call, exchange) => {
  const { buckets, contents } = call.context;
  const path = pathOf(call);
  await readSmallBody(call);
  return finish(call, exchange, undefined, emptyAnswer({}, 204), () => {
    buckets.objects.delete(path);
    contents.kept?.delete(path);
    exchange.describe({ replaces: { key: path, cause: "objectDeleted" } });
  });
};
