// Fluentd's Forward protocol, version 1, in its Forward mode: [tag, [[time, record], ...], options].
// The MessagePack is written around lines that stay where they are, as a library would copy and decode each.
import { LINE_KEY } from "./traits.ts";

const LF = 10;
const [FIXMAP, FIXARRAY, FIXSTR, FIXEXT8, STR32, ARRAY32] = [0x80, 0x90, 0xa0, 0xd7, 0xdb, 0xdd];
const EVENT_TIME = 0;

function withLength(type: number, length: number): Buffer {
  const head = Buffer.of(type, 0, 0, 0, 0);
  head.writeUInt32BE(length, 1);
  return head;
}

/** In its short form where it fits, as some servers expect that of a key. */
function text(value: string): Buffer {
  const bytes = Buffer.from(value);
  return Buffer.concat([bytes.length < 32 ? Buffer.of(FIXSTR | bytes.length) : withLength(STR32, bytes.length), bytes]);
}

/** All of an entry that comes before its line's length. */
function entryStart(nowMs: number): Buffer {
  const time = Buffer.alloc(8);
  time.writeUInt32BE(Math.floor(nowMs / 1000));
  time.writeUInt32BE((nowMs % 1000) * 1e6, 4);
  return Buffer.concat([Buffer.of(FIXARRAY | 2, FIXEXT8, EVENT_TIME), time, Buffer.of(FIXMAP | 1), text(LINE_KEY)]);
}

/** The parts of a message with an entry for each line, but for its options. */
export function entriesOf(tag: string, lines: Buffer, nowMs: number): Buffer[] {
  const start = entryStart(nowMs);
  const starts: Buffer[] = [];
  const parts: Buffer[] = [];
  for (let at = 0, end = lines.indexOf(LF); end >= 0; at = end + 1, end = lines.indexOf(LF, at)) {
    starts[end - at] ??= Buffer.concat([start, withLength(STR32, end - at)]);
    parts.push(starts[end - at] as Buffer, lines.subarray(at, end));
  }
  return [Buffer.of(FIXARRAY | 3), text(tag), withLength(ARRAY32, parts.length / 2)].concat(parts);
}

/** The options that ask for an acknowledgement with this id. */
export const askForAck = (id: string) => Buffer.concat([Buffer.of(FIXMAP | 1), text("chunk"), text(id)]);
