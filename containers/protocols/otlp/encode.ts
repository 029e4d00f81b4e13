import type { PayloadSpec } from "../../events/payload.ts";
import type { Frame } from "../../events/wasm/codec.ts";
import type { Wrap } from "../../generator/requests.ts";
import { asLine } from "../../generator/source.ts";
import { transformTraits } from "../../transforms/registry.ts";

// An ExportLogsServiceRequest, written around events that stay where they are. Field numbers are opentelemetry-proto's.
const [FIXED64, LENGTH_DELIMITED] = [1, 2];
const SEVERITY_INFO = [2 << 3, 9];

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)];
}

/** The start of a field that holds `start` and then `restBytes` more. */
function opening(field: number, start: Buffer | number[], restBytes = 0): Buffer {
  return Buffer.from([(field << 3) | LENGTH_DELIMITED, ...varint(start.length + restBytes), ...start]);
}

const text = (field: number, value: string) => opening(field, Buffer.from(value));
function attribute(field: number, name: string, value: string, isReversed = false): Buffer {
  const parts = [text(1, name), opening(2, text(1, value))];
  return opening(field, Buffer.concat(isReversed ? parts.reverse() : parts));
}

const EMPTY_IDS = [...text(10, ""), ...text(9, "")];
const RESOURCE = opening(1, attribute(1, "service.name", "weir"));
const LF = 10;

export interface Framing {
  frame: Frame;
  wrap: Wrap;
}

/** The request for these records, under one resource and one scope. */
function request(records: Buffer[]): Buffer[] {
  const bytes = records.reduce((sum, part) => sum + part.length, 0);
  return [opening(1, Buffer.concat([RESOURCE, opening(2, [], bytes)]), bytes), ...records];
}

/** Makes each event the body of a log record with this time. The events of one form have to be of one length. */
export function asLogRecords(timeMs: number, added?: { name: string; value: string }, isReversed = false): Framing {
  const time = Buffer.alloc(8);
  time.writeBigUInt64LE(BigInt(timeMs) * 1_000_000n);
  const attributes = added ? attribute(6, added.name, added.value, isReversed) : [];
  const timeField = [(1 << 3) | FIXED64, ...time];
  const before = isReversed ? [...EMPTY_IDS, ...attributes] : [...timeField, ...SEVERITY_INFO, ...attributes];
  const after = Buffer.from(isReversed ? [...SEVERITY_INFO, ...timeField] : []);
  const frame: Frame = (bytes) => {
    const body = opening(5, opening(1, [], bytes), bytes);
    return [opening(2, [...before, ...body], bytes + after.length), after];
  };
  return { frame, wrap: (records) => request([records]) };
}

/** The same for events of any length, at the cost of a step for each. */
function linesAsLogRecords(timeMs: number): Framing {
  const { frame } = asLogRecords(timeMs);
  const starts: Buffer[] = [];
  const wrap: Wrap = (lines) => {
    const parts: Buffer[] = [];
    for (let at = 0, end = lines.indexOf(LF); end >= 0; at = end + 1, end = lines.indexOf(LF, at)) {
      starts[end - at] ??= frame(end - at)[0] as Buffer;
      parts.push(starts[end - at] as Buffer, lines.subarray(at, end));
    }
    return request(parts);
  };
  return { frame: asLine, wrap };
}

/** For a source: the records carry the time at which the trial began. */
export function framingFor({ sample }: PayloadSpec): Framing {
  return (sample ? linesAsLogRecords : asLogRecords)(Date.now());
}

/** For a calibration driver: the records as they are after the payload's transform. */
export function framingAfter({ transform }: PayloadSpec, isReversed = false): Framing {
  return asLogRecords(Date.now(), transformTraits(transform).adds, isReversed);
}
