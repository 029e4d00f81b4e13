// What the mocks of Firehose and Kinesis share.

import { OVER_QUOTA, type RecordRefusal } from "../../receiver/record-refusal.ts";
import type { FaultAnswers } from "../../receiver/serving/faults.ts";
import type { Dialect, Write } from "../../receiver/serving/http-sink.ts";
import { checkMediaType } from "../../receiver/serving/media-type.ts";
import { invalidJson, Refusal, unreadableJson } from "../../receiver/serving/refusal.ts";
import { requireSignature } from "./authorization.ts";
import { AWS_FAULT_ANSWERS } from "./errors.ts";
import { API_CONTENT_TYPE, apiAnswer, apiRefusal, callName, type Violation } from "./json-api.ts";
import { ACCOUNT_ID, partitionOf } from "./partitions.ts";
import { PutRecords } from "./put-records.ts";
import { regionOf } from "./request-region.ts";

export type Input = Record<string, unknown>;

export const STREAM_NAME = /^[a-zA-Z0-9_.-]{1,128}$/;
const MOST_STREAMS = 5000;

/** A write that is within the limits. */
export interface Judged {
  stream: string;
  /** For each record, why it is not stored. */
  refusals: (RecordRefusal | undefined)[];
  bill: { bytes: number; units: number };
  /** The JSON of the answer. */
  answer: string | Buffer;
}

export interface StreamService {
  /** As SigV4 and ARNs have it. */
  name: string;
  targetPrefix: string;
  /** The call that puts several records. PutRecord puts one. */
  batchCall: string;
  faultAnswers: FaultAnswers;
  /** `arnOf` gives the ARN of one of its resources, in the request's region. */
  calls: Record<string, (input: Input, arnOf: (resource: string) => string) => object | undefined>;
  /** Throws a Refusal for a write that breaks a limit, or that meets a quota as a whole. */
  judge(put: PutRecords, write: Write, isBatch: boolean): Judged;
}

/** Gets the records of each write. `judged` is undefined if all are refused. */
export type RecordsReader = (write: Write, put: PutRecords, judged: Judged | undefined) => void;

function parseInput(body: Buffer): Input {
  let input: unknown;
  try {
    input = JSON.parse(body.toString() || "{}");
  } catch {
    throw unreadableJson(body);
  }
  if (typeof input !== "object" || input === null) throw invalidJson("The body is not an object.");
  return input as Input;
}

export function streamDialect(service: StreamService, onRecords: RecordsReader): Dialect {
  const { name, targetPrefix, batchCall, calls } = service;
  return {
    faultAnswers: { ...AWS_FAULT_ANSWERS, ...service.faultAnswers },
    authenticate: (request) => requireSignature(request, name),
    refuse: (refusal) => apiRefusal(refusal),
    greet(request) {
      const call = callName(request, targetPrefix) ?? `${request.method} ${request.url}`;
      checkMediaType(request, [API_CONTENT_TYPE]);
      if (call === batchCall || call === "PutRecord") return undefined;
      const answer = Object.hasOwn(calls, call) ? calls[call] : undefined;
      if (!answer)
        throw new Refusal(400, "unknownCall", `The mock does not serve ${call}.`, {
          type: "UnknownOperationException",
        });
      const region = regionOf(request);
      const arnOf = (resource: string) => `arn:${partitionOf(region).name}:${name}:${region}:${ACCOUNT_ID}:${resource}`;
      return (body) => apiAnswer(answer(parseInput(body), arnOf));
    },
    split(write) {
      const isBatch = callName(write.request, targetPrefix) === batchCall;
      const put = new PutRecords(write.entries, isBatch);
      let judged: Judged | undefined;
      try {
        judged = write.isRefused ? undefined : service.judge(put, write, isBatch);
      } finally {
        onRecords(write, put, judged);
      }
      if (judged) write.exchange.describe({ bill: judged.bill });
      write.notes.note(OVER_QUOTA.rule, judged?.refusals.filter((refusal) => refusal === OVER_QUOTA).length ?? 0);
      return { status: 200, contentType: API_CONTENT_TYPE, body: judged?.answer ?? "" };
    },
  };
}

/** What is wrong with the list of records itself. */
export function countViolations({ hasRecords, records: { count } }: PutRecords, most: number): Violation[] {
  const member = "records";
  if (!hasRecords) return [{ rule: "missingField", member, shown: "null", must: "not be null" }];
  if (count === 0)
    return [{ rule: "emptyBatch", member, shown: "'[]'", must: "have length greater than or equal to 1" }];
  return count > most ? [{ rule: "requestEvents", member, must: `have length less than or equal to ${most}` }] : [];
}

/** The streams of one service, by name. */
export class Streams<Stream> extends Map<string, Stream> {
  readonly #noun: string;
  readonly #makeMissing: (() => Stream) | undefined;

  /** With `makeMissing`, every stream that is asked for is there. */
  constructor(noun: string, makeMissing?: () => Stream) {
    super();
    this.#noun = noun;
    this.#makeMissing = makeMissing;
  }

  find(name: unknown): Stream {
    if (this.#makeMissing && !this.has(`${name}`)) this.create(name, this.#makeMissing());
    const stream = this.get(`${name}`);
    if (stream !== undefined) return stream;
    const message = `${this.#noun} ${name} under account ${ACCOUNT_ID} not found.`;
    throw new Refusal(400, "noSuchStream", message, { type: "ResourceNotFoundException" });
  }

  create(name: unknown, stream: Stream): void {
    const refuse = (rule: string, type: string, message: string) => new Refusal(400, rule, message, { type });
    if (typeof name !== "string" || !STREAM_NAME.test(name))
      throw refuse("invalidName", "ValidationException", `A stream's name must match ${STREAM_NAME.source}.`);
    if (this.has(name))
      throw refuse(
        "streamExists",
        "ResourceInUseException",
        `${this.#noun} ${name} under account ${ACCOUNT_ID} already exists.`,
      );
    if (this.size >= MOST_STREAMS)
      throw refuse("tooManyStreams", "LimitExceededException", `The mock holds up to ${MOST_STREAMS} streams.`);
    this.set(name, stream);
  }
}
