/** A step of a case's timeline. */
export interface FaultStep {
  do:
    | "throttle"
    | "error-500"
    | "error-503"
    | "expired-credentials"
    | "slow"
    | "reset"
    | "hang"
    | "disconnect"
    | "partial-failure"
    | "error-in-200"
    | "access-denied"
    | "delete-stream"
    | "sink-down"
    | "sink-up";
  /** From the end of the step before, such as "1s". By default at once. */
  after?: string;
  /** How many requests meet the fault. By default 1. */
  requests?: number | string;
  /** It lasts at least this long, from the first request that meets it. */
  for?: string;
  /** The part of the requests that meet it, such as "50%". */
  share?: number | string;
  /** How late a `slow` answer is. By default "2s". */
  delay?: string;
  /** The call that meets it, in place of writes. */
  call?: "CreateLogStream";
}

/** All that has happened since the start or the last reset. */
export interface MockReport {
  /** Stored in CloudWatch Logs, including any that have since been deleted. */
  events: number;
  /** Likewise in Firehose and Kinesis, and in S3. */
  records: number;
  objects: number;
  /** That write any of those, whether they were accepted or not. */
  requests: number;
  /** Each stored event's bytes, and 26 more. */
  billedBytes: number;
  /** By rule: the requests that broke a limit, and the events that were dropped from accepted ones. */
  violations: Record<string, number>;
  /** By rule: the other refused requests, such as those that met a fault or found no stream. */
  refusals: Record<string, number>;
}

export interface LogEvent {
  logGroupName: string;
  logStreamName: string;
  timestamp: number;
  message: string;
}

export interface StoredRecord {
  service: "firehose" | "kinesis";
  stream: string;
  partitionKey: string | undefined;
  data: Buffer;
}

export interface StoredObject {
  bucket: string;
  key: string;
  data: Buffer;
}

/** What the mock has from the start. */
export interface MockNames {
  logGroup?: string;
  logStream?: string;
  token?: string;
  /** Of both Firehose and Kinesis. */
  stream?: string;
  bucket?: string;
}
