import aws4 from "aws4";
import type { Endpoint, SinkConfig } from "../config.ts";
import { currentKeys } from "./credentials.ts";

export interface Wrapped {
  text: string;
  timeMs: number;
}

/** How one endpoint wants its events. */
export interface Format {
  wrap(line: string, timeMs: number): string;
  /** What an event counts against the limit for an event, and for a request. */
  bytes(line: string, wrapped: string): number;
  body(events: Wrapped[], sink: SinkConfig): string;
  headers(body: string, sink: SinkConfig): Promise<Record<string, string>>;
}

const OVERHEAD_BYTES = 26;

const asMessage = (line: string, timeMs: number) => `{"timestamp":${timeMs},"message":${JSON.stringify(line)}}`;
const joined = (events: Wrapped[], separator: string) => events.map(({ text }) => text).join(separator);
/** With room for a separator, and for the brackets of an array that holds only this event. */
const wrappedBytes = (_line: string, wrapped: string) => Buffer.byteLength(wrapped) + 2;
const messageBytes = (line: string) => Buffer.byteLength(line) + OVERHEAD_BYTES;

export const signed =
  (call: string): Format["headers"] =>
  async (body, { url }) => {
    const headers = { "content-type": "application/x-amz-json-1.1", "x-amz-target": `Logs_20140328.${call}` };
    const request = { service: "logs", region: process.env.AWS_REGION, host: new URL(url).host, body, headers };
    return aws4.sign(request, await currentKeys()).headers as Record<string, string>;
  };

const bearer =
  (contentType: string): Format["headers"] =>
  async (_body, { token, group, stream }) => ({
    authorization: `Bearer ${token}`,
    "content-type": contentType,
    "x-aws-log-group": group,
    "x-aws-log-stream": stream,
  });

export const FORMATS: Record<Endpoint, Format> = {
  ndjson: {
    wrap: asMessage,
    bytes: wrappedBytes,
    body: (events) => joined(events, "\n"),
    headers: bearer("application/x-ndjson"),
  },
  json: {
    wrap: asMessage,
    bytes: wrappedBytes,
    body: (events) => `[${joined(events, ",")}]`,
    headers: bearer("application/json"),
  },
  hlc: {
    wrap: (line, timeMs) => `{"time":${timeMs / 1000},"event":${JSON.stringify(line)}}`,
    bytes: wrappedBytes,
    body: (events) => joined(events, ""),
    headers: bearer("application/json"),
  },
  put: {
    wrap: asMessage,
    bytes: messageBytes,
    body: (events, { group, stream }) => {
      const inOrder = events.toSorted((a, b) => a.timeMs - b.timeMs);
      const names = JSON.stringify({ logGroupName: group, logStreamName: stream });
      return `${names.slice(0, -1)},"logEvents":[${joined(inOrder, ",")}]}`;
    },
    headers: signed("PutLogEvents"),
  },
  otlp: {
    wrap: (line, timeMs) => `"timeUnixNano":"${timeMs}000000","body":{"stringValue":${JSON.stringify(line)}}`,
    bytes: messageBytes,
    body: (events, { attribute }) => {
      const attributes = attribute ? [{ key: attribute.name, value: { stringValue: attribute.value } }] : [];
      const end = `,"attributes":${JSON.stringify(attributes)}}`;
      return `{"resourceLogs":[{"scopeLogs":[{"logRecords":[{${joined(events, `${end},{`)}${end}]}]}]}`;
    },
    headers: bearer("application/json"),
  },
};
