import QuickLRU from "quick-lru";
import { REMEMBERED_KEYS } from "../../receiver/stored-keys.ts";
import type { Address } from "./address.ts";
import type { UploadWriter } from "./contents.ts";
import { s3Error } from "./errors.ts";

export const BUCKET_NAME = /^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$/;
const [MOST_BUCKETS, MOST_UPLOADS, MOST_LISTED] = [10_000, 1000, 1000];

export interface ObjectFacts {
  etag: string;
  bytes: number;
  modifiedMs: number;
  /** Those that the client set, and gets back. */
  headers?: Record<string, string> | undefined;
}

export interface Upload {
  path: string;
  headers: ObjectFacts["headers"];
  parts: Map<number, ObjectFacts>;
  writer: UploadWriter;
  requests: number;
  /** Set once it is complete. */
  etag?: string;
}

export const pathOf = ({ bucket, key }: Address) => `${bucket}/${key}`;

/** The buckets, and what is known of their objects and uploads, but for the data. */
export class Buckets {
  readonly names = new Set<string>();
  /** By path. */
  readonly objects = new QuickLRU<string, ObjectFacts>({ maxSize: REMEMBERED_KEYS });
  /** By id. */
  readonly uploads = new QuickLRU<string, Upload>({
    maxSize: MOST_UPLOADS,
    onEviction: (_id, { writer }) => writer.close(false),
  });

  readonly #hasAnyName: boolean;

  constructor(hasAnyName = false) {
    this.#hasAnyName = hasAnyName;
  }

  has(name: string): boolean {
    return this.#hasAnyName || this.names.has(name);
  }

  create(name: string): void {
    if (!BUCKET_NAME.test(name)) throw s3Error("InvalidBucketName");
    if (this.names.size >= MOST_BUCKETS) throw s3Error("TooManyBuckets");
    this.names.add(name);
  }

  upload(address: Address, mayBeComplete = false): Upload {
    const upload = this.uploads.get(address.query.get("uploadId") ?? "");
    if (upload?.path === pathOf(address) && (mayBeComplete || !upload.etag)) return upload;
    throw s3Error("NoSuchUpload");
  }

  /** The members of the answer to either version of ListObjects. */
  list({ bucket, query }: Address): object {
    const [prefix, delimiter] = [query.get("prefix") ?? "", query.get("delimiter")];
    const after = query.get("continuation-token") ?? query.get("start-after") ?? query.get("marker") ?? "";
    const most = Math.min(MOST_LISTED, Math.max(0, Number(query.get("max-keys") ?? MOST_LISTED) || 0));
    const found = new Map<string, ObjectFacts | undefined>();
    for (const [path, facts] of this.objects) {
      if (!path.startsWith(`${bucket}/${prefix}`)) continue;
      const key = path.slice(bucket.length + 1);
      const cut = delimiter ? key.indexOf(delimiter, prefix.length) : -1;
      if (cut < 0) found.set(key, facts);
      else found.set(key.slice(0, cut) + delimiter, undefined);
    }
    const names = [...found.keys()].filter((name) => name > after).sort();
    const page = names.slice(0, most);
    const next = names.length > most ? page.at(-1) : undefined;
    const isSecondVersion = query.has("list-type");
    return {
      Name: bucket,
      Prefix: prefix,
      Delimiter: delimiter ?? undefined,
      MaxKeys: most,
      IsTruncated: names.length > most,
      ...(isSecondVersion ? { KeyCount: page.length, NextContinuationToken: next } : { NextMarker: next }),
      Contents: page.flatMap((Key) => {
        const facts = found.get(Key);
        return facts ? { Key, ...describe(facts), StorageClass: "STANDARD" } : [];
      }),
      CommonPrefixes: page.filter((name) => !found.get(name)).map((Prefix) => ({ Prefix })),
    };
  }
}

export const describe = ({ modifiedMs, etag, bytes }: ObjectFacts) => ({
  LastModified: new Date(modifiedMs).toISOString(),
  ETag: etag,
  Size: bytes,
});
