import { performance } from "node:perf_hooks";
import { nowMs } from "./clock.ts";
import { type Stall, StallWatch } from "./stalls.ts";

/** What a helper has used since it started. */
export interface Usage {
  atMs: number;
  cpuSeconds: number;
  /** The part of that which no worker can share. Unset where the coordinator is its own only worker. */
  coordinatorCpuSeconds?: number;
  memoryPeakBytes: number;
  /** For each of its processes, the time that it was not waiting for input, whether or not it had a CPU. */
  busySeconds: number[];
  stalls: Stall[];
}

let stallWatch: StallWatch | undefined;

export function watchOwnStalls(): void {
  stallWatch = new StallWatch();
}

export function ownUsage(): Usage {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return {
    atMs: nowMs(),
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    memoryPeakBytes: maxRSS * 1024,
    busySeconds: [performance.eventLoopUtilization().active / 1000],
    stalls: stallWatch?.look() ?? [],
  };
}

export function combineUsage(processes: Usage[]): Usage {
  const sum = (read: (usage: Usage) => number) => processes.reduce((total, usage) => total + read(usage), 0);
  return {
    atMs: sum(({ atMs }) => atMs) / processes.length,
    cpuSeconds: sum(({ cpuSeconds }) => cpuSeconds),
    memoryPeakBytes: sum(({ memoryPeakBytes }) => memoryPeakBytes),
    busySeconds: processes.flatMap(({ busySeconds }) => busySeconds),
    stalls: processes.flatMap(({ stalls }) => stalls),
  };
}
