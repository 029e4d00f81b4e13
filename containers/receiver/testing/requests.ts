import { range } from "../../common/testing/property.ts";
import { splitNdjson } from "../../protocols/cloudwatch/ndjson.ts";
import { DAMAGED, RANGE, RANGE_LENGTH } from "../report.ts";

/** Hands the reader one NDJSON body, as a sink does, and returns the exchange, which is still open. */
export function readBody(reader, chunks, connection = {}) {
  const exchange = reader.open(connection);
  reader.entries.load(chunks.map((chunk) => Buffer.from(chunk)));
  reader.entries.watch("timestamp", "message");
  const validLines = splitNdjson(reader.entries);
  exchange.read(reader.entries);
  return { exchange, validLines };
}

export const ndjson = (texts) => texts.map((message) => `${JSON.stringify({ message })}\n`);

/** A report's ranges, event by event, as [lane, number, intact]. */
export const byLane = (events) => events.toSorted(([a], [b]) => a - b);

/** Lanes have no order among them. */
export function eventsIn({ ranges }) {
  const events = range(0, ranges.length / RANGE_LENGTH).flatMap((index) => {
    const fields = ranges.slice(index * RANGE_LENGTH, (index + 1) * RANGE_LENGTH);
    return range(fields[RANGE.first], fields[RANGE.count]).map((number) => [
      fields[RANGE.lane],
      number,
      fields[RANGE.bytes] !== DAMAGED,
    ]);
  });
  return byLane(events);
}
