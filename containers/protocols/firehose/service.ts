import { nowMs } from "../../common/clock.ts";
import { TokenBucket } from "../../common/token-bucket.ts";
import { OVER_QUOTA, type RecordRefusal } from "../../receiver/record-refusal.ts";
import { partialFailure } from "../../receiver/serving/faults.ts";
import { overLimit, Refusal } from "../../receiver/serving/refusal.ts";
import { validationError } from "../aws/json-api.ts";
import type { PutRecords } from "../aws/put-records.ts";
import { DIGITS, RecordResults, resultOf } from "../aws/record-results.ts";
import { countViolations, type StreamService, Streams } from "../aws/streams.ts";
import { BILLED_STEP_BYTES, LIMITS, QUOTAS } from "./traits.ts";

const THROTTLED = { status: 500, type: "ServiceUnavailableException", message: "Slow down." };
const FAILED = resultOf(JSON.stringify({ ErrorCode: THROTTLED.type, ErrorMessage: THROTTLED.message }));
/** The id is as long as AWS's. */
const STORED = resultOf(`{"RecordId":"${"Weir".repeat(53)}${DIGITS}"}`);

type Stream = Record<keyof typeof QUOTAS, TokenBucket> & { createdAtMs: number };

function checkLimits(put: PutRecords): void {
  const { sizes } = put.records;
  const large = sizes.findIndex((size) => size > LIMITS.eventBytes);
  const must = `have length less than or equal to ${LIMITS.eventBytes}`;
  const violations = [
    ...countViolations(put, LIMITS.requestEvents),
    ...(large < 0 ? [] : [{ rule: "eventBytes", member: `records.${large + 1}.member.data`, must }]),
  ];
  if (violations.length > 0) throw validationError(violations, "ValidationException");
  if (sizes.reduce((sum, size) => sum + size, 0) > LIMITS.requestBytes)
    throw overLimit("requestBytes", "Records size exceeds 4 MB limit", "InvalidArgumentException");
}

/** The mock of Firehose, with these streams from the start. */
export function firehose(names: string[], quotaFactor: number, hasAnyName = false): StreamService {
  const newStream = () => ({
    bytes: new TokenBucket(QUOTAS.bytes * quotaFactor),
    requests: new TokenBucket(QUOTAS.requests * quotaFactor),
    records: new TokenBucket(QUOTAS.records * quotaFactor),
    createdAtMs: Date.now(),
  });
  const streams = new Streams<Stream>("Firehose", hasAnyName ? newStream : undefined);
  let lastId = 0;
  const create = (name: unknown) => streams.create(name, newStream());
  for (const name of names) create(name);
  const throttled = (rule: string) =>
    new Refusal(THROTTLED.status, rule, THROTTLED.message, { ...THROTTLED, mayRetry: true });

  return {
    name: "firehose",
    targetPrefix: "Firehose_20150804.",
    batchCall: "PutRecordBatch",
    faultAnswers: { throttle: THROTTLED },
    calls: {
      CreateDeliveryStream({ DeliveryStreamName: name }, arnOf) {
        create(name);
        return { DeliveryStreamARN: arnOf(`deliverystream/${name}`) };
      },
      DeleteDeliveryStream({ DeliveryStreamName: name }) {
        streams.find(name);
        streams.delete(`${name}`);
        return {};
      },
      ListDeliveryStreams: () => ({ DeliveryStreamNames: [...streams.keys()].sort(), HasMoreDeliveryStreams: false }),
      DescribeDeliveryStream: ({ DeliveryStreamName: name }, arnOf) => ({
        DeliveryStreamDescription: {
          DeliveryStreamName: name,
          DeliveryStreamARN: arnOf(`deliverystream/${name}`),
          DeliveryStreamStatus: "ACTIVE",
          DeliveryStreamType: "DirectPut",
          VersionId: "1",
          CreateTimestamp: streams.find(name).createdAtMs / 1000,
          Destinations: [{ DestinationId: "destinationId-000000000001" }],
          HasMoreDestinations: false,
        },
      }),
    },
    judge(put, { fault }, isBatch) {
      checkLimits(put);
      const name = put.members.DeliveryStreamName;
      const stream = streams.find(name);
      const { sizes, count } = put.records;
      const atMs = nowMs();
      if (!stream.requests.take(1, atMs)) throw throttled(OVER_QUOTA.rule);
      const refusals: (RecordRefusal | undefined)[] = [];
      const results = new RecordResults(count, [FAILED, STORED]);
      let [failed, bytes] = [0, 0];
      for (let i = 0; i < count; i++) {
        const size = sizes[i] as number;
        const refusal =
          partialFailure(fault, i, count) ??
          (stream.records.has(1, atMs) && stream.bytes.take(size, atMs) ? undefined : OVER_QUOTA);
        refusals.push(refusal);
        if (refusal) failed++;
        else {
          stream.records.take(1, atMs);
          bytes += Math.max(1, Math.ceil(size / BILLED_STEP_BYTES)) * BILLED_STEP_BYTES;
        }
        results.add(refusal ? FAILED : STORED, ++lastId);
      }
      if (!isBatch && refusals[0]) throw throttled(refusals[0].rule);
      const answer = isBatch
        ? results.between(`{"Encrypted":false,"FailedPutCount":${failed},"RequestResponses":[`, "]}")
        : `{"Encrypted":false,${results.between("", "").subarray(1)}`;
      return { stream: `${name}`, refusals, bill: { bytes, units: 0 }, answer };
    },
  };
}
