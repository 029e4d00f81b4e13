import { ENTRY_CAP } from "../../receiver/entries.ts";
import { overLimit } from "../../receiver/serving/refusal.ts";

export interface PushStream {
  /** Undefined if they cannot be parsed. */
  labels: [string, string][] | undefined;
  /** Its entries. */
  from: number;
  to: number;
}

export interface Metadata {
  count: number;
  bytes: number;
  /** Equal for equal metadata. */
  text: string;
}

/** One push. Each line is an entry, which has its time in whole milliseconds. One instance serves push after push. */
export class Push {
  streams: PushStream[] = [];
  /** By entry: the nanoseconds past its millisecond, and the size of its line. */
  readonly nanos = new Int32Array(ENTRY_CAP + 1);
  readonly lineBytes = new Int32Array(ENTRY_CAP + 1);
  readonly metadata = new Map<number, Metadata>();

  clear(): void {
    this.streams = [];
    this.metadata.clear();
  }
}

export const unparsable = (why: string) => overLimit("invalidPush", `The push cannot be parsed: ${why}`);
