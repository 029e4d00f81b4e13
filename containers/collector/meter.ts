import { nowMs } from "../common/clock.ts";
import { Cgroup } from "./cgroup.ts";
import type { Sample, Target } from "./control.ts";
import { readHostTimes } from "./host-times.ts";
import { Memory } from "./memory.ts";
import { readNetwork, readThreads, TICKS_PER_SECOND } from "./procfs.ts";
import { type Reading, type Readings, Tree } from "./tree.ts";

type Pick = (reading: Reading) => number | null;

/**
 * A counter summed over a changing process tree. The kernel adds an exited process's usage to the parent that waits for
 * it. If no process in the tree does (an orphan, or a parent that ignores SIGCHLD), its last reading is kept.
 */
class Total {
  value: number | null = null;
  #ended = 0;
  readonly #used: Pick;
  readonly #inherited: Pick;

  constructor(used: Pick, inherited: Pick) {
    this.#used = used;
    this.#inherited = inherited;
  }

  update(before: Readings, now: Readings): void {
    let owed = 0;
    for (const [pid, last] of before) {
      const next = now.get(pid);
      if (next?.startTicks === last.startTicks) owed -= (this.#inherited(next) ?? 0) - (this.#inherited(last) ?? 0);
      else if (before.has(last.parent)) owed += this.#used(last) ?? 0;
      else this.#ended += this.#used(last) ?? 0;
    }
    this.#ended += Math.max(0, owed);
    const known = [...now.values()].map(this.#used).filter((used) => used !== null);
    if (known.length > 0) this.value = known.reduce((sum, used) => sum + used, this.#ended);
  }
}

const diskRead: Pick = (reading) => reading.diskReadBytes;
const diskWrite: Pick = (reading) => reading.diskWriteBytes;

/** Turns readings of a subject's processes into samples. Once they have all ended, the totals stay as last seen. */
export class Meter {
  readonly #target: Target;
  readonly #tree: Tree;
  readonly #ticks = new Total(
    (reading) => reading.ownTicks + reading.childTicks,
    (reading) => reading.childTicks,
  );
  readonly #diskRead = new Total(diskRead, diskRead);
  readonly #diskWrite = new Total(diskWrite, diskWrite);
  readonly #cgroup: Cgroup;
  readonly #memory: Memory;
  #last: Readings = new Map();
  #cpuSeconds: number | null = null;
  #hasDiscardedCpu = false;

  constructor(target: Target) {
    this.#target = target;
    this.#tree = new Tree(target);
    this.#cgroup = new Cgroup(target);
    this.#memory = new Memory(target, this.#cgroup);
  }

  /** As of the last reading. */
  get pids(): number[] {
    return [...this.#last.keys()];
  }

  /** Keeps the totals and the peak up to date between samples. */
  read(): void {
    const now = this.#tree.read();
    for (const total of [this.#ticks, this.#diskRead, this.#diskWrite]) total.update(this.#last, now);
    this.#hasDiscardedCpu ||= [...now.values()].some((reading) => reading.ignoresChildren);
    this.#memory.update(this.#last, now);
    this.#last = now;
  }

  sample(): Sample {
    this.read();
    const network = this.#target.isolated ? readNetwork(this.#target.pid) : null;
    this.#cpuSeconds = this.#readCpuSeconds();
    return {
      atMs: nowMs(),
      cpuSeconds: this.#cpuSeconds,
      threadSeconds: readThreads(this.#last.keys()),
      memoryBytes: this.#memory.bytes,
      memoryPeakBytes: this.#memory.peakBytes,
      diskReadBytes: this.#diskRead.value,
      diskWriteBytes: this.#diskWrite.value,
      networkInBytes: network?.inBytes ?? null,
      networkOutBytes: network?.outBytes ?? null,
      host: readHostTimes(),
    };
  }

  #readCpuSeconds(): number | null {
    if (this.#cgroup.countsCpu) return this.#cgroup.cpuSeconds() ?? this.#cpuSeconds;
    return this.#ticks.value === null || this.#hasDiscardedCpu ? null : this.#ticks.value / TICKS_PER_SECOND;
  }
}
