import { gzipSync } from "node:zlib";
import protobuf from "protobufjs";
import { compress } from "snappyjs";
import { expect, test, vi } from "vitest";
import { range } from "../../common/testing/property.ts";
import { flawless, startOutput } from "../../receiver/testing/sink.ts";

const JOB = { job: "app" };
const MINUTE_MS = 60_000;
const Push = protobuf
  .parse(`syntax = "proto3";
    message Push { repeated Stream streams = 1; }
    message Stream { string labels = 1; repeated Entry entries = 2; }
    message Entry { Time timestamp = 1; string line = 2; repeated Pair metadata = 3; }
    message Time { int64 seconds = 1; int32 nanos = 2; }
    message Pair { string name = 1; string value = 2; }`)
  .root.lookupType("Push");

/** Each takes streams as [labels, entries], and an entry as [milliseconds, line, metadata]. */
const ENCODINGS = {
  JSON: (streams) => ({
    headers: { "content-type": "application/json" },
    body: JSON.stringify({
      streams: streams.map(([stream, entries]) => ({
        values: entries.map(([ms, ...rest]) => [`${ms}000000`, ...rest]),
        stream,
      })),
    }),
  }),
  protobuf: (streams) => {
    const entryOf = ([ms, line, metadata = {}]) => ({
      timestamp: { seconds: Math.floor(ms / 1000), nanos: (ms % 1000) * 1e6 },
      line,
      metadata: Object.entries(metadata).map(([name, value]) => ({ name, value })),
    });
    const textOf = (labels) =>
      `{${Object.entries(labels)
        .map(([name, value]) => `${name}=${JSON.stringify(value)}`)
        .join(", ")}}`;
    const message = {
      streams: streams.map(([labels, entries]) => ({ labels: textOf(labels), entries: entries.map(entryOf) })),
    };
    return {
      headers: { "content-type": "application/x-protobuf" },
      body: compress(Buffer.from(Push.encode(message).finish())),
    };
  },
};

async function start(encoding, options) {
  const sink = await startOutput("loki", options);
  async function send({ headers, body }, more) {
    const response = await fetch(`${sink.url}/loki/api/v1/push`, {
      method: "POST",
      headers: { ...headers, ...more },
      body,
    });
    return `${response.status} ${await response.text()}`.trim();
  }
  const nowMs = Date.now();
  const at = (lines, offsetMs = 0) => lines.map((line) => [nowMs + offsetMs, line]);
  return { ...sink, send, at, push: (streams, headers) => send(ENCODINGS[encoding](streams), headers) };
}

const each = test.for(Object.keys(ENCODINGS));

each("%s: lines are verified as they are, in JSON and in logfmt, with metadata or gzip", async (encoding) => {
  const { push, send, at, events, ledger } = await start(encoding);
  const wrapped = [
    ...events(0, 2),
    ...events(2, 3).map((log) => JSON.stringify({ log })),
    `level=info msg="${events(5, 1)}" `,
  ];
  expect(
    await push([
      [JOB, at(wrapped)],
      [{ job: "other" }, at(events(6, 1)).map((entry) => [...entry, { trace: "1" }])],
    ]),
  ).toBe("204");
  const { headers, body } = ENCODINGS[encoding]([[JOB, at(events(7, 1))]]);
  await send({ headers, body: gzipSync(body) }, { "content-encoding": "gzip" });
  expect(ledger(8)).toMatchObject(flawless(8));
});

each("%s: a refusal keeps the rest of the push", async (encoding) => {
  const { push, at, event, ledger } = await start(encoding);
  const manyLabels = Object.fromEntries(range(0, 16).map((i) => [`l${i}`, "x"]));
  const bad = [
    [JOB, at([event(0)], -8 * 24 * 60 * MINUTE_MS), /too old/],
    [JOB, at([event(1)], 11 * MINUTE_MS), /too new/],
    [JOB, at([event(2)], -61 * MINUTE_MS), /too far behind.*total ignored: 1 out of 1/s],
    [JOB, at([JSON.stringify([event(3), "x".repeat(2 ** 18)])]), /max entry size/],
    [JOB, at([event(4)]).map((entry) => [...entry, { big: "x".repeat(2 ** 16) }]), /structured metadata/],
    [{}, at([event(5)]), /at least one label/],
    [manyLabels, at([event(6)]), /16 label names/],
    [{ "no-dash": "x" }, at([event(7)]), /parsing labels/],
  ];
  for (const [index, [labels, entries, words]] of bad.entries()) {
    expect(
      await push([
        [JOB, at([event(8 + index)])],
        [labels, entries],
      ]),
    ).toMatch(new RegExp(`^400 .*${words.source}`, "s"));
  }
  expect(ledger(16)).toMatchObject({
    delivered: 8,
    missingByCause: { timeRefused: 3, invalidEntry: 2, invalidLabels: 3 },
  });
});

each("%s: a resend is dropped and counted, unless its time or its stream has changed", async (encoding) => {
  const { push, at, events, ledger, faults } = await start(encoding);
  faults.push({ kind: "partial-failure" });
  const sent = events(0, 4);
  expect(await push([[JOB, at(sent)]])).toMatch(/^429 .*Per stream rate limit exceeded.*2 out of 4/s);
  expect(await push([[JOB, at(sent)]])).toBe("204");
  expect(ledger(4)).toMatchObject({ ...flawless(4), notes: { equalEntry: 2 } });
  await push([
    [JOB, at(sent.slice(0, 1), 1)],
    [{ job: "other" }, at(sent.slice(1, 2))],
  ]);
  expect(ledger(4).duplicated).toBe(2);
});

test("of equal lines, only one is kept for each time", async () => {
  const { push, at, events, ledger } = await start("JSON", { mix: [{ count: 1, equal: true, fill: "same " }] });
  await push([[JOB, [...at(events(0, 3)), ...at(events(3, 1), 1)]]]);
  expect(ledger(4)).toMatchObject({ delivered: 2, missingByCause: { equalEntry: 2 } });
});

test("an event that states its tenant is delivered only under it", async () => {
  const { push, at, events, ledger } = await start("JSON", {
    mix: [
      { count: 1, tenant: "red" },
      { count: 1, tenant: "blue" },
    ],
  });
  await push([[JOB, at(events(0, 4))]], { "x-scope-orgid": "red" });
  expect(ledger(4)).toMatchObject({ delivered: 2, missingByCause: { otherTenant: 2 } });
});

test("a push above the tenant's burst breaks a limit, as no retry can pass", async () => {
  const { push, at, events, ledger } = await start("JSON", { eventBytes: 200_000 });
  expect(await push([[JOB, at(events(0, 32))]])).toMatch(/^429 ingestion rate limit exceeded/);
  expect(ledger(32)).toMatchObject({ missingByCause: { overBurst: 32 }, violations: { overBurst: 1 } });
});

test("nothing is stored of a push that is over the tenant's rate", async (context) => {
  const { push, at, events, ledger } = await start("JSON", { eventBytes: 200_000 });
  const now = vi.spyOn(process.hrtime, "bigint").mockReturnValue(10n ** 12n);
  context.onTestFinished(() => now.mockRestore());
  expect(await push([[JOB, at(events(0, 31))]])).toBe("204");
  expect(await push([[JOB, at(events(31, 1))]])).toMatch(/^429 ingestion rate limit exceeded/);
  expect(await push([[JOB, at(events(32, 1))]], { "x-scope-orgid": "another" })).toBe("204");
  expect(ledger(33)).toMatchObject({ delivered: 32, missingByCause: { overQuota: 1 } });
});

test.for([
  ["application/json", '{"streams":[]}', 422],
  ["application/json", '{"streams":[{"stream":{"a":"b"},"values":[[1,"line"]]}]}', 400],
  ["application/json", '{"streams":[{"stream":{"a":1},"values":[]}]}', 400],
  ["application/x-protobuf", "not snappy", 400],
  ["application/x-protobuf", Buffer.from("ffffffff0f00", "hex"), 400],
  ["application/x-protobuf", compress(Buffer.from("0a7f", "hex")), 400],
])("a push of %s that cannot be read is refused: %s", async ([type, body, status]) => {
  expect(await (await start("JSON")).send({ headers: { "content-type": type }, body })).toMatch(
    new RegExp(`^${status}`),
  );
});
