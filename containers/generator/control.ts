import type { Usage } from "../common/usage.ts";
import type { Feedback, LaneSent } from "../events/ledger.ts";
import type { LineForm } from "../events/line-forms.ts";
import type { PayloadSpec } from "../events/payload.ts";
import type { SourceKind } from "../protocols/registry.ts";

/** Of a source that writes files. Each source has its own defaults. */
export interface FileSettings {
  maxFileBytes?: number | undefined;
  maxFiles?: number | undefined;
  rotateCheckMs?: number | undefined;
  backslashName?: boolean | undefined;
  /** Of a lane's file, with `*` for the lane. */
  name?: string | undefined;
  /** How a container's lines are written: as containerd does, or as Docker's json-file driver does. */
  logFormat?: "cri" | "docker" | undefined;
  /** What the containers are called. With `docker`, their files are laid out as on a host with no Kubernetes. */
  containers?: { namespace: string; pod: string; container: string } | "docker" | undefined;
  /** No line goes to stderr, which a config may treat in another way. */
  isStdoutOnly?: boolean | undefined;
}

/** One of a pipeline's inputs, as the generator feeds it. */
export interface InputSpec {
  kind: SourceKind;
  lanes: number;
  host: string;
  port: number;
  /** Where a source of files writes. */
  dir: string;
  files?: FileSettings;
  /** What an `http` source calls its posts. */
  contentType?: string;
  /** The path of an `http` source's posts, and the tag of a `forward` source's events. */
  path?: string | undefined;
  tag?: string | undefined;
  lineForm?: LineForm | undefined;
}

export interface GeneratorSpec {
  /** Their lanes are numbered on from one to the next. */
  inputs: InputSpec[];
  payload: PayloadSpec;
  /** Events a second, over all lanes. */
  rate: number | "max";
  /** The least time between a lane's writes, at a fixed rate. */
  tickMs: number;
  /** The minimum backlog bound at full speed, in events. */
  backlog: number | "off";
  workers: number;
}

export interface GeneratorUsage extends Usage {
  /** Time spent waiting, averaged over the lanes: for the subject to read, and for the backlog bound. */
  blockedSeconds: number;
  heldSeconds: number;
  /** The part of the wait for the backlog bound in which the subject lacked input. */
  starvedSeconds: number;
  /** Sent events that the ledger tracks. */
  eventsSent: number;
  /** How far the slowest lane is behind a fixed rate's plan. */
  behindSeconds: number;
}

export interface Sent {
  lanes: LaneSent[];
  /** Sent lines that the ledger does not track. */
  excluded: number;
  /** Whether some lane has sent every kind of event in the case's mix. */
  wholeMix: boolean;
  /** Whether each input has taken a connection, at some time. */
  connected: boolean;
  probes: number;
  /** Lines that were due and have not left. */
  unsent: number;
  /** Requests that the subject refused, by their status. */
  refusals: Record<string, number>;
}

export type Rotation = "rename" | "copy-truncate" | "truncate";

/** What a timeline does to each lane's file. */
export type FileAction =
  /** In a pause. */
  | { how: Rotation | "replace" | "truncate-keep-offset" | "same-header" }
  | { how: "rotate" | "local-time" | "delete-finished" }
  | { how: "churn"; forMs: number; keepMs: number }
  /** The lane goes through this many new files. Those that it has finished stay until `delete-finished`. */
  | { how: "turnover"; files: number; forMs: number }
  /** The next write lacks its last line end. The file is finished, and is renamed after `restMs`. */
  | { how: "last-line"; restMs: number };

export type Damage = "zero" | "cut";

export interface Damaged {
  /** The names of the files whose newest bytes were damaged, and how many bytes those were. */
  files: string[];
  bytes: number;
  /** Whether one of them had grown, as a buffer does. */
  hasGrown: boolean;
  /** Files that had grown, and whose newest bytes were on disk already. */
  synced: number;
}

/** By name: `files` for which the action was confirmed, the `bytes` that they held, and what else the source counts. */
export type FileCounts = Record<string, number>;

export interface GeneratorCalls {
  configure(spec: GeneratorSpec): void;
  /** Makes the folders and the empty files of the inputs that tail. */
  createFiles(): void;
  /** Sends these lines as they are, with no marker, down the first lane of each input. */
  sendLines(lines: string[]): void;
  /** Sends probes until `endProbes`. */
  probe(): void;
  endProbes(): void;
  /** Makes no more events, so that `sent` is final. */
  stop(): void;
  /**
   * Sends from `epochMs` until `untilMs` (host clock) or the time set by `endAt`. Returns once the last event is sent.
   */
  load(span: { epochMs: number; untilMs: number | null }): void;
  endAt(untilMs: number): void;
  /** Pauses the load. Returns once pending writes have finished and the connections are closed. */
  pause(): void;
  /** While paused: sends probes until the next `pause`. They and all later events must reflect the reloaded config. */
  probeReload(): void;
  /** After `stop`: sends probes down every lane until the next `pause`, to push out what the subject holds. */
  probeEveryLane(): void;
  actOnFiles(action: FileAction): FileCounts;
  /** Each lane writes one line in two parts. Returns once all have. */
  splitLines(split: { gapMs: number }): void;
  /** What the paths of the lanes' files begin with. */
  ownPaths(): string[];
  /** All that these folders hold counts as being on disk. False if this host does not show what is. */
  markState(dirs: string[]): boolean;
  /** False if the host may have written the files out, which then does not show what the subject synced. */
  lookAtState(): boolean;
  /** Damages the newest bytes of what has been written there since, as a power cut does. */
  damageState(damage: Damage): Damaged;
  /** Fills the file systems of these folders, and keeps them full. */
  fillDisks(dirs: string[]): void;
  freeDisks(): void;
  /** Answers once every lane has its connection again. */
  resume(): void;
  feedback(feedback: Feedback): void;
  sent(): Sent;
  usage(): GeneratorUsage;
  /** Whether the disk of the trial's folders has been full at some time. */
  diskWasFull(): boolean;
}

/** One worker's calls, for its own lanes. Its wait times are its share of the average over all lanes. */
export interface WorkerCalls
  extends Omit<GeneratorCalls, "configure" | "diskWasFull" | `${string}State` | `${string}Disks`> {
  /** It has every lane whose number leaves `worker` when divided by `workers`. */
  configure(share: { spec: GeneratorSpec; worker: number; workers: number }): void;
}
