import type { Usage } from "../common/usage.ts";
import type { Certificates } from "./certificates.ts";
import type { ReceiverSpec } from "./control.ts";
import type { Report } from "./report.ts";
import type { Fault } from "./serving/faults.ts";

/** What the receiver asks of each of its workers. */
export interface WorkerCalls {
  configure(setup: { spec: ReceiverSpec; tls: Certificates | undefined }): void;
  /** The sink's shared state has changed. */
  update(snapshot: unknown): void;
  /** Sets whether a fault is pending, in which case each write asks the coordinator for it. */
  arm(armed: boolean): void;
  /** Resets its connections, and says how many there were. */
  reset(): number;
  /** Pauses or resumes reading. Returns how many connections it has. */
  stall(stalled: boolean): number;
  /** Names the port of the sink for errors. */
  route(errorPort: number): void;
  /** Sends a report now. */
  flush(): void;
  usage(): Usage;
}

/** What a worker asks of the coordinator, which holds the ledger and the sink's shared state. */
export interface CoordinatorCalls {
  report(report: Report): void;
  askShared(request: unknown): unknown;
  nextFault(call: string | undefined): Fault | undefined;
}
