/** The subject's whole process tree at one moment. Counters are totals since it started; unknown is null. */
export interface Sample {
  /** The host's monotonic clock. */
  atMs: number;
  cpuSeconds: number | null;
  /** The CPU seconds of each live thread, by its id. */
  threadSeconds?: Record<string, number> | undefined;
  memoryBytes: number | null;
  /** The tree's peak memory over all readings so far, including those between samples. */
  memoryPeakBytes: number | null;
  diskReadBytes: number | null;
  diskWriteBytes: number | null;
  networkInBytes: number | null;
  networkOutBytes: number | null;
  host: HostTimes | null;
  /** The peak size of the files written to the watched folder since the watch began. */
  folderWrittenBytes?: number | null | undefined;
}

export interface Descriptors {
  total: number;
  deletedFiles: number;
  sockets: number;
}

/** Paths as the subject sees them. Those that begin with one of `except` are left out. */
export interface DiskQuery {
  dirs: string[];
  except: string[];
}

export interface PortState {
  /** TCP connections that the peer has not ended, or whose last bytes the subject has not read. */
  unreadConnections: number;
  /** Dropped by the kernel because the port's UDP receive buffers were full. */
  droppedDatagrams: number;
}

/** The CPU time of the whole host since it started, summed over its CPUs. */
export interface HostTimes {
  busySeconds: number;
  stealSeconds: number;
  totalSeconds: number;
}

export interface Target {
  /** The root of the subject's process tree, as the collector sees it. */
  pid: number;
  /** The subject has its own PID and network namespaces, so everything in them except the collector belongs to it. */
  isolated: boolean;
  /** It sees file systems that the collector does not. One that is isolated always does. */
  hasOwnMounts?: boolean | undefined;
  /** The folder of a cgroup that was made for a subject that is not isolated. */
  cgroup?: string | undefined;
  /** Holds the trial's input and the subject's data. Its files are never counted as memory. */
  workDir?: string | undefined;
}

/** A machine's description, read from the machine itself. */
export interface Machine {
  /** DMI's `sys_vendor` and `product_name`. */
  vendor: string | null;
  product: string | null;
  cpuModel: string | null;
  architecture: string;
  cpus: number;
  /** The logical CPUs that may be used, grouped by physical core. */
  cores: number[][];
  memoryBytes: number;
  kernel: string;
}

export interface CollectorCalls {
  machine(): Machine;
  watch(target: Target): void;
  /** The path is as the subject sees it. */
  watchFolder(path: string): void;
  sample(): Sample;
  descriptors(): Descriptors | null;
  diskUse(query: DiskQuery): number | null;
  listening(): number[];
  port(port: number): PortState | null;
}
