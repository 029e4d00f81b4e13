// What a config's own settings say of how long an outage it survives.
import type { Cure } from "./setting.ts";

/** One route in an outage. */
export interface Traffic {
  /** Of its input, and of all that its output is owed. */
  inputEventsPerSecond: number;
  outputEventsPerSecond: number;
  /** How many files or connections lead to its output. */
  lanes: number;
  eventBytes: number;
  /** The measured growth of memory and of disk, for each event that was sent. */
  memoryBytesPerEvent: number;
  diskBytesPerEvent: number;
  /** At how many outputs an event waits, on average. */
  copies: number;
}

export interface RetryPolicy {
  /** The least and the most that it waits before this retry, counted from 1. */
  waitSeconds(retry: number): [number, number];
  /** How many batches it retries at once. Undefined if each that comes is retried by itself. */
  batches?: number | undefined;
  /** Undefined if it never gives a batch up. */
  limit?: { setting: string; retries?: number; seconds?: number } | undefined;
}

export interface BufferLimit {
  /** Its key and value. */
  setting: string;
  fullAfterSeconds: number;
  /** By how much that may be off, as a share. */
  doubt: number;
  /** Once it is full, it holds its input back. Otherwise it drops events. */
  blocks: boolean;
}

export interface OutageLimits {
  retry: RetryPolicy;
  buffers: BufferLimit[];
  /** After this long, further events wait on disk alone, and memory grows only by what keeps track of them. */
  spills?: { afterSeconds: number; memoryBytesPerSecond: number } | undefined;
}

/** An outage that these parts have to survive. */
export interface OutageNeed {
  seconds: number;
  inputs: string[];
  /** With the events a second that each is owed. */
  outputs: Map<string, number>;
  /** On disk, for each event, with room to spare. */
  eventBytes: number;
  /** A folder that outlives the shipper. */
  stateFolder: string | undefined;
}

export interface OutageModel {
  limitsOf(input: string, output: string, traffic: Traffic): OutageLimits;
  /** Those that it lacks, in order to survive that. */
  settingsFor(need: OutageNeed): Cure[];
}

/** A count of events or requests is exact. A size depends on how the shipper encodes an event. */
export const DOUBT = { counted: 0.1, measured: 0.15, guessed: 0.4 };

/** A wait that grows by `factor` from `first` to `cap`, and is then spread by `jitter`, as a share. */
export const backoff =
  (first: number, factor: number, cap: number, jitter: number) =>
  (retry: number): [number, number] => {
    const seconds = Math.min(cap, first * factor ** (retry - 1));
    return [seconds * (1 - jitter), seconds * (1 + jitter)];
  };

/** Rounds up to two digits, for a value that people will read in a config. */
export function roundedUp(value: number): number {
  const unit = 10 ** Math.max(0, Math.ceil(Math.log10(value)) - 2);
  return Math.ceil(value / unit) * unit;
}

export const diskCost = (bytes: number, of = "disk") =>
  `Up to ${roundedUp(bytes / 1e6).toLocaleString("en-US")} MB of ${of}.`;
