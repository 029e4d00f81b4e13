import { createHash } from "node:crypto";
import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { FUZZ_RUNS, forAll, range } from "../../common/testing/property.ts";
import { testEvents } from "../../events/testing/events.ts";
import { Entries } from "../../receiver/entries.ts";
import { flawless, startOutput } from "../../receiver/testing/sink.ts";
import { field } from "../otlp/testing/requests.ts";
import { zstdOf } from "../records/testing/zstd.ts";
import { PutRecords } from "./put-records.ts";
import { failureOf, firehoseAt, kinesisAt } from "./testing/clients.ts";

/** Each gives a function that puts records, and returns each entry's error code. */
const SERVICES = {
  firehose:
    (url) =>
    async (records, DeliveryStreamName = "weir") => {
      const answer = await firehoseAt(url).putRecordBatch({
        DeliveryStreamName,
        Records: records.map((data) => ({ Data: Buffer.from(data) })),
      });
      expect(answer.FailedPutCount).toBe(answer.RequestResponses.filter(({ RecordId }) => !RecordId).length);
      return answer.RequestResponses.map(({ ErrorCode }) => ErrorCode);
    },
  kinesis:
    (url) =>
    async (records, StreamName = "weir") => {
      const Records = records.map((data, index) => ({ Data: Buffer.from(data), PartitionKey: `${index}` }));
      const answer = await kinesisAt(url).putRecords({ StreamName, Records });
      expect(answer.FailedRecordCount).toBe(answer.Records.filter(({ SequenceNumber }) => !SequenceNumber).length);
      return answer.Records.map(({ ErrorCode }) => ErrorCode);
    },
};

function aggregated(records) {
  const message = Buffer.concat([field(1, "key"), ...records.map((data) => field(3, Buffer.of(8, 0), field(3, data)))]);
  return Buffer.concat([Buffer.from("f3899ac2", "hex"), message, createHash("md5").update(message).digest()]);
}

const asOtlp = (events) => field(1, field(2, ...events.map((event) => field(2, field(5, field(1, event))))));
const lines = (events) => `${events.join("\n")}\n`;

describe.each([
  { kind: "firehose", throttled: "ServiceUnavailableException", whole: 500, most: 1_024_000, large: 5 },
  { kind: "kinesis", throttled: "ProvisionedThroughputExceededException", whole: 400, most: 2 ** 20 - 1, large: 11 },
])("$kind, with AWS's SDK,", ({ kind, throttled, whole, most, large }) => {
  async function start(options) {
    const sink = await startOutput(kind, options);
    return { ...sink, put: SERVICES[kind](sink.url) };
  }

  test.for([
    ["a bare line each", (events) => events],
    ["JSON each", (events) => events.map((log) => JSON.stringify({ log }))],
    ["pretty-printed JSON", (events) => events.map((log) => JSON.stringify({ log }, null, 2))],
    ["several lines", (events) => [lines(events.slice(0, 2)), lines(events.slice(2))]],
    ["a JSON array", (events) => [JSON.stringify(events)]],
    ["gzip, zlib and zstd", ([a, b, ...rest]) => [gzipSync(a), deflateSync(b), zstdOf(lines(rest))]],
    ["a KPL aggregate", ([first, second, ...rest]) => [first, aggregated([gzipSync(second), ...rest])]],
    ["OTLP", (events) => [asOtlp(events.slice(0, 3)), gzipSync(asOtlp(events.slice(3)))]],
  ])("verifies records that hold %s", async ([, pack]) => {
    const { put, events, ledger } = await start();
    await put(pack(events(0, 6)));
    expect(ledger(6)).toMatchObject(flawless(6));
  });

  test("counts no event that is changed, run together with another, or in a broken record", async () => {
    const { put, events, ledger } = await start();
    const [a, b, c, d, e] = events(0, 5);
    await put([`${a}x`, b + c, gzipSync(d).subarray(0, -12), aggregated([e]).subarray(0, -1)]);
    expect(ledger(5)).toMatchObject({ delivered: 0 });
  });

  test("refuses some records in a partial failure, and explains no resend of the others", async () => {
    const { put, events, ledger, faults } = await start();
    faults.push({ kind: "partial-failure" });
    const sent = events(0, 4);
    expect(await put([sent[0], gzipSync(sent[1]), sent[2], sent[3]])).toEqual([
      undefined,
      throttled,
      undefined,
      throttled,
    ]);
    expect(ledger(4)).toMatchObject({ delivered: 2, missingByCause: { "partial-failure": 2 } });
    await put(sent);
    expect(ledger(4)).toMatchObject({ delivered: 4, duplicated: 2, explainedDuplicates: 0 });
  });

  test("answers the general faults in its own words, and stores nothing", async () => {
    const { put, events, ledger, faults } = await start();
    const answers = [];
    for (const fault of ["throttle", "error-500", "error-503", "expired-credentials", "disconnect"]) {
      faults.push({ kind: fault });
      answers.push(await failureOf(put(events(0, 2))));
    }
    expect(answers.slice(0, 4)).toEqual([
      `${whole} ${throttled}`,
      "500 InternalFailure",
      "503 ServiceUnavailableException",
      "400 ExpiredTokenException",
    ]);
    expect(ledger(2)).toMatchObject({ delivered: 0, missingByCause: { disconnect: 2 } });
  });

  test("takes a request at each limit, and refuses one past it", async () => {
    const { put, ledger } = await start({ settings: { quotaFactor: 100, shards: 1000 } });
    const sized = (count, bytes) => Array(count).fill("x".repeat(bytes));
    const outcomes = [];
    for (const records of [
      sized(500, 1),
      sized(1, most),
      sized(large - 1, 1e6),
      sized(501, 1),
      sized(1, most + 1),
      sized(large, 1e6),
      [],
    ]) {
      outcomes.push(await failureOf(put(records)));
    }
    expect(outcomes).toEqual([
      ...Array(3).fill("no failure"),
      ...["ValidationException", "ValidationException", "InvalidArgumentException", "ValidationException"].map(
        (name) => `400 ${name}`,
      ),
    ]);
    expect(ledger(0).violations).toEqual({ requestEvents: 1, eventBytes: 1, requestBytes: 1, emptyBatch: 1 });
    expect(await failureOf(put(["x"], "other"))).toBe("400 ResourceNotFoundException");
  });

  test("refuses at once a record that inflates past the limit, as the receiver's own", async () => {
    const { put, ledger } = await start();
    expect(await failureOf(put([gzipSync(Buffer.alloc(17 * 2 ** 20))]))).toMatch(/^400/);
    expect(ledger(0)).toMatchObject({ violations: {}, notes: { beyondReceiver: 1 } });
  });
});

const stopTheClock = (context) => {
  const now = vi.spyOn(process.hrtime, "bigint").mockReturnValue(10n ** 12n);
  context.onTestFinished(() => now.mockRestore());
};

test("Firehose bills each record as a multiple of 5 KiB, and throttles the records past its quota", async (context) => {
  const { url, events, ledger } = await startOutput("firehose");
  const put = SERVICES.firehose(url);
  stopTheClock(context);
  await put([...events(0, 20), lines(events(20, 21))]);
  expect(ledger(41)).toMatchObject({ ...flawless(41), billedBytes: 22 * 5120 });
  const large = Array(4).fill("x".repeat(1e6));
  expect([await put(large), await put(large)].map((codes) => codes.filter(Boolean).length)).toEqual([0, 3]);
});

test("Kinesis gives a record the shard of its key's MD5, bills it in units of 25 KiB, and throttles a shard past its quota", async (context) => {
  const { url, events, ledger } = await startOutput("kinesis");
  const sdk = kinesisAt(url);
  stopTheClock(context);
  const { Shards } = await sdk.listShards({ StreamName: "weir" });
  const keys = ["a", "é", 'quote"', "k".repeat(55), "k".repeat(56), "€".repeat(256)];
  const data = [...events(0, 5), lines(events(5, 100))];
  const { Records } = await sdk.putRecords({
    StreamName: "weir",
    Records: keys.map((PartitionKey, i) => ({ PartitionKey, Data: Buffer.from(data[i]) })),
  });
  const shardOf = (key) =>
    Shards.find(
      ({ HashKeyRange }) =>
        BigInt(`0x${createHash("md5").update(key).digest("hex")}`) <= BigInt(HashKeyRange.EndingHashKey),
    );
  expect(Records.map(({ ShardId }) => ShardId)).toEqual(keys.map((key) => shardOf(key).ShardId));
  expect(ledger(105)).toMatchObject({ ...flawless(105), billedUnits: 7 });

  const hot = range(0, 500).map(() => ({
    Data: Buffer.from("x"),
    PartitionKey: "any",
    ExplicitHashKey: Shards[3].HashKeyRange.StartingHashKey,
  }));
  const failed = [];
  for (const _ of range(0, 3))
    failed.push((await sdk.putRecords({ StreamName: "weir", Records: hot })).FailedRecordCount);
  expect(failed).toEqual([0, Records.filter(({ ShardId }) => ShardId === Shards[3].ShardId).length, 500]);
  expect(
    await failureOf(sdk.putRecord({ StreamName: "weir", Data: Buffer.from("x"), PartitionKey: "k".repeat(257) })),
  ).toBe("400 ValidationException");
});

test("both answer the calls that shippers make at start-up", async () => {
  const [firehose, kinesis] = [
    await startOutput("firehose"),
    await startOutput("kinesis", { settings: { shards: 2, maxRecordBytes: 2 ** 21 } }),
  ];
  expect(await firehoseAt(firehose.url).describeDeliveryStream({ DeliveryStreamName: "weir" })).toMatchObject({
    DeliveryStreamDescription: { DeliveryStreamName: "weir", DeliveryStreamStatus: "ACTIVE" },
  });
  const sdk = kinesisAt(kinesis.url);
  const { StreamDescription } = await sdk.describeStream({ StreamName: "weir" });
  expect(StreamDescription).toMatchObject({ StreamName: "weir", StreamStatus: "ACTIVE", Shards: [{}, {}] });
  expect(await sdk.describeStreamSummary({ StreamARN: StreamDescription.StreamARN })).toMatchObject({
    StreamDescriptionSummary: { OpenShardCount: 2, MaxRecordSizeInKiB: 2048 },
  });
});

describe("the reader of records", () => {
  const entries = new Entries(testEvents().codec);
  const read = (body) => {
    entries.load([Buffer.from(body)]);
    return new PutRecords(entries, true);
  };

  test("gives the bytes and the hash that Node does, however the JSON is spelt", () => {
    const record = fc.record({
      data: fc.uint8Array({ maxLength: 70 }),
      key: fc.string({ minLength: 1, maxLength: 60 }),
      isKeyFirst: fc.boolean(),
    });
    forAll(
      fc.tuple(fc.array(record, { maxLength: 4 }), fc.constantFrom(0, 1), fc.boolean()),
      ([records, indent, escapesSlashes]) => {
        const Records = records.map(({ data, key, isKeyFirst }) => ({
          ...(isKeyFirst && { PartitionKey: key }),
          Data: Buffer.from(data).toString("base64"),
          ...{ PartitionKey: key },
        }));
        const body = JSON.stringify({ Records, StreamName: "s" }, null, indent);
        const put = read(escapesSlashes ? body.replaceAll("/", "\\/") : body);
        expect(range(0, put.records.count).map((i) => [[...put.records.data(i)], put.key(i), put.position(i)])).toEqual(
          records.map(({ data, key }) => [
            [...data],
            key,
            createHash("md5").update(key).digest().readUInt32BE() / 2 ** 32,
          ]),
        );
      },
      FUZZ_RUNS,
    );
  });

  test.each([
    '{"Records":[{"Data":"abc"}]}',
    '{"Records":[{"Data":"ab!d"}]}',
    '{"Records":[{"Data":"a==="}]}',
    '{"Records":[{}]}',
    '{"Records":[{"Data":"abcd"}',
    "[]",
  ])("refuses %s", (body) => expect(() => read(body)).toThrow(/base64|not valid JSON/));
});
