import type { IncomingMessage } from "node:http";
import { s3Error } from "./errors.ts";
import { LIMITS } from "./traits.ts";

/** What a request is about. The key is empty for a call on the bucket, and the bucket too for a call on the account. */
export interface Address {
  bucket: string;
  key: string;
  query: URLSearchParams;
}

const BUCKET_HOST = /^(.+?)\.(?:s3[.-].*amazonaws\.com(?:\.cn)?|(?:s3\.)?localhost)$/;

/** The bucket is in the host's name, or else it is the path's first part. */
export function addressOf({ url = "/", headers }: IncomingMessage, isBucket: (name: string) => boolean): Address {
  const host = `${headers.host ?? headers[":authority"]}`.replace(/:\d+$/, "").toLowerCase();
  const [label = "", ...domain] = host.split(".");
  const hosted = BUCKET_HOST.exec(host)?.[1] ?? (domain.length > 0 && isBucket(label) ? label : undefined);
  const [path = ""] = url.split("?", 1);
  let parts: string[];
  try {
    parts = decodeURIComponent(path).split("/").slice(1);
  } catch {
    throw s3Error("InvalidURI");
  }
  const bucket = hosted ?? parts.shift() ?? "";
  const key = parts.join("/");
  if (Buffer.byteLength(key) > LIMITS.keyBytes) throw s3Error("KeyTooLongError");
  return { bucket, key, query: new URLSearchParams(url.slice(path.length)) };
}
