import type { Usage } from "../common/usage.ts";
import type { Certificates } from "./certificates.ts";
import type { Aimed, ReceiverSpec } from "./control.ts";
import type { Report } from "./report.ts";
import type { Fault } from "./serving/faults.ts";

/** What the receiver asks of each of its workers. */
export interface WorkerCalls {
  /** `ports` has that of each output. */
  configure(setup: { spec: ReceiverSpec; tls: Certificates | undefined; ports: number[] }): void;
  /** The output's shared state has changed. */
  update(change: { output: string; snapshot: unknown }): void;
  /** Sets whether a fault is pending, in which case each write asks the coordinator for it. */
  arm(armed: boolean): void;
  /** Resets the output's connections, and says how many there were. */
  takeDown(output: string): number;
  bringUp(): void;
  /** Pauses or resumes reading. Returns how many connections that concerns. */
  stall(stall: Aimed & { stalled: boolean }): number;
  /** Returns once its reports so far have been merged. */
  flush(): void;
  usage(): Usage;
}

/** What a worker asks of the coordinator, which holds the ledgers and the sinks' shared state. */
export interface CoordinatorCalls {
  /** One for each output. */
  report(reports: Report[]): void;
  askShared(question: { output: string; request: unknown }): unknown;
  nextFault(request: { output: string; call: string | undefined }): Fault | undefined;
}
