import type { Usage } from "../common/usage.ts";
import type { Certificates } from "./certificates.ts";
import type { Aimed, ConnectionAction, ReceiverSpec } from "./control.ts";
import type { Report } from "./report.ts";
import type { Fault } from "./serving/faults.ts";
import type { BatchShape } from "./write-faults.ts";

/** What the receiver asks of each of its workers. */
export interface WorkerCalls {
  /** `ports` has that of each output. */
  configure(setup: { spec: ReceiverSpec; tls: Certificates | undefined; ports: number[] }): void;
  /** The output's shared state has changed. */
  update(change: { output: string; snapshot: unknown }): void;
  /** Sets the kind of fault that is pending, if any. Each write then asks the coordinator whether it meets it. */
  arm(kind: Fault["kind"] | null): void;
  /** The output refuses this batch for good. */
  refuseAsTooLarge(refused: { output: string; shape: BatchShape }): void;
  revokeKey(id: string): void;
  /** For each output, the key that signed its latest write. */
  latestKeys(): (string | null)[];
  renewCertificate(certificates: Certificates): void;
  /** What listens on `from` is served on `to` too. Each is an address and a port. */
  serveAlso(move: { from: string; to: string }): void;
  /** Returns how many connections that concerns. */
  actOnConnections(act: Aimed & { action: ConnectionAction }): number;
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
  nextFault(request: { output: string; call: string | undefined; shape?: BatchShape | undefined }): Fault | undefined;
}
