// How each option of `run`, `check` and `startMock` becomes a flag.
import { type Flags as MockFlags, nameReaders } from "../../containers/protocols/aws/standalone/flags.ts";
import {
  ALL,
  durationMs,
  perSecond,
  port,
  share,
  sizeBytes,
  word,
} from "../../containers/protocols/aws/standalone/values.ts";
import type { CheckFlags } from "../request/check-request.ts";
import type { RunFlags } from "../request/run-request.ts";
import { boolean, list, parsed, type Readers, text } from "./options.ts";

const COMMON = { binary: text, image: text, runtime: text, sample: list, seed: text, acceptLicense: boolean };

export const RUN_READERS: Readers<RunFlags> = {
  ...{ case: list, subject: list, set: list, subjectVersion: text, config: text, variant: text },
  ...{ allCases: boolean, allSubjects: boolean, type: text },
  ...{ profile: text, warmup: text, duration: text, repeats: text, findRate: boolean, maxP99: text },
  ...{ subjectHost: text, cpuLimit: text, memLimit: text, workers: text },
  ...{ hardware: text, results: text, submittedBy: text, vendor: boolean },
  ...{ resume: boolean, dryRun: boolean, keep: boolean, json: boolean },
  ...COMMON,
};

export const CHECK_READERS: Readers<CheckFlags> = {
  ...{ subject: text, source: text, sink: text, env: list, for: text, bail: boolean, case: text, out: text },
  ...{ rate: text, outage: text, subjectVersion: text, against: text, againstVersion: text, againstBinary: text },
  ...{ workload: text, file: list, expect: text, ignore: list, allow: list },
  ...COMMON,
};

/** A share of the writes. True is every write. */
function fault(given: unknown, flag: string): number | undefined {
  if (typeof given === "boolean") return given ? ALL : undefined;
  return parsed(share)(given, flag);
}

const [duration, size] = [parsed(durationMs), parsed(sizeBytes)];

export const MOCK_READERS: Readers<MockFlags> = {
  ...{ port: parsed(port), host: parsed(word), tlsPort: parsed(port), caFile: text },
  ...{ ...nameReaders(text), token: parsed(word), accessKey: parsed(word), secretKey: parsed(word) },
  ...{ memoryCap: size, serviceTime: duration, eventLimit: size, rateLimit: parsed(perSecond) },
  ...{ throttle: fault, error500: fault, error503: fault, reset: fault },
  ...{ slow: duration, slowShare: parsed(share), outage: duration, outageAfter: duration },
};
