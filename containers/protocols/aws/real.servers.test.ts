import { expect, test } from "vitest";
import { realServer } from "../../receiver/testing/real-server.ts";
import { startOutput } from "../../receiver/testing/sink.ts";
import { firehoseAt, kinesisAt, s3At } from "./testing/clients.ts";

const Data = Buffer.from("a line\n");
const many = (count, record) => Array.from({ length: count }, () => record);
const delivery = { DeliveryStreamName: "weir" };
const stream = { StreamName: "weir" };
const keyed = { Data, PartitionKey: "key" };

const SERVICES = {
  firehose: {
    clientAt: firehoseAt,
    async create(client) {
      await s3At(realServer("MOTO")).createBucket({ Bucket: "weir" });
      const to = { BucketARN: "arn:aws:s3:::weir", RoleARN: "arn:aws:iam::123456789012:role/weir" };
      await client.createDeliveryStream({ ...delivery, ExtendedS3DestinationConfiguration: to });
    },
    calls: [
      ["putRecordBatch", { ...delivery, Records: many(2, { Data }) }],
      ["putRecord", { ...delivery, Record: { Data } }],
      ["putRecordBatch", { DeliveryStreamName: "absent", Records: [{ Data }] }],
      ["describeDeliveryStream", delivery],
      ["describeDeliveryStream", { DeliveryStreamName: "absent" }],
      ["listDeliveryStreams", {}],
    ],
  },
  kinesis: {
    clientAt: kinesisAt,
    create: (client) => client.createStream({ ...stream, ShardCount: 4 }),
    calls: [
      ["putRecords", { ...stream, Records: many(2, keyed) }],
      ["putRecord", { ...stream, ...keyed }],
      ["putRecords", { ...stream, Records: many(501, keyed) }],
      ["putRecords", { ...stream, Records: [{ ...keyed, Data: Buffer.alloc(2 ** 20 + 1) }] }],
      ["putRecords", { StreamName: "absent", Records: [keyed] }],
      ["describeStream", stream],
      ["describeStreamSummary", stream],
      ["describeStreamSummary", { StreamName: "absent" }],
      ["listShards", stream],
      ["listStreams", {}],
    ],
  },
};

/** Members that the mock gives, as AWS's model has them, and moto leaves out. */
const NOT_IN_MOTO = /\.(MaxRecordSizeInKiB|ConsumerCount|StreamMode)\b/;

/** The path and the type of each value. Shards and counts have their values too. */
function shapeOf(value, path = "") {
  if (typeof value === "object" && !(value instanceof Date))
    return Object.entries(value).flatMap(([key, each]) => (key === "$metadata" ? [] : shapeOf(each, `${path}.${key}`)));
  return [`${path} ${/ShardId|HashKey|Count|Status/.test(path) ? value : typeof value}`];
}

const outcomeOf = (call) => call.then(shapeOf, (error) => [`${error.$metadata.httpStatusCode} ${error.name}`]);

test.for(Object.entries(SERVICES))("%s answers in moto's shapes", async ([kind, { clientAt, create, calls }]) => {
  const mock = clientAt((await startOutput(kind)).url);
  // Kinesis's client would speak HTTP/2, which moto does not.
  const real = clientAt(realServer("MOTO"), { requestHandler: s3At(realServer("MOTO")).config.requestHandler });
  await create(real);
  for (const [name, input] of calls) {
    const ours = (await outcomeOf(mock[name](input))).filter((member) => !NOT_IN_MOTO.test(member));
    const theirs = await outcomeOf(real[name](input));
    expect.soft(ours).not.toEqual([]);
    expect
      .soft(
        ours.filter((member) => !theirs.includes(member)),
        `${name}: ${theirs}`,
      )
      .toEqual([]);
  }
});
