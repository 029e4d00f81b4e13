/// <reference lib="esnext.disposable" preserve="true" />

import { localUrl, mockVariables } from "../../containers/protocols/aws/standalone/environment.ts";
import { DEFAULT_FLAGS } from "../../containers/protocols/aws/standalone/flags.ts";
import { start } from "../../containers/protocols/aws/standalone/start.ts";
import type {
  FaultStep,
  LogEvent,
  MockNames,
  MockReport,
  StoredObject,
  StoredRecord,
} from "../../containers/protocols/aws/standalone/types.ts";
import { flagsFrom } from "./options.ts";
import { MOCK_READERS } from "./readers.ts";

/** Such as "10%" or 0.1. True is every write. */
type Share = string | number | boolean;

/** The flags of `harness receiver`. A duration or a size is text with its unit. */
export interface MockOptions extends MockNames {
  /** By default a free one. */
  port?: number;
  host?: string;
  tlsPort?: number;
  caFile?: string;
  accessKey?: string;
  secretKey?: string;
  memoryCap?: string;
  serviceTime?: string;
  eventLimit?: string;
  rateLimit?: number;
  throttle?: Share;
  error500?: Share;
  error503?: Share;
  reset?: Share;
  slow?: string;
  slowShare?: string | number;
  outage?: string;
  outageAfter?: string;
  /** Gets each line that the command would print. */
  onMessage?(text: string): void;
}

export interface Mock extends AsyncDisposable, Disposable {
  url: string;
  /** Set with `tlsPort`. */
  tlsUrl: string | undefined;
  /** The variables that point an AWS SDK at it. */
  env: Record<string, string>;
  report(): MockReport;
  /** Each step begins when the one before it is over. */
  faults(steps: FaultStep | FaultStep[]): void;
  /** Goes back to the state at the start. */
  reset(): void;
  /** Those of every stream, in order of arrival. */
  events(): LogEvent[];
  /** Those of Firehose and Kinesis, in order of arrival. */
  records(): StoredRecord[];
  objects(): StoredObject[];
  close(): Promise<void>;
}

/** Serves the mocks of CloudWatch Logs, S3, Firehose and Kinesis in this process. */
export async function startMock({ onMessage = () => {}, ...options }: MockOptions = {}): Promise<Mock> {
  const flags = { port: 0, ...DEFAULT_FLAGS, ...flagsFrom(MOCK_READERS, options) };
  const { urls, service, close, outage } = await start(flags, onMessage);
  outage.catch((error) => onMessage(error.message));
  const [url = "", tlsUrl] = urls.map(localUrl);
  const { report, faults, reset, events, records, objects } = service;
  const end = async () => close();
  return {
    url,
    tlsUrl,
    env: mockVariables(flags, url),
    report,
    faults,
    reset,
    events,
    records,
    objects,
    close: end,
    [Symbol.dispose]: close,
    [Symbol.asyncDispose]: end,
  };
}
