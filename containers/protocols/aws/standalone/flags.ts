/** Durations are in milliseconds, sizes in bytes, and shares in parts of ALL. */
export interface Flags {
  host: string;
  port: number;
  tlsPort?: number;
  caFile?: string;
  logGroup?: string;
  logStream?: string;
  token?: string;
  stream?: string;
  bucket?: string;
  accessKey?: string;
  secretKey?: string;
  memoryCap?: number;
  serviceTime: number;
  eventLimit?: number;
  rateLimit?: number;
  throttle?: number;
  error500?: number;
  error503?: number;
  reset?: number;
  slow?: number;
  slowShare?: number;
  outage?: number;
  outageAfter?: number;
}

/** A reader for each flag that names what the mock starts with. */
export const nameReaders = <Reader>(text: Reader) => ({ logGroup: text, logStream: text, stream: text, bucket: text });

export const DEFAULT_FLAGS = { host: "127.0.0.1", serviceTime: 0 };
