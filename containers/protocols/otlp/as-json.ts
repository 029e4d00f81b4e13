// Writes each log record as one JSON object, with its resource and its scope.

import { LOW_TIME_BYTES, RECORD_END, RECORD_START } from "../../events/wasm/assembly/layout.ts";
import type { Entries } from "../../receiver/entries.ts";
import type { Fields, Group, Head, Split } from "./request.ts";
import { RECORD_FIELD } from "./schema.ts";
import { fields, Values } from "./values.ts";
import { isUsualTime, Wire } from "./wire.ts";

const { TIME, OBSERVED_TIME, BODY } = RECORD_FIELD;

/** A record in protobuf, apart from its body's text. */
interface Frame {
  length: number;
  /** The offsets of the bytes that decide `jsonBytes`, and those bytes. */
  fixed: number[];
  fixedBytes: number[];
  textFrom: number;
  textLength: number;
  jsonBytes: number;
}

const filled = (map: Fields) => (Object.keys(map).length > 0 ? map : undefined);
const hex = (id: unknown) => (Buffer.isBuffer(id) ? id.toString("hex") : typeof id === "string" ? id : "") || undefined;
const count = (value: unknown) => (typeof value === "number" && value !== 0 ? value : undefined);

type OriginName = "resource" | "scope";

// A shipper's next request most often has the same resource, scope and kind of record, so the last of each is kept.
const lastOrigin: { [name in OriginName]?: { encoded: string; json: string } } = {};
let lastFrame: Frame | undefined;

function cachedOriginJson(name: OriginName, head: Head): string {
  const encoded = head.encoded?.();
  if (encoded === undefined) return originJson(name, head);
  if (lastOrigin[name]?.encoded !== encoded) lastOrigin[name] = { encoded, json: originJson(name, head) };
  return lastOrigin[name].json;
}

function originJson(name: OriginName, head: Head): string {
  const { [name]: origin, schemaUrl } = head.decode();
  const given = fields(origin, name);
  const labels = name === "scope" && { name: given.name || undefined, version: given.version || undefined };
  const attributes = filled(new Values().attributes(given.attributes));
  return `"${name}":${JSON.stringify({ ...labels, attributes, schemaUrl: schemaUrl || undefined })},`;
}

/** Its members, and the closing brace. A time is a number, of more digits than a double has. */
function recordJson(record: Fields): string {
  const values = new Values();
  const times = ["timeUnixNano", "observedTimeUnixNano"].map((key) => {
    const given = record[key] ?? 0;
    const nanos = BigInt(typeof given === "number" ? given : String(given));
    return nanos === 0n ? "" : `"${key}":${nanos},`;
  });
  const rest = JSON.stringify({
    severityNumber: count(record.severityNumber),
    severityText: record.severityText || undefined,
    body: values.any(record.body, "body"),
    attributes: filled(values.attributes(record.attributes)),
    flags: count(record.flags),
    traceId: hex(record.traceId),
    spanId: hex(record.spanId),
    eventName: record.eventName || undefined,
  });
  return times.join("") + rest.slice(1);
}

export class RecordsAsJson {
  readonly #entries: Entries;
  readonly #split: Split;
  /** For each entry, what comes before its record's members. */
  readonly #openings: { text: string; bytes: number }[] = [];
  /** The last one of each length. */
  readonly #frames = new Map<number, Frame>();

  constructor(entries: Entries, split: Split) {
    this.#entries = entries;
    this.#split = split;
    if (lastFrame) this.#frames.set(lastFrame.length, lastFrame);
    let next = 0;
    for (const resource of split.resources) {
      const first = cachedOriginJson("resource", resource.head);
      while (this.#openings.length < resource.end) {
        const scope = split.scopes[next++] as Group;
        const text = `{${first}${cachedOriginJson("scope", scope.head)}`;
        const opening = { text, bytes: Buffer.byteLength(text) };
        while (this.#openings.length < scope.end) this.#openings.push(opening);
      }
    }
  }

  text(index: number): string {
    return this.#openings[index]?.text + recordJson(this.#split.record(index));
  }

  /** Sets each entry's stored size to the length of its `text`. */
  measure(): void {
    const entries = this.#entries;
    let aroundEventBytes = 0;
    for (let i = 0; i < entries.count; i++) {
      const openingBytes = this.#openings[i]?.bytes ?? 0;
      const eventBytes = entries.isMatched(i) ? entries.codec.escapedEventBytes(entries.recordAt(i)) : 0;
      if (!entries.isRepeat(i)) aroundEventBytes = this.#recordBytes(i) - eventBytes;
      entries.setStoredBytes(i, openingBytes + aroundEventBytes + eventBytes);
    }
  }

  /** Of records in protobuf that differ only in their event and times, one is decoded, even if others lie between. */
  #recordBytes(index: number): number {
    const entries = this.#entries;
    const [start, end] = [entries.field(index, RECORD_START), entries.field(index, RECORD_END)];
    if (!this.#split.isProtobuf || !entries.isMatched(index))
      return Buffer.byteLength(recordJson(this.#split.record(index)));
    let frame = this.#frames.get(end - start);
    if (!frame || !this.#fits(frame, start)) {
      frame = this.#frameOf(index, start, end);
      this.#frames.set(frame.length, frame);
      lastFrame = frame;
    }
    const textBytes = entries.codec.escapedBytes(start + frame.textFrom, frame.textLength);
    return frame.jsonBytes + textBytes;
  }

  #fits({ fixed, fixedBytes }: Frame, start: number): boolean {
    const { bytes } = this.#entries.codec;
    return fixed.every((offset, at) => bytes[start + offset] === fixedBytes[at]);
  }

  #frameOf(index: number, at: number, end: number): Frame {
    const wire = new Wire(this.#entries.codec.bytes, at);
    const jsonBytes = Buffer.byteLength(recordJson({ ...this.#split.record(index), body: { stringValue: "" } }));
    const frame: Frame = { length: end - at, fixed: [], fixedBytes: [], textFrom: 0, textLength: 0, jsonBytes };
    const fix = (from: number, to: number) => {
      for (let each = from; each < to; each++) {
        frame.fixed.push(each - at);
        frame.fixedBytes.push(wire.bytes[each] as number);
      }
    };
    while (wire.at < end) {
      const start = wire.at;
      const tag = wire.tag(end);
      const field = tag >>> 3;
      if (field === BODY) {
        const textAt = wire.soleString(wire.enter(tag, end));
        Object.assign(frame, { textFrom: textAt - at, textLength: wire.at - textAt });
        fix(start, textAt);
      } else if (field === TIME || field === OBSERVED_TIME) {
        const timeAt = wire.at;
        wire.skip(tag, end);
        fix(start, timeAt);
        fix(isUsualTime(wire.bytes, timeAt) ? timeAt + LOW_TIME_BYTES : timeAt, wire.at);
      } else {
        wire.skip(tag, end);
        fix(start, wire.at);
      }
    }
    return frame;
  }
}
