import { once } from "node:events";
import { createServer, request as post } from "node:http";
import { createServer as createTcpServer } from "node:net";
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { outputFor } from "../calibration/driver.ts";
import { FUZZ_RUNS, range, upTo } from "../common/testing/property.ts";
import { RECORD_FORM, UNMATCHED } from "../events/wasm/assembly/layout.ts";
import { Codec } from "../events/wasm/codec.ts";
import { Lane } from "../generator/lane.ts";
import { loadSink } from "../protocols/loaders.ts";
import { SINKS, sinkTraits } from "../protocols/registry.ts";
import { LineStream } from "../protocols/tcp/sink.ts";
import { SECRET_START } from "../transforms/regex-mask.ts";
import { Reader } from "./reader.ts";
import { RANGE, RANGE_LENGTH } from "./report.ts";
import { eventsIn } from "./testing/requests.ts";

const NOW_MS = Date.UTC(2026, 5);
/** Enough for a transform's inputs to change, and for a trace to come. */
const EVENTS = 36;

// gRPC has the reader of OTLP over HTTP.
const INPUTS = SINKS.filter((sink) => sinkTraits(sink).path || sinkTraits(sink).transport === "stream").flatMap(
  (sink) =>
    sinkTraits(sink).calibration.map((input) => ({ ...input, sink, name: `${sink}, ${input.form ?? "plain"}` })),
);

/** The codec still tells where each value ends, and matches no event. */
function withoutFastPath(reader) {
  const { codec } = reader.entries;
  const { walk } = codec;
  Object.assign(codec, { matchLines: () => 0, matchText: () => 0, matchPattern: () => 0 });
  codec.walk = (at, record, withinLine) => {
    const end = walk(at, record, withinLine);
    codec.words[record / 4 + RECORD_FORM] = UNMATCHED;
    codec.forgetPattern();
    return end;
  };
  return reader;
}

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { host: "127.0.0.1", port: server.address().port };
}

const isGzip = (headers) => headers?.["content-encoding"] === "gzip";

/** What the input's driver sends for some events. */
async function recorded(input, payload) {
  let sent = {};
  const server = createServer(async (request, response) => {
    const { "content-length": _, ...headers } = request.headers;
    sent = { path: request.url, headers, body: await buffer(request) };
    response.end();
  });
  const drive = { ...input, payload, target: await listening(server) };
  const source = (await loadSink[input.sink].driver()).driver(drive);
  const output = outputFor(drive);
  const lane = new Lane(1, source, new Codec(output, source.frame), output);
  if (sinkTraits(input.sink).transport === "stream")
    lane.sender.send = async (lines) => (sent = { body: Buffer.from(lines) });
  await lane.send(EVENTS, 0, 1);
  lane.sender.end();
  return { ...sent, body: isGzip(sent.headers) ? gunzipSync(sent.body) : sent.body };
}

/** Returns a function that gives the reader a body, as its sink does, and says what came of it. */
async function receiving({ sink }, reader, { path, headers }) {
  const outcome = (answer) => {
    const { ranges, unstored, unexpected, billedBytes, violations, notes, examples } = reader.takeReport();
    const bytes = ranges
      .filter((_, at) => at % RANGE_LENGTH === RANGE.bytes)
      .reduce((sum, each) => sum + Math.max(0, each), 0);
    return {
      answer,
      events: eventsIn({ ranges }),
      bytes,
      unstored,
      unexpected,
      billedBytes,
      violations,
      notes,
      examples,
    };
  };
  if (!path) return async (body) => outcome(new LineStream(reader).add(Buffer.concat([body, Buffer.from("\n")])));
  const { open } = await loadSink[sink].sink();
  // Anew for each body, as a sink may drop what it has seen before.
  const serve = (socket) => open({ output: { sink }, serviceTimeMs: 0, reader, nextFault() {} }).serve(socket);
  const target = await listening(createTcpServer(serve));
  return async (body) => {
    const request = post({ ...target, method: "POST", path, headers, agent: false }).end(
      isGzip(headers) ? gzipSync(body) : body,
    );
    const [response] = await once(request, "response");
    await buffer(response);
    return outcome(response.statusCode);
  };
}

const place = upTo(2 ** 20);
const byte = fc.oneof(fc.constantFrom(...Buffer.from('"\\{}[],:.-e019 \n\0')), upTo(255));
const splice = (body, at, length, text = "") =>
  Buffer.concat([body.subarray(0, at), Buffer.from(text), body.subarray(at + length)]);
const placesOf = (body, pattern) => Array.from(body.toString("latin1").matchAll(pattern), ({ index }) => index);
/** One of the places that match, moved by so many bytes. */
const near = (body, pattern, choice, by = 0) => {
  const places = placesOf(body, pattern);
  return Math.max(0, (places[choice % places.length] ?? 0) + by);
};
/** The tag of a record's time, and its eight bytes at NOW_MS. */
const PROTOBUF_TIME = new RegExp(`\\t[^]{7}${String.fromCharCode(0x18)}`, "g");
const MARKER = /weir-[\da-f]{8}-/g;

/** Each changes a body. Most of a body is the text of events, so several aim at what lies between them. */
const fault = fc.oneof(
  fc.tuple(place, byte).map(
    ([at, value]) =>
      (body) =>
        splice(body, at % body.length, 1, [value]),
  ),
  ...[0, 1].map((removed) =>
    fc.tuple(place, upTo(120), byte).map(
      ([choice, before, value]) =>
        (body) =>
          splice(body, near(body, MARKER, choice, 8 - before), removed, [value]),
    ),
  ),
  fc.tuple(place, upTo(120)).map(
    ([choice, before]) =>
      (body) =>
        splice(body, near(body, MARKER, choice, -before), 1),
  ),
  // A digit of a time, or of a field.
  fc.tuple(place, upTo(18), upTo(9)).map(
    ([choice, by, digit]) =>
      (body) =>
        splice(body, near(body, /(?<=:\s?"?)\d/g, choice, by), 1, `${digit}`),
  ),
  // A byte of a time in protobuf.
  fc.tuple(place, upTo(7), byte).map(
    ([choice, by, value]) =>
      (body) =>
        splice(body, near(body, PROTOBUF_TIME, choice, 1 + by), 1, [value]),
  ),
  // One event in the place of another, or of what surrounds it.
  fc.tuple(place, place, fc.constantFrom(0, 0, -40)).map(([from, to, by]) => (body) => {
    const start = near(body, MARKER, from);
    return splice(body, near(body, MARKER, to, by), 96, body.subarray(start, start + 96));
  }),
  // A second event, or only its marker, inside a field that a shipper adds.
  fc.tuple(place, place, upTo(20), fc.constantFrom(31, 96)).map(([from, to, by, length]) => (body) => {
    const start = near(body, MARKER, from);
    return splice(body, near(body, /weir-run/g, to, by), 0, body.subarray(start, start + length));
  }),
  // The same change to every event's surroundings: a wrong field, or a secret in place of a time.
  fc
    .constantFrom(
      [/weir(?!-)/g, "weer"],
      [/"message"/g, '"massage"'],
      [/(?<=:)\d{10,13}(?=[,}])/g, `${SECRET_START}55665556`],
      [/"pid"/g, '"pod"'],
    )
    .map(
      ([pattern, text]) =>
        (body) =>
          Buffer.from(body.toString("latin1").replace(pattern, text), "latin1"),
    ),
);

test.for(INPUTS)("the fast path agrees with the slow path, with faults planted in $name", async (input) => {
  vi.useFakeTimers({ toFake: ["Date"], now: NOW_MS });
  onTestFinished(() => void vi.useRealTimers());
  const payload = { seed: 1, eventBytes: 96, transform: input.transform, mix: input.mix, timeMs: Date.UTC(2026, 0) };
  const sent = await recorded(input, payload);
  const fastReader = new Reader(payload, sinkTraits(input.sink));
  const fast = await receiving(input, fastReader, sent);
  const slow = await receiving(input, withoutFastPath(new Reader(payload, sinkTraits(input.sink))), sent);

  const parsed = vi.spyOn(fastReader.entries, "value");
  expect((await fast(sent.body)).events).toEqual(range(0, EVENTS).map((number) => [1, number, true]));
  // One for each of a transform's inputs, at the most.
  expect(parsed.mock.calls.length).toBeLessThanOrEqual(3);
  parsed.mockRestore();

  const agree = fc.asyncProperty(fc.array(fault, { minLength: 1, maxLength: 2 }), async (faults) => {
    const body = faults.reduce((changed, plant) => plant(changed), sent.body);
    expect(await fast(body), body.toString("latin1")).toEqual(await slow(body));
  });
  await fc.assert(agree, { seed: 1, numRuns: Math.ceil(FUZZ_RUNS / 25) });
});
