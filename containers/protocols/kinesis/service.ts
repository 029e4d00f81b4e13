import { nowMs } from "../../common/clock.ts";
import { OVER_QUOTA, type RecordRefusal } from "../../receiver/record-refusal.ts";
import { partialFailure } from "../../receiver/serving/faults.ts";
import { overLimit, Refusal } from "../../receiver/serving/refusal.ts";
import { type Violation, validationError } from "../aws/json-api.ts";
import { ACCOUNT_ID } from "../aws/partitions.ts";
import type { PutRecords } from "../aws/put-records.ts";
import { DIGITS, RecordResults, resultOf } from "../aws/record-results.ts";
import { countViolations, type Input, type StreamService, Streams } from "../aws/streams.ts";
import { SEQUENCE_START, Stream, type StreamSettings, shardId } from "./stream.ts";
import { destination, LIMITS, MOST_KEY_LENGTH, UNIT_BYTES } from "./traits.ts";

const THROTTLED = "ProvisionedThroughputExceededException";
const PAGE_SHARDS = { describe: 100, list: 1000 };

const ANY_SHARD = `shardId-${DIGITS}`;
const STORED = resultOf(`{"SequenceNumber":"${SEQUENCE_START}${DIGITS}","ShardId":"${ANY_SHARD}"}`);
const rateExceeded = (shard: string, stream: string) =>
  `Rate exceeded for shard ${shard} in stream ${stream} under account ${ACCOUNT_ID}.`;
const nameIn = ({ StreamName, StreamARN }: Input) => `${StreamName ?? `${StreamARN}`.split("/").at(-1)}`;

const fault = (index: number, rule: string, member: string, must: string): Violation => ({
  rule,
  member: `records.${index + 1}.member.${member}`,
  must,
});

function violationOf(put: PutRecords, index: number, maxRecordBytes: number): Violation | undefined {
  const keyBytes = put.keyBytes[index] as number;
  const size = put.records.sizes[index] as number;
  if (keyBytes < 0) return fault(index, "partitionKey", "partitionKey", "not be null");
  if (keyBytes === 0) return fault(index, "partitionKey", "partitionKey", "have length greater than or equal to 1");
  if (keyBytes > MOST_KEY_LENGTH && put.keyLength(index) > MOST_KEY_LENGTH)
    return fault(index, "partitionKey", "partitionKey", `have length less than or equal to ${MOST_KEY_LENGTH}`);
  if (size + keyBytes <= maxRecordBytes) return undefined;
  return fault(
    index,
    "eventBytes",
    "data",
    `have length less than or equal to ${maxRecordBytes}, with its partition key`,
  );
}

function checkLimits(put: PutRecords, { maxRecordBytes }: StreamSettings): void {
  const violations = countViolations(put, LIMITS.requestEvents);
  let bytes = 0;
  for (let i = 0; i < put.records.count && violations.length === 0; i++) {
    const violation = violationOf(put, i, maxRecordBytes);
    if (violation) violations.push(violation);
    bytes += (put.records.sizes[i] as number) + (put.keyBytes[i] as number);
  }
  if (violations.length > 0) throw validationError(violations, "ValidationException");
  if (bytes > LIMITS.requestBytes)
    throw overLimit("requestBytes", "Records size exceeds 10 MB limit", "InvalidArgumentException");
}

function inRange(given: unknown, least: number, most: number, name: string): number {
  if (Number.isInteger(given) && Number(given) >= least && Number(given) <= most) return Number(given);
  throw new Refusal(400, "fieldConstraint", `${name} must be from ${least} to ${most}.`, {
    type: "ValidationException",
  });
}

/** The mock of Kinesis Data Streams, with these streams from the start. */
export function kinesis(names: string[], settings: StreamSettings, hasAnyName = false): StreamService {
  const streams = new Streams<Stream>("Stream", hasAnyName ? () => new Stream(settings) : undefined);
  for (const name of names) streams.create(name, new Stream(settings));
  let lastNumber = 0;
  const summaryOf = (name: string, arnOf: (resource: string) => string) => ({
    StreamName: name,
    StreamARN: arnOf(`stream/${name}`),
    StreamStatus: "ACTIVE",
    StreamModeDetails: { StreamMode: "PROVISIONED" },
    StreamCreationTimestamp: streams.find(name).createdAtMs / 1000,
    RetentionPeriodHours: 24,
    EnhancedMonitoring: [{ ShardLevelMetrics: [] }],
    EncryptionType: "NONE",
  });

  return {
    name: "kinesis",
    targetPrefix: "Kinesis_20131202.",
    batchCall: "PutRecords",
    faultAnswers: { throttle: { status: 400, type: THROTTLED, message: rateExceeded(shardId(0), names[0] ?? "weir") } },
    calls: {
      CreateStream({ StreamName, ShardCount = destination.parameters.shards.default, MaxRecordSizeInKiB = 1024 }) {
        const maxRecordBytes = 1024 * inRange(MaxRecordSizeInKiB, 1024, 10_240, "MaxRecordSizeInKiB");
        const shards = inRange(ShardCount, 1, 100_000, "ShardCount");
        streams.create(StreamName, new Stream({ ...settings, shards, maxRecordBytes }));
        return undefined;
      },
      DeleteStream(input) {
        streams.find(nameIn(input));
        streams.delete(nameIn(input));
        return undefined;
      },
      ListStreams: () => ({ StreamNames: [...streams.keys()].sort(), HasMoreStreams: false }),
      DescribeStream(input, arnOf) {
        const most = inRange(input.Limit ?? PAGE_SHARDS.describe, 1, 10_000, "Limit");
        const stream = streams.find(nameIn(input));
        const { shards, hasMore } = stream.describeShards(
          input.ExclusiveStartShardId,
          Math.min(most, PAGE_SHARDS.describe),
        );
        return { StreamDescription: { ...summaryOf(nameIn(input), arnOf), Shards: shards, HasMoreShards: hasMore } };
      },
      DescribeStreamSummary(input, arnOf) {
        const { shards, maxRecordBytes } = streams.find(nameIn(input)).settings;
        const more = {
          OpenShardCount: shards,
          ConsumerCount: 0,
          MaxRecordSizeInKiB: Math.floor(maxRecordBytes / 1024),
        };
        return { StreamDescriptionSummary: { ...summaryOf(nameIn(input), arnOf), ...more } };
      },
      ListShards(input) {
        const [name = "", after] = input.NextToken ? `${input.NextToken}`.split("/") : [nameIn(input)];
        const { shards, hasMore } = streams
          .find(name)
          .describeShards(after ?? input.ExclusiveStartShardId, PAGE_SHARDS.list);
        return { Shards: shards, NextToken: hasMore ? `${name}/${shards.at(-1)?.ShardId}` : undefined };
      },
    },
    judge(put, { fault }, isBatch) {
      const name = nameIn(put.members);
      const stream = streams.find(name);
      checkLimits(put, stream.settings);
      const { sizes, count } = put.records;
      const atMs = nowMs();
      const refusals: (RecordRefusal | undefined)[] = [];
      const bill = { bytes: 0, units: 0 };
      const throttled = resultOf(JSON.stringify({ ErrorCode: THROTTLED, ErrorMessage: rateExceeded(ANY_SHARD, name) }));
      const results = new RecordResults(count, [throttled, STORED]);
      let failed = 0;
      for (let i = 0; i < count; i++) {
        const size = (sizes[i] as number) + (put.keyBytes[i] as number);
        const shard = stream.shardAt(put.position(i));
        const refusal = partialFailure(fault, i, count) ?? (shard.take(size, atMs) ? undefined : OVER_QUOTA);
        refusals.push(refusal);
        if (refusal) {
          if (!isBatch)
            throw new Refusal(400, refusal.rule, rateExceeded(shardId(shard.index), name), {
              type: THROTTLED,
              mayRetry: true,
            });
          results.add(throttled, shard.index);
          failed++;
        } else {
          results.add(STORED, ++lastNumber, shard.index);
          bill.bytes += size;
          bill.units += Math.ceil(size / UNIT_BYTES);
        }
      }
      const answer = isBatch
        ? results.between(`{"FailedRecordCount":${failed},"Records":[`, "]}")
        : results.between("", "");
      return { stream: name, refusals, bill, answer };
    },
  };
}
