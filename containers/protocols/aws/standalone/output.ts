import { resolve } from "node:path";
import { plural } from "../../../common/counts.ts";
import { localUrl } from "./environment.ts";
import type { Flags } from "./flags.ts";
import { memoryCapOf } from "./memory-cap.ts";
import type { MockReport } from "./types.ts";

const LINE_LENGTH = 1000;

/** Clients supply much of the text, so it is kept from controlling the terminal or faking a line. */
export function logLine(text: string): string {
  const cut = text.length > LINE_LENGTH ? `${text.slice(0, LINE_LENGTH)}...` : text;
  const harmless = cut.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
  return `${new Date().toISOString()} ${harmless}`;
}

export function urlOf(scheme: string, host: string, port: number): string {
  return `${scheme}://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

export function formatSize(bytes: number): string {
  return bytes < 2 ** 20 ? `${Math.round(bytes / 2 ** 10)} KiB` : `${Number((bytes / 2 ** 20).toFixed(1))} MiB`;
}

const shellWord = (text: string) => (/^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** `urls` begins with the plain HTTP one. */
export function greeting(flags: Flags, urls: string[]): string {
  const endpoint = localUrl(urls[0] ?? "");
  const secret = flags.secretKey === undefined ? "test" : "YOUR_SECRET_KEY";
  return [
    ...urls.map((url) => `The CloudWatch Logs mock is listening on ${url}`),
    `It serves S3, Firehose and Kinesis there too. It keeps up to ${formatSize(memoryCapOf(flags))} of events, and prints each refusal. Ctrl-C ends it.`,
    "",
    "To point an AWS SDK or the AWS CLI at it:",
    `  export AWS_ENDPOINT_URL=${shellWord(endpoint)} AWS_REGION=us-east-1 AWS_DEFAULT_REGION=us-east-1`,
    `  export AWS_ACCESS_KEY_ID=${shellWord(flags.accessKey ?? "test")} AWS_SECRET_ACCESS_KEY=${secret}`,
    ...(flags.caFile ? [`  export AWS_CA_BUNDLE=${shellWord(resolve(flags.caFile))}  # for HTTPS`] : []),
    "",
  ].join("\n");
}

const byRule = (counts: Record<string, number>) =>
  Object.entries(counts)
    .map(([rule, count]) => `${rule} (${count})`)
    .join(", ");

export function summary({ events, records, objects, requests, billedBytes, violations, refusals }: MockReport): string {
  return [
    `The CloudWatch Logs mock stored ${plural(events, "event")} from ${plural(requests, "write")}: ${plural(billedBytes, "billed byte")}.`,
    ...(records + objects > 0
      ? [
          `Those writes also stored ${plural(records, "record")} in Firehose and Kinesis, and ${plural(objects, "object")} in S3.`,
        ]
      : []),
    byRule(violations) ? `Limits broken: ${byRule(violations)}.` : "No limit was broken.",
    ...(byRule(refusals) ? [`Other refusals: ${byRule(refusals)}.`] : []),
  ].join("\n");
}
