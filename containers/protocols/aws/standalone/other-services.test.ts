import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { failureOf, firehoseAt, KEYS, kinesisAt, s3At } from "../testing/clients.ts";
import { start } from "./start.ts";

const Data = Buffer.from("hello");
const SIGNED = { accessKey: KEYS.accessKeyId, secretKey: KEYS.secretAccessKey };

async function startAlone(context, flags = {}) {
  const {
    urls: [url],
    service,
    close,
  } = await start({ host: "127.0.0.1", port: 0, serviceTime: 0, stream: "app", bucket: "logs", ...flags }, () => {});
  context.onTestFinished(close);
  return { url, ...service };
}

/** One write to each service. */
const writesTo = (url, config) => [
  () => firehoseAt(url, config).putRecord({ DeliveryStreamName: "app", Record: { Data } }),
  () => kinesisAt(url, config).putRecords({ StreamName: "app", Records: [{ Data, PartitionKey: "k" }] }),
  () => s3At(url, config).putObject({ Bucket: "logs", Key: "a b/é+%.log", Body: Data }),
];

test("one port serves Firehose, Kinesis and S3, and keeps what they store until a reset", async (context) => {
  const { url, records, objects, report, reset } = await startAlone(context, SIGNED);
  for (const write of writesTo(url)) await write();
  expect(records()).toEqual([
    { service: "firehose", stream: "app", partitionKey: undefined, data: Data },
    { service: "kinesis", stream: "app", partitionKey: "k", data: Data },
  ]);
  expect(await (await fetch(`${url}/_weir/records`)).json()).toMatchObject([
    { data: "aGVsbG8=" },
    { partitionKey: "k" },
  ]);
  expect(objects()).toEqual([{ bucket: "logs", key: "a b/é+%.log", data: Data }]);
  expect(report()).toMatchObject({ records: 2, objects: 1, requests: 3, violations: {}, refusals: {} });
  reset();
  expect([records(), objects()]).toEqual([[], []]);
});

test("with keys, each refuses a signature that they did not make", async (context) => {
  const { url } = await startAlone(context, SIGNED);
  const writes = writesTo(url, { credentials: { ...KEYS, secretAccessKey: "wrong" } });
  expect(await Promise.all(writes.map((write) => failureOf(write())))).toEqual([
    "400 InvalidSignatureException",
    "400 InvalidSignatureException",
    "403 SignatureDoesNotMatch",
  ]);
});

test("a test suite can make its own streams and buckets, and read an object back", async (context) => {
  const { url, records } = await startAlone(context, { ...SIGNED, stream: undefined, bucket: undefined });
  const [firehose, kinesis, s3] = [firehoseAt(url), kinesisAt(url), s3At(url)];
  await firehose.createDeliveryStream({ DeliveryStreamName: "app" });
  await kinesis.createStream({ StreamName: "app", ShardCount: 1 });
  await s3.createBucket({ Bucket: "logs" });
  for (const write of writesTo(url)) await write();
  expect(records()).toHaveLength(2);

  const object = { Bucket: "logs", Key: "big" };
  const target = {
    ...object,
    UploadId: (await s3.createMultipartUpload({ ...object, ContentType: "text/plain" })).UploadId,
  };
  const first = Buffer.alloc(5 * 2 ** 20, "x");
  const Parts = [];
  for (const body of [first, Data]) {
    const PartNumber = Parts.length + 1;
    const { ETag } = await s3.uploadPart({
      ...target,
      PartNumber,
      Body: Readable.from([body]),
      ContentLength: body.length,
    });
    Parts.push({ PartNumber, ETag });
  }
  await s3.completeMultipartUpload({ ...target, MultipartUpload: { Parts } });
  const { Body, ContentType } = await s3.getObject({ ...object, Range: "bytes=-6" });
  expect([await Body.transformToString(), ContentType]).toEqual(["xhello", "text/plain"]);
});

test("a step that only some services have waits for a request to one of them", async (context) => {
  const { url, faults, records } = await startAlone(context);
  const [, toKinesis, toS3] = writesTo(url);
  faults([{ do: "partial-failure" }, { do: "access-denied" }, { do: "reset" }]);
  await toS3();
  expect((await toKinesis()).FailedRecordCount).toBe(1);
  expect((await toKinesis()).FailedRecordCount).toBe(0);
  expect(await failureOf(toS3())).toBe("403 AccessDenied");
  await expect(toKinesis()).rejects.toThrow();
  expect(records()).toHaveLength(2);
});

test("past the memory cap the oldest object goes, and a larger one is refused", async (context) => {
  const { url, objects } = await startAlone(context, { memoryCap: 2 ** 20 });
  const put = (Key, bytes) => s3At(url).putObject({ Bucket: "logs", Key, Body: Buffer.alloc(bytes) });
  for (const key of ["a", "b", "c"]) await put(key, 400_000);
  expect(await failureOf(put("d", 2 ** 20))).toBe("400 EntityTooLarge");
  expect(objects().map(({ key }) => key)).toEqual(["b", "c"]);
});

test.for([{ stream: "a b" }, { bucket: "Logs" }])("a bad name is a usage error: %o", async (flags, context) => {
  await expect(startAlone(context, flags)).rejects.toThrow(/^--(stream|bucket) is not a name/);
});
