import { randomUUID } from "node:crypto";
import aws4 from "aws4";
import type { Config, Output } from "../config.ts";
import { batchingSink } from "./batching.ts";
import { currentKeys } from "./credentials.ts";
import { httpClient } from "./post.ts";
import { persist } from "./retry.ts";

const PART_BYTES = 5 * 2 ** 20;

/** An object of lines for each batch, under a key that no other has. A large one goes in parts. */
export async function open({ sink }: Config): Promise<Output> {
  const client = await httpClient(sink);

  async function call(method: string, path: string, body: string | Buffer = "") {
    let last = { answer: "", etag: "" };
    await persist(async () => {
      const request = {
        service: "s3",
        region: process.env.AWS_REGION,
        host: new URL(sink.url).host,
        method,
        path,
        body,
      };
      const { status, headers, answer } = await client(
        path,
        aws4.sign(request, await currentKeys()).headers as Record<string, string>,
        body,
        method,
      );
      // A completion may fail with a 200.
      if (status !== 200 || answer.includes("<Error>")) throw new Error(`status ${status}: ${answer}`);
      last = { answer, etag: headers.etag ?? "" };
      return true;
    });
    return last;
  }

  async function uploadInParts(path: string, data: Buffer): Promise<unknown> {
    const upload = `${path}?uploadId=${/<UploadId>(.*)<\/UploadId>/.exec((await call("POST", `${path}?uploads`)).answer)?.[1]}`;
    let parts = "";
    for (let number = 1; (number - 1) * PART_BYTES < data.length; number++) {
      const part = data.subarray((number - 1) * PART_BYTES, number * PART_BYTES);
      const { etag } = await call("PUT", `${upload}&partNumber=${number}`, part);
      parts += `<Part><PartNumber>${number}</PartNumber><ETag>${etag}</ETag></Part>`;
    }
    return call("POST", upload, `<CompleteMultipartUpload>${parts}</CompleteMultipartUpload>`);
  }

  return batchingSink(sink, {
    mostItems: Number.POSITIVE_INFINITY,
    mostBytes: 1.5 * PART_BYTES,
    lingerMs: 800,
    wrap: (line) => [line, line.length + 1],
    send(lines) {
      const [path, data] = [`/${sink.destination.bucket}/${randomUUID()}.log`, Buffer.from(`${lines.join("\n")}\n`)];
      return data.length > PART_BYTES ? uploadInParts(path, data) : call("PUT", path, data);
    },
  });
}
