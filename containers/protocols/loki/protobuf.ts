import type { Entries } from "../../receiver/entries.ts";
import { addText } from "../../receiver/split-lines.ts";
import { MalformedOtlp } from "../otlp/request.ts";
import { Wire } from "../otlp/wire.ts";
import { unsnappy } from "../records/snappy.ts";
import { type Push, type PushStream, unparsable } from "./push.ts";
import { LIMITS } from "./traits.ts";

const PAIR = /\s*(\w+)\s*=\s*"((?:[^"\\]|\\.)*)"\s*(?:,|$)/gy;

/** From Prometheus's text form, such as `{job="app"}`. */
function parseLabels(text: string): PushStream["labels"] {
  const inner = /^\s*\{(.*)\}\s*$/s.exec(text)?.[1];
  const pairs = [...(inner ?? "").matchAll(PAIR)];
  const isWhole =
    inner !== undefined &&
    pairs
      .map(([all]) => all)
      .join("")
      .trim() === inner.trim();
  return isWhole ? pairs.map(([, name = "", value = ""]) => [name, value.replace(/\\(.)/g, "$1")]) : undefined;
}

function readTime(entries: Entries, push: Push, wire: Wire, end: number): void {
  let [seconds, nanos] = [0, 0];
  while (wire.at < end) {
    const tag = wire.tag(end);
    if (tag >>> 3 === 1) seconds = wire.varint(tag, end);
    else if (tag >>> 3 === 2) nanos = wire.varint(tag, end);
    else wire.skip(tag, end);
  }
  entries.setTimeMs(entries.count, seconds * 1000 + Math.floor(nanos / 1e6));
  push.nanos[entries.count] = nanos % 1e6;
}

function readMetadata(push: Push, index: number, wire: Wire, end: number): void {
  const metadata = push.metadata.get(index) ?? { count: 0, bytes: 0, text: "" };
  push.metadata.set(index, metadata);
  metadata.count++;
  metadata.text += wire.bytes.toString("latin1", wire.at, end);
  while (wire.at < end) {
    const textEnd = wire.enter(wire.tag(end), end);
    metadata.bytes += textEnd - wire.at;
    wire.at = textEnd;
  }
}

function readEntry(entries: Entries, push: Push, wire: Wire, end: number): void {
  const index = entries.count;
  let [line, lineEnd] = [end, end];
  entries.setTimeMs(index, 0);
  while (wire.at < end) {
    const tag = wire.tag(end);
    if (tag >>> 3 === 1) readTime(entries, push, wire, wire.enter(tag, end));
    else if (tag >>> 3 === 2) {
      lineEnd = wire.enter(tag, end);
      line = wire.at;
      wire.at = lineEnd;
    } else if (tag >>> 3 === 3) readMetadata(push, index, wire, wire.enter(tag, end));
    else wire.skip(tag, end);
  }
  push.lineBytes[index] = lineEnd - line;
  addText(entries, line, lineEnd);
}

function readStream(entries: Entries, push: Push, wire: Wire, end: number): void {
  const stream: PushStream = { labels: [], from: entries.count, to: 0 };
  while (wire.at < end) {
    const tag = wire.tag(end);
    if (tag >>> 3 === 1) {
      const textEnd = wire.enter(tag, end);
      stream.labels = parseLabels(wire.bytes.toString("utf8", wire.at, textEnd));
      wire.at = textEnd;
    } else if (tag >>> 3 === 2) readEntry(entries, push, wire, wire.enter(tag, end));
    else wire.skip(tag, end);
  }
  push.streams.push({ ...stream, to: entries.count });
}

function unsnap(body: Buffer): Buffer {
  try {
    return unsnappy(body, LIMITS.bodyBytes);
  } catch (error) {
    throw unparsable(`snappy: ${(error as Error).message}`);
  }
}

/** Makes an entry of each line of the loaded body, which is protobuf in a block of snappy. Throws a Refusal. */
export function splitProtobuf(entries: Entries, push: Push): void {
  const { request } = entries;
  entries.load([unsnap(entries.body)]);
  entries.request = request;
  const { end } = entries;
  const wire = new Wire(entries.codec.bytes, entries.start, Number.POSITIVE_INFINITY);
  try {
    while (wire.at < end) {
      const tag = wire.tag(end);
      if (tag >>> 3 === 1) readStream(entries, push, wire, wire.enter(tag, end));
      else wire.skip(tag, end);
    }
  } catch (error) {
    throw error instanceof MalformedOtlp ? unparsable(error.message) : error;
  }
}
