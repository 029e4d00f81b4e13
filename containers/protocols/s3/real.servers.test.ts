import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { realServer } from "../../receiver/testing/real-server.ts";
import { startOutput } from "../../receiver/testing/sink.ts";
import { s3At } from "../aws/testing/clients.ts";

const Bucket = "weir";
const Body = Buffer.from("a line\n");
const PART = Buffer.alloc(5 * 2 ** 20, `${"x".repeat(1023)}\n`);
const WRONG = { MD5: `${"A".repeat(22)}==`, CRC32: "AAAAAA==" };

/** Uploads the bodies as parts 1, 2 and so on. */
async function upload(s3, Key, bodies) {
  const target = { Bucket, Key, UploadId: (await s3.createMultipartUpload({ Bucket, Key })).UploadId };
  const parts = [];
  for (const [index, Body] of bodies.entries()) {
    const PartNumber = index + 1;
    parts.push({ PartNumber, ETag: (await s3.uploadPart({ ...target, PartNumber, Body })).ETag });
  }
  const complete = (Parts = parts) => s3.completeMultipartUpload({ ...target, MultipartUpload: { Parts } });
  return { target, parts, complete };
}

const put = (more) => (s3, Key) => s3.putObject({ Bucket, Key, Body, ...more });
const after = (bodies, finish) => async (s3, Key) => finish(await upload(s3, Key, bodies), s3);
const twice = (first, second) => async (s3, Key) => first(s3, Key).then(() => second(s3, Key));
const head = (s3, Key) => s3.headObject({ Bucket, Key });

const REQUESTS = {
  HeadBucket: (s3) => s3.headBucket({ Bucket }),
  "HeadBucket of none": (s3) => s3.headBucket({ Bucket: "absent" }),
  "HeadObject of none": head,
  PutObject: put(),
  "PutObject, empty": put({ Body: "" }),
  "PutObject to no bucket": put({ Bucket: "absent" }),
  "PutObject with a CRC32C": put({ ChecksumAlgorithm: "CRC32C" }),
  "PutObject with a SHA256": put({ ChecksumAlgorithm: "SHA256" }),
  "PutObject, aws-chunked": (s3, Key) => put({ Body: Readable.from([PART]), ContentLength: PART.length })(s3, Key),
  "a wrong MD5": put({ ContentMD5: WRONG.MD5 }),
  "a malformed MD5": put({ ContentMD5: "short" }),
  "a wrong CRC32": put({ ChecksumCRC32: WRONG.CRC32 }),
  "an overwrite": twice(twice(put(), put({ Body: "other\n" })), head),
  "If-None-Match on an object": twice(put(), put({ IfNoneMatch: "*" })),
  "If-None-Match on none": put({ IfNoneMatch: "*" }),
  "DeleteObject of none": (s3, Key) => s3.deleteObject({ Bucket, Key }),
  "a multipart upload": after([PART, Body], ({ complete }) => complete()),
  "its object": twice(
    after([PART, Body], ({ complete }) => complete()),
    head,
  ),
  "no object before completion": twice(
    after([PART], () => {}),
    head,
  ),
  "a small part that is not the last": after([Body, Body], ({ complete }) => complete()),
  "parts out of order": after([PART, PART], ({ complete, parts }) => complete(parts.toReversed())),
  "a part left out": after([Body, Body], ({ complete, parts }) => complete(parts.slice(1))),
  "a part's wrong ETag": after([Body], ({ complete }) => complete([{ PartNumber: 1, ETag: `"${"0".repeat(32)}"` }])),
  "a part that was never sent": after([PART], ({ complete, parts }) => complete([{ ...parts[0], PartNumber: 2 }])),
  "part 10,001": after([], ({ target }, s3) => s3.uploadPart({ ...target, PartNumber: 10_001, Body })),
  "an abort": after([Body], ({ target }, s3) => s3.abortMultipartUpload(target)),
  "completion after an abort": after([Body], ({ target, complete }, s3) =>
    s3.abortMultipartUpload(target).then(() => complete()),
  ),
  "a second completion": after([Body], ({ complete }) => complete().then(() => complete())),
};

/** The mock's answer and MinIO's, where the mock follows AWS's recorded replies or the public suite s3-tests. */
const DIFFERENCES = {
  "a wrong CRC32": ["400 BadDigest", "400 XAmzContentChecksumMismatch"],
  "a second completion": [expect.stringMatching(/^200/), "404 NoSuchUpload"],
};

const outcomeOf = (call) =>
  call.then(
    ({ $metadata, ETag = "", ContentLength = "" }) => `${$metadata.httpStatusCode} ${ETag} ${ContentLength}`.trim(),
    (error) => `${error.$metadata.httpStatusCode} ${error.name}`,
  );

test.for(Object.entries(REQUESTS))("S3 and MinIO agree on %s", async ([name, send]) => {
  const [mock, real] = [(await startOutput("s3")).url, realServer("S3")].map((url) => s3At(url));
  await real.headBucket({ Bucket }).catch(() => real.createBucket({ Bucket }));
  const outcomes = [await outcomeOf(send(mock, name)), await outcomeOf(send(real, name))];
  expect(outcomes).toEqual(DIFFERENCES[name] ?? [outcomes[1], outcomes[1]]);
});
