import { expect, onTestFinished, test, vi } from "vitest";
import { verifyHeaders } from "../aws/sigv4.ts";
import { Unchunker } from "./chunked.ts";

// The worked example of "Signature calculations: transferring payload in multiple chunks", in AWS's reference of S3.
const KEYS = { accessKeyId: "AKIAIOSFODNN7EXAMPLE", secretAccessKey: "wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY" };
const HEADERS = {
  "content-encoding": "aws-chunked",
  "content-length": "66824",
  host: "s3.amazonaws.com",
  "x-amz-content-sha256": "STREAMING-AWS4-HMAC-SHA256-PAYLOAD",
  "x-amz-date": "20130524T000000Z",
  "x-amz-decoded-content-length": "66560",
  "x-amz-storage-class": "REDUCED_REDUNDANCY",
};
const SEED = "4f232c4386841ef735655705268965c44a0e4690baa4adea153f7db9fa80a0a9";
const CHUNKS = [
  [65_536, "ad80c730a21e5b8d04586a2213dd63b9a0e99e0e2307b0ade35a65485a288648"],
  [1024, "0055627c9e194cb4542bae2aa5492e3c1575bbb81b612b7d234b86a503ef5497"],
  [0, "b6c6ea8a5354eaf15b3cb7646744f4275b71ea724fed81ceb9323e279d449df9"],
];
const BODY = CHUNKS.map(
  ([size, signature]) => `${size.toString(16)};chunk-signature=${signature}\r\n${"a".repeat(size)}\r\n`,
).join("");

async function read(body, pieceBytes) {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.UTC(2013, 4, 24) });
  onTestFinished(() => void vi.useRealTimers());
  const authorization = `AWS4-HMAC-SHA256 Credential=${KEYS.accessKeyId}/20130524/us-east-1/s3/aws4_request,SignedHeaders=${Object.keys(HEADERS).join(";")},Signature=${SEED}`;
  const request = {
    method: "PUT",
    url: "/examplebucket/chunkObject.txt",
    headers: { ...HEADERS, authorization },
    rawHeaders: Object.entries(HEADERS).flat(),
  };
  const unchunker = new Unchunker(await verifyHeaders(KEYS, request, HEADERS["x-amz-content-sha256"]));
  let data = "";
  for (let at = 0; at < body.length; at += pieceBytes) {
    for await (const piece of unchunker.data(Buffer.from(body.slice(at, at + pieceBytes)))) data += piece;
  }
  await unchunker.end();
  return data;
}

test.each([7, 1e6])("signed chunks are read and verified, in pieces of %d bytes", async (pieceBytes) => {
  expect(await read(BODY, pieceBytes)).toBe("a".repeat(66_560));
});

test("a chunk that is not the one that was signed is refused", async () => {
  await expect(read(BODY.replace("aaaa", "aaab"), 1e6)).rejects.toThrow("does not match the signature");
});
