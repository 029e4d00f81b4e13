import {
  FIELDS_AS_ATTRIBUTE,
  RECORD_BODY_SPAN,
  RECORD_FIELDS,
  RECORD_TEXT_BYTES,
  RECORD_TIME_SPAN,
} from "../../events/wasm/assembly/layout.ts";
import { ENTRY_CAP, type Entries } from "../../receiver/entries.ts";
import { ADDED_ATTRIBUTE } from "../../transforms/add-attribute.ts";
import { readRequest } from "./json-request.ts";
import { type Fields, MalformedOtlp, SizeCounter, type Split } from "./request.ts";
import { fields, list, Values } from "./values.ts";

const [TIME, OBSERVED_TIME] = ["timeUnixNano", "observedTimeUnixNano"];
const [QUOTE, ZERO] = [34, 48];
/** Of a time of today. */
const [SECONDS_DIGITS, NANOS_DIGITS] = [10, 9];

/** Makes an entry of each log record in the loaded body, which is OTLP/JSON. */
export function splitJson(entries: Entries, mostParts: number): Split {
  entries.watch(TIME, OBSERVED_TIME);
  entries.codec.setExactRepeats(1);
  const request = readRequest(entries, mostParts);
  const values = new Values();
  const counter = new SizeCounter(entries);
  const records = new Records(entries, values, counter);
  const origins: Fields[] = [];
  const decode = (index: number) => {
    const { body, attributes } = recordAt(entries, index);
    return { body: values.any(body, "body"), attributes: values.attributes(attributes) };
  };
  entries.decodeWith(decode, () => origins);
  // They count again as each is checked, which shows where each group ends.
  entries.total = 0;

  for (const resourceLogs of list(request.resourceLogs, "resourceLogs")) {
    const { resource, scopeLogs, schemaUrl: resourceUrl } = fields(resourceLogs, "each of resourceLogs");
    for (const group of list(scopeLogs, "scopeLogs")) {
      const { scope, logRecords, schemaUrl } = fields(group, "each of scopeLogs");
      for (let left = list(logRecords, "logRecords").length; left > 0; left--) records.addNext();
      const { name, version, attributes } = fields(scope, "scope");
      values.text(name, "name");
      values.text(version, "version");
      origins.push(values.attributes(attributes));
      values.text(schemaUrl, "schemaUrl");
      counter.closeScope(values.takeBytes(), { decode: () => ({ scope, schemaUrl }) });
    }
    origins.push(values.attributes(fields(resource, "resource").attributes));
    values.text(resourceUrl, "schemaUrl");
    counter.closeResource(values.takeBytes(), { decode: () => ({ resource, schemaUrl: resourceUrl }) });
  }
  return counter.split((index) => recordAt(entries, index), false);
}

const recordAt = (entries: Entries, index: number) =>
  fields(JSON.parse(entries.raw(index).toString()), "each of logRecords");

/** Checks and measures the entries in turn. Of those that repeat one another, only the first is parsed. */
class Records {
  readonly #entries: Entries;
  readonly #values: Values;
  readonly #counter: SizeCounter;
  /** Of the last record that was parsed, if its body is an intact event and its times are usual. */
  #model: { otherBytes: number; fields: number } | undefined;

  constructor(entries: Entries, values: Values, counter: SizeCounter) {
    this.#entries = entries;
    this.#values = values;
    this.#counter = counter;
  }

  addNext(): void {
    const entries = this.#entries;
    // A request with more than can be looked at is refused.
    if (entries.total < ENTRY_CAP && !this.#repeat(entries.total)) this.#parse(entries.total);
    entries.total++;
  }

  #repeat(index: number): boolean {
    const entries = this.#entries;
    const timeMs = this.#model && entries.isRepeat(index) ? this.#usualTimeMs(index) : undefined;
    if (!this.#model || timeMs === undefined) return false;
    entries.setTimeMs(index, timeMs);
    entries.setField(index, RECORD_FIELDS, this.#model.fields);
    this.#counter.addRecord(entries.field(index, RECORD_TEXT_BYTES) + this.#model.otherBytes);
    return true;
  }

  #parse(index: number): void {
    const [entries, values] = [this.#entries, this.#values];
    const hasOneEvent = entries.isMatched(index);
    const record = recordAt(entries, index);
    const body = values.any(record.body, "body");
    const bodyBytes = values.takeBytes();
    values.mayHoldMarker = false;
    const attributes = values.attributes(record.attributes);
    const observedMs = readTimeMs(record, OBSERVED_TIME);
    entries.setTimeMs(index, readTimeMs(record, TIME) ?? observedMs ?? Number.NaN);
    const textBytes = typeof body === "string" && !values.mayHoldMarker ? Buffer.byteLength(body) : 0;
    entries.matchText(index, textBytes > 0 ? entries.copyToScratch(body as string, textBytes) : 0, textBytes);
    const added = attributes[ADDED_ATTRIBUTE.name] === ADDED_ATTRIBUTE.value ? FIELDS_AS_ATTRIBUTE : 0;
    entries.setField(index, RECORD_FIELDS, added);
    values.text(record.severityText, "severityText");
    values.text(record.eventName, "eventName");
    const otherBytes = values.takeBytes() + idBytes(record.traceId) + idBytes(record.spanId);
    this.#counter.addRecord(bodyBytes + otherBytes);

    const isEventTheBody =
      hasOneEvent && entries.isMatched(index) && Object.keys(Object(record.body)).join() === "stringValue";
    this.#model = isEventTheBody && this.#usualTimeMs(index) !== undefined ? { otherBytes, fields: added } : undefined;
  }

  /** The record's time, or NaN if it has none; undefined unless each time that it has is of 19 digits. */
  #usualTimeMs(index: number): number | undefined {
    const timeMs = this.#readUsual(index, RECORD_TIME_SPAN);
    const observedMs = this.#readUsual(index, RECORD_BODY_SPAN);
    if (timeMs === undefined || observedMs === undefined) return undefined;
    return Number.isNaN(timeMs) ? observedMs : timeMs;
  }

  #readUsual(index: number, span: number): number | undefined {
    const entries = this.#entries;
    const { bytes } = entries.codec;
    if (entries.field(index, span) === 0) return Number.NaN;
    const quotes = bytes[entries.field(index, span)] === QUOTE ? 1 : 0;
    const start = entries.field(index, span) + quotes;
    if (entries.field(index, span + 1) - quotes !== start + SECONDS_DIGITS + NANOS_DIGITS) return undefined;
    const seconds = readDigits(bytes, start, SECONDS_DIGITS);
    const nanos = readDigits(bytes, start + SECONDS_DIGITS, NANOS_DIGITS);
    if (!(seconds >= 1e9 && seconds < 2 ** 32 && nanos >= 0)) return undefined;
    return quotes ? seconds * 1000 + Math.floor(nanos / 1e6) : msOfDouble(seconds * 1e9 + nanos);
  }
}

/** NaN if any byte is not a digit. */
function readDigits(bytes: Buffer, from: number, count: number): number {
  let value = 0;
  for (let at = from; at < from + count; at++) {
    const digit = (bytes[at] as number) - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** A double is off by up to 128 ns here, which must not move a whole millisecond into the one before. */
const msOfDouble = (nanos: number) => Math.floor(Math.round(nanos / 1000) / 1000);

/** An id has two hex digits for each byte. */
function idBytes(id: unknown): number {
  return typeof id === "string" ? Math.ceil(Buffer.byteLength(id) / 2) : 0;
}

/** Undefined for 0, which stands for no time. */
function readTimeMs(record: Fields, key: string): number | undefined {
  const nanos = record[key] ?? 0;
  if (typeof nanos === "string" && /^\d{1,20}$/.test(nanos)) {
    return Number(nanos.slice(0, -6)) || (Number(nanos) === 0 ? undefined : 0);
  }
  if (typeof nanos !== "number" || !Number.isInteger(nanos) || nanos < 0) {
    throw new MalformedOtlp(`${key} must be a whole number of nanoseconds`);
  }
  return nanos === 0 ? undefined : msOfDouble(nanos);
}
