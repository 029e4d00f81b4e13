import type { Entries } from "../../receiver/entries.ts";

/** A message, from JSON.parse or from protobufjs. */
export type Fields = Record<string, unknown>;

/** The body is not an OTLP logs request. */
export class MalformedOtlp extends Error {}

/**
 * What a request holds, the same in either encoding: a key, a string or bytes count by their length in bytes, a
 * number or a boolean as SCALAR_BYTES, and the framing as nothing. So that nothing is free, a list or a map counts
 * SCALAR_BYTES more than its content, and each element or attribute at least as much.
 */
export interface Sizes {
  /** All records together, each with its resource and scope. */
  recordsBytes: number;
  /** The largest of them. */
  recordBytes: number;
  /** The largest pair of a resource and one of its scopes. */
  originBytes: number;
}

export const SCALAR_BYTES = 8;

/** Decoding makes an object of each message, and an empty one takes only two bytes to send. */
export const MESSAGE_CAP = 2 ** 21;

/** The fields of a ResourceLogs or a ScopeLogs, without those that hold the records. */
export interface Head {
  decode(): Fields;
  /** In protobuf, their bytes as a string. */
  encoded?(): string;
}

/** A ResourceLogs or a ScopeLogs that has records. They end before the entry `end`. */
export interface Group {
  end: number;
  head: Head;
}

/** A request whose records have become entries. It is valid for as long as they are. */
export interface Split {
  isProtobuf: boolean;
  sizes: Sizes;
  resources: Group[];
  scopes: Group[];
  /** All the fields of an entry's record. */
  record(index: number): Fields;
}

/** Gathers a request's sizes and groups. A resource or scope is closed after its records, which it may follow. */
export class SizeCounter {
  readonly #sizes: Sizes = { recordsBytes: 0, recordBytes: 0, originBytes: 0 };
  readonly #resources: Group[] = [];
  readonly #scopes: Group[] = [];
  readonly #entries: Entries;
  #recordInScope = Number.NEGATIVE_INFINITY;
  #recordInResource = Number.NEGATIVE_INFINITY;
  #scopeInResource = 0;

  constructor(entries: Entries) {
    this.#entries = entries;
  }

  addRecord(bytes: number): void {
    this.#sizes.recordsBytes += bytes;
    this.#recordInScope = Math.max(this.#recordInScope, bytes);
  }

  closeScope(bytes: number, head: Head): void {
    this.#close(this.#scopes, bytes, head);
    this.#scopeInResource = Math.max(this.#scopeInResource, bytes);
    this.#recordInResource = Math.max(this.#recordInResource, this.#recordInScope + bytes);
    this.#recordInScope = Number.NEGATIVE_INFINITY;
  }

  closeResource(bytes: number, head: Head): void {
    this.#close(this.#resources, bytes, head);
    this.#sizes.originBytes = Math.max(this.#sizes.originBytes, this.#scopeInResource + bytes);
    this.#sizes.recordBytes = Math.max(this.#sizes.recordBytes, this.#recordInResource + bytes);
    this.#recordInResource = Number.NEGATIVE_INFINITY;
    this.#scopeInResource = 0;
  }

  split(record: Split["record"], isProtobuf: boolean): Split {
    return { isProtobuf, sizes: this.#sizes, resources: this.#resources, scopes: this.#scopes, record };
  }

  #close(groups: Group[], bytes: number, head: Head): void {
    const end = this.#entries.count;
    const records = end - (groups.at(-1)?.end ?? 0);
    this.#sizes.recordsBytes += records * bytes;
    if (records > 0) groups.push({ end, head });
  }
}
