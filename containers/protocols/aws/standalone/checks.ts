import { UsageError } from "../../../common/errors.ts";
import { INPUTS } from "../../cloudwatch/api/inputs.ts";
import { readInput } from "../../cloudwatch/api/shapes.ts";
import { LIMITS } from "../../cloudwatch/limits.ts";
import { BUCKET_NAME } from "../../s3/buckets.ts";
import { STREAM_NAME } from "../streams.ts";
import { faultShares } from "./faults.ts";
import type { Flags } from "./flags.ts";
import { mostCapBytes } from "./memory-cap.ts";
import { ALL } from "./values.ts";

const NEEDS: [keyof Flags, keyof Flags][] = [
  ["logStream", "logGroup"],
  ["tlsPort", "caFile"],
  ["caFile", "tlsPort"],
  ["accessKey", "secretKey"],
  ["secretKey", "accessKey"],
  ["slowShare", "slow"],
  ["outageAfter", "outage"],
];

const flagOf = (key: string) => `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** The checks that a single flag's parser cannot make. */
export function checkFlags(flags: Flags): void {
  for (const [given, needed] of NEEDS) {
    if (flags[given] !== undefined && flags[needed] === undefined)
      throw new UsageError(`${flagOf(given)} needs ${flagOf(needed)}.`);
  }
  for (const key of ["logGroup", "logStream"] as const) {
    try {
      readInput(INPUTS.CreateLogStream, {
        logGroupName: "any",
        logStreamName: "any",
        [`${key}Name`]: flags[key] ?? "any",
      });
    } catch (error) {
      throw new UsageError(`${flagOf(key)} is not a name that CloudWatch takes: ${(error as Error).message}`);
    }
  }
  if (flags.stream !== undefined && !STREAM_NAME.test(flags.stream))
    throw new UsageError(
      "--stream is not a name that Firehose and Kinesis take: use up to 128 letters, digits and _ . -",
    );
  if (flags.bucket !== undefined && !BUCKET_NAME.test(flags.bucket))
    throw new UsageError(
      "--bucket is not a name that S3 takes: use 3 to 63 lower-case letters, digits, dots and dashes.",
    );
  if (faultShares(flags).reduce((sum, { share }) => sum + share, 0) > ALL)
    throw new UsageError("the faults' shares add up to more than 100%. A write meets one fault at most.");
  if (flags.eventLimit !== undefined && flags.eventLimit > LIMITS.put.requestBytes)
    throw new UsageError("--event-limit can be 1MiB at most, since no request may hold more.");
  const mostMib = Math.floor(mostCapBytes() / 2 ** 20);
  if ((flags.memoryCap ?? 0) > mostMib * 2 ** 20)
    throw new UsageError(
      `--memory-cap can be ${mostMib}MiB at most, half of Node's heap. Raise that with --max-old-space-size in NODE_OPTIONS.`,
    );
}
