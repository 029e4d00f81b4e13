import type { Readable, Writable } from "node:stream";
import type { Target } from "../../containers/collector/control.ts";
import type { Server } from "../../containers/protocols/registry.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import type { RunError } from "../errors.ts";
import type { Hardware, Link, Origin, RuntimeName } from "../results/schema.ts";

/** The CA certificate's name in `configDir`. It is written only if the sink uses TLS. */
export const CA_FILE = "ca.pem";
/** Only in a sandbox: a certificate, that CA's, and the first one's key. It serves wherever a config names any of the three. */
export const KEYS_FILE = "keys.pem";

/** Where the parts of a trial run: containers, or child processes. */
export interface Runtime {
  readonly name: RuntimeName;
  /** The machine on which the subject runs. */
  host(): Promise<Host>;
  /** Where `prepare` would take the subject from, or the same RunError. Downloads and builds nothing. */
  describe(subject: Subject): Promise<string>;
  /** Finds, downloads or builds what the subject needs. If it cannot, a RunError says why and what to do. */
  prepare(subject: Subject, choice: SubjectChoice, activity: Activity): Promise<Prepared>;
  /** The round-trip time and bandwidth between two hosts, measured at the first call. Undefined on one host. */
  measureLink?(activity: Activity): Promise<Link | undefined>;
}

export interface Host {
  hardware: Hardware;
  /** The logical CPUs that may be used, grouped by physical core. */
  cores: number[][];
  /** False if processes cannot be pinned to CPUs. */
  canPin: boolean;
  kernel: string;
  /** Such as "Docker 27.3.1, cgroup v2"; null in the process runtime. */
  engine: string | null;
  /** The machine of the generator and the receiver, if the subject has a host of its own. */
  load?: Host;
}

/** `--subject-version`, `--image` and `--binary`. */
export interface SubjectChoice {
  version?: string | undefined;
  image?: string | undefined;
  binary?: string | undefined;
  /** Folders that Weir writes to. They are no part of a subject whose folder holds them. */
  outputs?: string[] | undefined;
  /** The route by which a published row got its program. */
  route?: Origin["kind"] | undefined;
  /** Those that a program has to have, if Weir builds it, as `kind.name`. */
  plugins?: string[] | undefined;
}

/** How slow work tells the user what it is doing, and learns that it should stop. */
export interface Activity {
  signal: AbortSignal;
  /** Prints a permanent line. */
  note(text: string): void;
  /** Shows a progress line, which the next one replaces. */
  status(text: string): void;
}

/** A subject that is ready to start, any number of times. */
export interface Prepared {
  /** Null for a local program that does not report its version. */
  version: string | null;
  origin: Origin;
  open(options: EnvironmentOptions): Promise<TrialEnvironment>;
}

/**
 * For a config that is not Weir's, and for steps that act on a subject's surroundings. All parts share one network with nothing but loopback, and the subject has a file
 * system of its own, which outlives a restart. Paths are absolute, and as the config names them.
 */
export interface Sandbox {
  /** Texts, by their paths. */
  files: Record<string, string>;
  /** Each of these gets the text of `KEYS_FILE`. */
  keyFiles: string[];
  /** Made, empty. */
  folders: string[];
  /** Each is empty at every start of the subject. */
  volatileFolders: string[];
  /** By default, `dataDir`. */
  workingDir?: string | undefined;
  /** Where the inputs' files are written. None is inside another. */
  inputDirs: string[];
  /** The address of each name, on loopback. */
  hosts: Record<string, string>;
  /** The address of the DNS server that knows all other names. */
  nameServer?: string | undefined;
  /** The generator can reach the subject's files in these, as it always can in `dataDir`. */
  stateDirs: string[];
  /** Each of `stateDirs`, or else `dataDir`, is a file system of this size. */
  stateDiskBytes?: number | undefined;
}

export const EMPTY_SANDBOX: Sandbox = {
  files: {},
  keyFiles: [],
  folders: [],
  volatileFolders: [],
  inputDirs: [],
  hosts: {},
  stateDirs: [],
};

export const stateDirsOf = ({ stateDirs }: Sandbox, dataDir: string) => (stateDirs.length > 0 ? stateDirs : [dataDir]);

export interface EnvironmentOptions {
  /** A real server that the trial will start. It is fetched first, if need be. */
  server?: Server | undefined;
  sandbox?: Sandbox | undefined;
  /** The subject must reach neither the host's network nor its files. In containers, it never does. */
  needsIsolation?: boolean | undefined;
  /** Other trials run at the same time. */
  runsBesideOthers?: boolean | undefined;
  cpus: CpuSplit | null;
  /** The subject's CPU quota, in CPUs. */
  cpuLimit: number | undefined;
  memoryLimitBytes: number | undefined;
  /** A case's own limit. A runtime that cannot enforce it leaves that to the trial. */
  caseMemoryLimitBytes?: number | undefined;
  /** The generator writes files, so on two hosts it runs on the subject's. */
  writesFiles?: boolean | undefined;
  /** Leave containers, configs and logs behind, stopped. */
  keep: boolean;
}

export interface CpuSplit {
  subject: number[];
  harness: number[];
}

/** The network, folders and processes or containers of one trial. `close` removes all of them. */
export interface TrialEnvironment {
  /** The address on which the subject and the receiver listen. */
  readonly listenHost: string;
  /** The host names at which the subject and the receiver are reached. */
  readonly subjectHost: string;
  readonly receiverHost: string;
  readonly serverHost: string;
  /** Whether the subject has no route out, and AWS's host name leads to the receiver. */
  readonly isolated: boolean;
  /**
   * Folders, as the subject sees them. It may write to `dataDir`, which is also its HOME and outlives a restart.
   * The generator sees `inputDir` too.
   */
  readonly dirs: { configDir: string; dataDir: string; inputDir: string; subjectDir: string; helpersDir: string };
  /** Only where the subject has a host of its own. */
  readonly link?: LinkWatch | undefined;
  /** A port for the subject to listen on: `usual` where it has a network of its own, else a free one. */
  portFor(usual: number): Promise<number>;
  startHelper(role: "generator" | "receiver"): Promise<Helper>;
  /** Starts the server of its options on the harness's CPUs. `launch` is given the server's own folder. */
  startServer(launch: (dir: string) => ReturnType<Server["launch"]>): Promise<RunningServer>;
  /** Writes files, by name, into `configDir`: before the subject starts, or while it runs. */
  writeConfig(files: Record<string, string>): Promise<void>;
  /** May be called again once the subject has ended: it then starts on the same data, under the same name. */
  startSubject(launch: Launch): Promise<RunningSubject>;
  /** Never throws, and may be called at any moment, more than once. Returns what `keep` left behind. */
  close(): Promise<{ kept: string[] }>;
}

/** Monitors the subject's host and the network link to it, for as long as a trial's environment is open. */
export interface LinkWatch {
  /** Resolves with the error to report, once the host or the link is lost. */
  readonly lost: Promise<RunError>;
  /** The error to report, if either has been lost so far. With `strict`, even a short outage counts. Never throws. */
  fault(options: { strict: boolean }): Promise<RunError | undefined>;
}

/** The subject's command and variables, rendered. `docker` is for its official image, and `process` for the rest. */
export interface Launch {
  process: string[] | undefined;
  docker: string[] | undefined;
  env: Record<string, string>;
}

export interface Exit {
  status: number | null;
  signal: string | null;
  killedForMemory: boolean;
}

/** A process or container of a trial: the subject or a helper. */
export interface Part {
  /** Rejects with a RunError if the runtime can no longer monitor it, as when the engine goes away. */
  readonly exited: Promise<Exit>;
  /** The end of what it has written: a subject's stdout and stderr, a helper's stderr. Bounded. */
  log(): string;
}

export interface Helper extends Part {
  readonly stdin: Writable;
  readonly stdout: Readable;
}

export interface RunningServer extends Part {
  /** So far. Null if the runtime cannot tell. */
  cpuSeconds(): Promise<number | null>;
}

export interface RunningSubject extends Part {
  /**
   * Starts a collector that can see this subject, and returns the target for it to watch. It may end with the subject.
   * If the subject has ended already this may reject, but only after `exited` has settled.
   */
  startCollector(): Promise<{ helper: Helper; target: Target }>;
  /** SIGKILL is sent to the whole process tree; other signals only to its root. */
  signal(name: NodeJS.Signals): Promise<void>;
  /** How long a CPU limit has throttled the subject; null if the runtime cannot tell. */
  throttledSeconds(): Promise<number | null>;
}
