import aws4 from "aws4";
import type { Config, Output } from "../config.ts";
import { batchingSink } from "./batching.ts";
import { currentKeys } from "./credentials.ts";
import { httpClient } from "./post.ts";
import { persist } from "./retry.ts";

const APIS = {
  firehose: { target: "Firehose_20150804.PutRecordBatch", name: "DeliveryStreamName", results: "RequestResponses" },
  kinesis: { target: "Kinesis_20131202.PutRecords", name: "StreamName", results: "Records" },
};
const KEY_BYTES = 16;

/** Firehose or Kinesis: a record for each line, and again only those that failed. */
export async function open({ sink }: Config): Promise<Output> {
  const service = sink.kind as keyof typeof APIS;
  const { target, name, results } = APIS[service];
  const { stream, limits } = sink.destination;
  const client = await httpClient(sink);
  let keys = 0;
  return batchingSink(sink, {
    mostItems: limits.requestEvents,
    mostBytes: limits.requestBytes,
    wrap(line) {
      const data = Buffer.from(`${line}\n`);
      const key = service === "kinesis" ? `,"PartitionKey":"${keys++}"` : "";
      const bytes = data.length + KEY_BYTES;
      return bytes > limits.eventBytes ? undefined : [`{"Data":"${data.toString("base64")}"${key}}`, bytes];
    },
    send(batch) {
      let records = batch;
      return persist(async () => {
        const body = `{"${name}":"${stream}","Records":[${records.join(",")}]}`;
        const headers = { "content-type": "application/x-amz-json-1.1", "x-amz-target": target };
        const request = { service, region: process.env.AWS_REGION, host: new URL(sink.url).host, body, headers };
        const { status, answer } = await client(
          "/",
          aws4.sign(request, await currentKeys()).headers as Record<string, string>,
          body,
        );
        if (status !== 200) throw new Error(`status ${status}: ${answer}`);
        const entries: { ErrorCode?: string }[] = answer.includes("ErrorCode") ? JSON.parse(answer)[results] : [];
        records = records.filter((_, index) => entries[index]?.ErrorCode);
        return records.length === 0;
      });
    },
  });
}
