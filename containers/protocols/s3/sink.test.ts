import { createHash } from "node:crypto";
import { once } from "node:events";
import { request } from "node:http";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { flawless, startOutput } from "../../receiver/testing/sink.ts";
import { signatureFor } from "../aws/stream-driver.ts";
import { failureOf, s3At } from "../aws/testing/clients.ts";
import { zstdFrame, zstdOf } from "../records/testing/zstd.ts";

const Bucket = "weir";
const PART_BYTES = 5 * 2 ** 20;
const lines = (events) => Buffer.from(`${events.join("\n")}\n`);
/** Compressed in form, and as large as it was. */
const storedGzip = (data) => gzipSync(data, { level: 0 });
const cut = (data, bytes) =>
  Array.from({ length: Math.ceil(data.length / bytes) }, (_, i) => data.subarray(i * bytes, (i + 1) * bytes));

async function start(options) {
  const sink = await startOutput("s3", options);
  const sdk = s3At(sink.url);
  const put = (Key, Body, more) => sdk.putObject({ Bucket, Key, Body, ...more });
  async function upload(Key = "big") {
    const target = { Bucket, Key, UploadId: (await sdk.createMultipartUpload({ Bucket, Key })).UploadId };
    const etags = {};
    return {
      async part(PartNumber, Body) {
        etags[PartNumber] = (await sdk.uploadPart({ ...target, PartNumber, Body })).ETag;
      },
      complete: (numbers = Object.keys(etags).map(Number)) =>
        sdk.completeMultipartUpload({
          ...target,
          MultipartUpload: { Parts: numbers.map((PartNumber) => ({ PartNumber, ETag: etags[PartNumber] })) },
        }),
      abort: () => sdk.abortMultipartUpload(target),
    };
  }
  async function send(path, headers, body) {
    const all = { authorization: signatureFor("s3"), "x-amz-content-sha256": "UNSIGNED-PAYLOAD", ...headers };
    const [response] = await once(
      request(sink.url + path, { method: "PUT", headers: all, agent: false }).end(body),
      "response",
    );
    return `${response.statusCode} ${/<Code>(.*)<\/Code>/.exec(await text(response))?.[1] ?? ""}`.trim();
  }
  return { ...sink, sdk, put, upload, send };
}

describe("PutObject", () => {
  test.for([
    ["lines", lines],
    ["lines with no last line end", (events) => events.join("\n")],
    ["JSON lines in gzip", (events) => gzipSync(lines(events.map((log) => JSON.stringify({ log }))))],
    ["several members of gzip", (events) => Buffer.concat(cut(lines(events), 100_000).map((part) => gzipSync(part)))],
    ["zstd", (events) => zstdOf(lines(events))],
    ["one JSON array", (events) => JSON.stringify(events.map((message) => ({ message })))],
    ["pretty-printed JSON", (events) => events.map((line) => JSON.stringify({ line }, null, 2)).join("\n")],
    [
      "OTLP in JSON",
      (events) =>
        JSON.stringify({
          resourceLogs: [{ scopeLogs: [{ logRecords: events.map((stringValue) => ({ body: { stringValue } })) }] }],
        }),
    ],
  ])("verifies %s", async ([, write]) => {
    const { put, events, ledger } = await start();
    const body = Buffer.from(write(events(0, 3000)));
    expect((await put("a/b c+é", body)).ETag).toBe(`"${createHash("md5").update(body).digest("hex")}"`);
    expect(ledger(3000)).toMatchObject({ ...flawless(3000), billedBytes: body.length, billedUnits: 1 });
  });

  test.for([
    ["gzip", (data) => gzipSync(data).subarray(0, -20)],
    ["zstd", (data) => zstdOf(data).subarray(0, -20)],
    ["an array", (data) => `[${JSON.stringify(`${data}`.split("\n", 1)[0])}`],
  ])("counts no event of an object that is broken %s", async ([, write]) => {
    const { put, events, ledger } = await start();
    await put("key", write(lines(events(0, 1000))));
    expect(ledger(1)).toMatchObject({ delivered: 0, missingByCause: { unreadableObject: 1 } });
  });

  test("counts no event of zstd with a wrong block", async () => {
    const { put, events, ledger } = await start();
    const frame = zstdFrame([lines(events(0, 100)), Buffer.from("x")]);
    await put("key", Buffer.concat([frame.subarray(0, -4), Buffer.alloc(99, 255)]));
    expect(ledger(100)).toMatchObject({ delivered: 0, missing: 100 });
  });

  test.for(["CRC32", "CRC32C", "CRC64NVME", "SHA1", "SHA256"])(
    "checks a %s, in a header and in the trailer of aws-chunked",
    async (ChecksumAlgorithm) => {
      const { put, events, ledger } = await start();
      const body = lines(events(0, 100));
      const inHeader = await put("a", body, { ChecksumAlgorithm });
      await put("a", Readable.from(cut(body, 9000)), { ChecksumAlgorithm, ContentLength: body.length });
      const name = `Checksum${ChecksumAlgorithm}`;
      expect(await failureOf(put("b", lines(events(100, 1)), { [name]: inHeader[name] }))).toBe("400 BadDigest");
      expect(ledger(101)).toMatchObject({ delivered: 100, duplicated: 0, missingByCause: { BadDigest: 1 } });
    },
  );

  const chunked = (length) => ({
    "x-amz-content-sha256": "STREAMING-UNSIGNED-PAYLOAD-TRAILER",
    "x-amz-decoded-content-length": length,
  });
  test.for([
    ["/weir/k", { "content-md5": "1B2M2Y8AsgTpgAmY7PhCfg==" }, "x", "400 BadDigest"],
    ["/weir/k", { "content-md5": "short" }, "x", "400 InvalidDigest"],
    ["/weir/k", { "x-amz-content-sha256": "0".repeat(64) }, "x", "400 XAmzContentSHA256Mismatch"],
    ["/weir/k", { "transfer-encoding": "chunked" }, "x", "411 MissingContentLength"],
    ["/weir/k", chunked(6 * 2 ** 30), "", "400 EntityTooLarge"],
    ["/weir/k", chunked(1), "1\r\nx\r\n0\r\n\r\n", "200"],
    ["/weir/k", chunked(2), "1\r\nx\r\n0\r\n\r\n", "400 IncompleteBody"],
    ["/weir/k", chunked(1), "1\r\nx\r\n", "400 IncompleteBody"],
    ["/weir/k", chunked(2), "1\r\nx\r\n1\r\nx\r\n0\r\n\r\n", "403 InvalidChunkSizeError"],
    [`/weir/${"k".repeat(1025)}`, {}, "x", "400 KeyTooLongError"],
    ["/other/k", {}, "x", "404 NoSuchBucket"],
    ["/k", { host: "weir.s3.us-east-1.amazonaws.com" }, "x", "200"],
    ["/weir/k", { host: "s3.us-east-1.amazonaws.com" }, "x", "200"],
    ["/weir/k", { host: "other.s3.eu-west-1.amazonaws.com" }, "x", "404 NoSuchBucket"],
    ["/weir/k", { authorization: signatureFor("logs") }, "x", "400 AuthorizationHeaderMalformed"],
    ["/weir/%zz", {}, "x", "400 InvalidURI"],
  ])("answers %s with %o", async ([path, headers, body, expected]) => {
    expect(await (await start()).send(path, headers, body)).toBe(expected);
  });

  test("loses the events of an object that is overwritten or deleted, unless another object has them", async () => {
    const { put, sdk, events, ledger } = await start();
    await put("a", lines(events(0, 10)));
    await put("copy", lines(events(0, 2)));
    await put("a", lines(events(10, 10)));
    expect(ledger(20)).toMatchObject({ delivered: 12, missingByCause: { objectOverwritten: 8 } });
    await sdk.deleteObject({ Bucket, Key: "a" });
    expect(ledger(20)).toMatchObject({ delivered: 2, missingByCause: { objectOverwritten: 8, objectDeleted: 10 } });
  });

  test("counts once what a shipper uploads again under the same key, with more appended", async () => {
    const { put, events, ledger } = await start();
    for (const count of [10, 10, 30]) await put("a", lines(events(0, count)));
    expect(ledger(30)).toMatchObject({ ...flawless(30), logBytes: 30 * 256 });
  });

  test("keeps the first object if the second asks for a free key", async () => {
    const { put, events, ledger } = await start();
    await put("a", lines(events(0, 1)), { IfNoneMatch: "*" });
    expect(await failureOf(put("a", lines(events(1, 1)), { IfNoneMatch: "*" }))).toBe("412 PreconditionFailed");
    expect(ledger(2)).toMatchObject({ delivered: 1, missingByCause: { PreconditionFailed: 1 } });
  });

  test("answers the faults in S3's words", async () => {
    const { put, events, ledger, faults } = await start();
    const answers = [];
    for (const fault of [
      ...["throttle", "error-500", "expired-credentials"].map((kind) => ({ kind })),
      { kind: "special", name: "access-denied" },
    ]) {
      faults.push(fault);
      answers.push(await failureOf(put("a", lines(events(0, 1)))));
    }
    expect(answers).toEqual(["503 SlowDown", "500 InternalError", "400 ExpiredToken", "403 AccessDenied"]);
    expect(ledger(1)).toMatchObject({ delivered: 0, missingByCause: { "access-denied": 1 } });
  });

  test.for([
    ["one endless line", gzipSync(Buffer.alloc(40 * 2 ** 20, "x"))],
    ["a terabyte", zstdFrame(Array(600).fill({ repeat: "x", times: 2 ** 17 }))],
  ])("refuses data that inflates to %s, as the receiver's own limit", async ([, body]) => {
    const { send, ledger } = await start();
    expect(await send("/weir/k", {}, body)).toMatch(/^413/);
    expect(ledger(0)).toMatchObject({ violations: {}, notes: { beyondReceiver: 1 } });
  });
});

describe("a multipart upload", () => {
  const SENT = 1100;
  const LARGE = { eventBytes: 10_000 };

  test.for([
    ["lines", (data) => cut(data, PART_BYTES)],
    ["one stream of gzip", (data) => cut(storedGzip(data), PART_BYTES)],
    ["one frame of zstd", (data) => cut(zstdOf(data), PART_BYTES)],
    ["gzip for each part", (data) => cut(data, PART_BYTES).map(storedGzip)],
    ["zstd for each part", (data) => cut(data, PART_BYTES).map(zstdOf)],
  ])(
    "of %s counts once it is complete, with parts out of order, twice, and cut inside an event",
    async ([, toParts]) => {
      const { upload, events, ledger } = await start(LARGE);
      const parts = toParts(lines(events(0, SENT)));
      const { part, complete } = await upload();
      for (const number of [2, 1, 2, 3]) await part(number, parts[number - 1]);
      expect(ledger(500)).toMatchObject({ delivered: 0, missingByCause: { uploadNeverCompleted: 500 } });
      const { ETag } = await complete();
      const digests = Buffer.concat(parts.map((each) => createHash("md5").update(each).digest()));
      expect([ETag, (await complete()).ETag]).toEqual(
        Array(2).fill(`"${createHash("md5").update(digests).digest("hex")}-3"`),
      );
      expect(ledger(SENT)).toMatchObject({ ...flawless(SENT), billedUnits: 6 });
    },
  );

  test("is read as it streams, where a part is too large to hold", async () => {
    const { upload, events, ledger } = await start(LARGE);
    const [first, second] = cut(lines(events(0, 3500)), 17 * 2 ** 20 + 1);
    const { part, complete } = await upload();
    await Promise.all([part(2, second), part(1, first)]);
    await part(2, second);
    await part(3, lines(events(0, 3500)).subarray(first.length + second.length));
    await complete();
    expect(ledger(3500)).toMatchObject({ ...flawless(3500), notes: {} });
  });

  test("has only the last data of each part, and only the parts that are listed", async () => {
    const { upload, events, ledger } = await start(LARGE);
    const { part, complete } = await upload();
    await part(1, lines(events(0, 10)));
    await part(1, lines(events(5, 600)));
    await part(2, lines(events(605, 20)));
    await complete([1]);
    expect(ledger(625)).toMatchObject({ delivered: 600, duplicated: 0, missingByCause: { partLeftOut: 25 } });
  });

  test("loses its events when it is aborted", async () => {
    const { upload, events, ledger } = await start();
    const { part, complete, abort } = await upload();
    await part(1, lines(events(0, 10)));
    await abort();
    expect(await failureOf(complete())).toBe("404 NoSuchUpload");
    expect(ledger(10)).toMatchObject({ delivered: 0, missingByCause: { uploadAborted: 10 } });
  });

  test("is refused for parts that are too small, unknown, or out of order", async () => {
    const { upload } = await start();
    const { part, complete } = await upload();
    for (const number of [1, 2]) await part(number, "x");
    const failures = [];
    for (const numbers of [[1, 2], [3], [2, 1], []]) failures.push(await failureOf(complete(numbers)));
    expect(failures).toEqual(
      ["EntityTooSmall", "InvalidPart", "InvalidPartOrder", "MalformedXML"].map((code) => `400 ${code}`),
    );
    expect(await failureOf(part(10_001, "x"))).toBe("400 InvalidArgument");
  });

  test("may fail with a 200 that holds the error, and can be completed again", async () => {
    const { upload, events, ledger, faults } = await start();
    const { part, complete } = await upload();
    await part(1, lines(events(0, 10)));
    faults.push({ kind: "special", name: "error-in-200", call: "object" });
    expect(await failureOf(complete())).toMatch(/InternalError$/);
    expect(ledger(10)).toMatchObject({ delivered: 0, missingByCause: { "error-in-200": 10 } });
    await complete();
    expect(ledger(10)).toMatchObject(flawless(10));
  });
});

test("the calls that shippers make at start-up are answered, and count as no refusal", async () => {
  const { sdk, put, ledger } = await start();
  await Promise.all([sdk.headBucket({ Bucket }), sdk.createBucket({ Bucket }), sdk.getBucketLocation({ Bucket })]);
  expect(await failureOf(sdk.headObject({ Bucket, Key: "a/1" }))).toBe("404 NotFound");
  for (const key of ["a/1", "a/2", "b<&"]) await put(key, "");
  expect(await sdk.listObjectsV2({ Bucket, Delimiter: "/" })).toMatchObject({
    Contents: [{ Key: "b<&" }],
    CommonPrefixes: [{ Prefix: "a/" }],
  });
  expect(await sdk.listObjects({ Bucket, Prefix: "a", MaxKeys: 1 })).toMatchObject({
    Contents: [{ Key: "a/1" }],
    IsTruncated: true,
  });
  expect(ledger(0).requests.rejected).toBe(0);
});
