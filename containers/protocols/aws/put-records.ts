// Reads the body of a call that puts records into Firehose or Kinesis. The usual record makes no string or object.

import { createHash } from "node:crypto";
import type { Entries } from "../../receiver/entries.ts";
import { invalidJson, unreadableJson } from "../../receiver/serving/refusal.ts";
import {
  endOfValue,
  OPEN_ARRAY,
  OPEN_OBJECT,
  readArray,
  readBody,
  readObject,
  skipSpace,
} from "../../receiver/split-json.ts";
import { Records } from "../records/records.ts";

const [QUOTE, COMMA, COLON, PADDING, BACKSLASH, CLOSE_OBJECT] = [34, 44, 58, 61, 92, 125];
const [DATA, KEY] = [Buffer.from('"Data"'), Buffer.from('"PartitionKey"')];
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;
/** The longest text that the codec hashes, and the longest of the body's other members. */
const [SHORT_KEY_BYTES, MOST_MEMBER_BYTES] = [55, 65_536];
/** Far more than either service takes. Later records are not looked at. */
const MOST_RECORDS = 100_000;

interface Given {
  Data?: unknown;
  PartitionKey?: unknown;
  ExplicitHashKey?: unknown;
}

export class PutRecords {
  readonly records: Records;
  /** The body's members, but for its records. */
  readonly members: Record<string, unknown> = {};
  /** Of each record's partition key; -1 if it has none. */
  readonly keyBytes: number[] = [];
  hasRecords = false;
  readonly #entries: Entries;
  readonly #bytes: Buffer;
  readonly #keysAt: number[] = [];
  /** The records that were parsed. */
  readonly #parsed = new Map<number, Given>();

  /** `isBatch` is false for PutRecord, whose one record is the member `Record`, or else the body itself. */
  constructor(entries: Entries, isBatch: boolean) {
    this.#entries = entries;
    this.#bytes = entries.codec.bytes;
    this.records = new Records(entries);
    const readMember = (name: string, at: number) => {
      if (isBatch && name === "Records" && this.#bytes[at] === OPEN_ARRAY) {
        this.hasRecords = true;
        return readArray(entries, at, (record) => this.#readUsual(record) || this.#readAny(record));
      }
      const end = endOfValue(entries, at);
      if (end !== 0 && (!isBatch || end - at < MOST_MEMBER_BYTES)) this.members[name] = this.#parse(at, end);
      return end;
    };
    if (!readBody(entries, (at) => readObject(entries, at, readMember))) throw unreadableJson(entries.body);
    if (isBatch) return;
    this.hasRecords = true;
    this.#add(Object(this.members.Record ?? this.members));
  }

  key(index: number): string | undefined {
    const [at = 0, bytes = -1] = [this.#keysAt[index], this.keyBytes[index]];
    if (bytes < 0) return undefined;
    return at === 0 ? `${this.#parsed.get(index)?.PartitionKey}` : this.#bytes.toString("latin1", at, at + bytes);
  }

  keyLength(index: number): number {
    return this.#keysAt[index] === 0 ? [...(this.key(index) ?? "")].length : (this.keyBytes[index] as number);
  }

  /** Where the record lies in the range of hash keys, from 0 up to 1. */
  position(index: number): number {
    const at = this.#keysAt[index] as number;
    const bytes = this.keyBytes[index] as number;
    if (at !== 0 && bytes <= SHORT_KEY_BYTES) return (this.#entries.codec.md5Start(at, bytes) >>> 0) / 2 ** 32;
    const explicit = `${this.#parsed.get(index)?.ExplicitHashKey}`;
    if (/^\d{1,39}$/.test(explicit)) return Math.min(Number(explicit) / 2 ** 128, 1 - 2 ** -32);
    const digest = createHash("md5")
      .update(this.key(index) ?? "")
      .digest();
    return digest.readUInt32BE() / 2 ** 32;
  }

  #parse(start: number, end: number): unknown {
    return JSON.parse(this.#bytes.toString("utf8", start, end));
  }

  /** If this name and a string follow, returns the address of the string's text; else 0. */
  #textAfter(name: Buffer, at: number): number {
    const bytes = this.#bytes;
    for (let i = 0; i < name.length; i++) if (bytes[at + i] !== name[i]) return 0;
    const end = at + name.length;
    if (bytes[end] === COLON && bytes[end + 1] === QUOTE) return end + 2;
    const colon = skipSpace(this.#entries, end);
    const quote = skipSpace(this.#entries, colon + 1);
    return bytes[colon] === COLON && bytes[quote] === QUOTE ? quote + 1 : 0;
  }

  /** Reads a record that has only its data and perhaps a key of plain ASCII, and returns its end; else 0. */
  #readUsual(from: number): number {
    const bytes = this.#bytes;
    if (bytes[from] !== OPEN_OBJECT || this.records.count >= MOST_RECORDS) return 0;
    let at = from;
    let size = -1;
    let keyAt = 0;
    let keyBytes = -1;
    do {
      const name = skipSpace(this.#entries, at + 1);
      const data = this.#textAfter(DATA, name);
      if (data !== 0) {
        at = this.#entries.codec.decodeBase64(data, this.records.end);
        size = ((at - data) * 3) >> 2;
        for (let left = 2; left > 0 && bytes[at] === PADDING; left--) at++;
        if ((at - data) % 4 !== 0) return 0;
      } else {
        keyAt = this.#textAfter(KEY, name);
        if (keyAt === 0) return 0;
        at = keyAt;
        for (let c = bytes[at] as number; c > 31 && c < 128 && c !== QUOTE && c !== BACKSLASH; )
          c = bytes[++at] as number;
        keyBytes = at - keyAt;
      }
      if (bytes[at] !== QUOTE) return 0;
      at = skipSpace(this.#entries, at + 1);
    } while (bytes[at] === COMMA);
    if (bytes[at] !== CLOSE_OBJECT || size < 0) return 0;
    this.records.add(size);
    this.#keysAt.push(keyAt);
    this.keyBytes.push(keyBytes);
    return at + 1;
  }

  #readAny(at: number): number {
    const end = endOfValue(this.#entries, at);
    if (end !== 0 && this.records.count < MOST_RECORDS) this.#add(Object(this.#parse(at, end)));
    return end;
  }

  #add({ Data, PartitionKey, ExplicitHashKey }: Given): void {
    if (typeof Data !== "string" || Data.length % 4 !== 0 || !BASE64.test(Data))
      throw invalidJson(`The Data of record ${this.records.count + 1} is not base64.`);
    this.#parsed.set(this.records.count, { PartitionKey, ExplicitHashKey });
    this.records.copy(Buffer.from(Data, "base64"));
    this.#keysAt.push(0);
    this.keyBytes.push(typeof PartitionKey === "string" ? Buffer.byteLength(PartitionKey) : -1);
  }
}
