import { fork } from "node:child_process";
import type { Socket } from "node:net";
import { type Calls, Channel, type Message } from "./channel.ts";
import { combineUsage, ownUsage, type Usage } from "./usage.ts";

/** A worker's entry point: given the channel to its coordinator, it answers calls and may accept connections. */
export type WorkerMain<Own extends Calls<Own>, Coordinator extends Calls<Coordinator>> = (
  coordinator: Channel<Coordinator, Own>,
) => {
  adopt?(socket: Socket): void;
};

export interface Worker<Own extends Calls<Own>, Coordinator extends Calls<Coordinator>> {
  channel: Channel<Own, Coordinator>;
  /** Gives it a connection from which nothing has been read. */
  pass(socket: Socket): void;
}

const CONNECTION = "connection";

/** Whether this process was started by `spawnWorkers`. */
export const isWorker = process.send !== undefined;

/**
 * Starts a helper's workers. A single worker runs in this process, at no extra cost. Several run as child processes of
 * this program, because Node 20 cannot pass a socket to a thread.
 */
export function spawnWorkers<Own extends Calls<Own>, Coordinator extends Calls<Coordinator>>(
  count: number,
  work: WorkerMain<Own, Coordinator>,
): Worker<Own, Coordinator>[] {
  if (count > 1) return Array.from({ length: count }, () => forkWorker());
  const channel: Channel<Own, Coordinator> = new Channel((message) => inner.receive(message));
  const inner: Channel<Coordinator, Own> = new Channel((message) => channel.receive(message));
  const { adopt } = work(inner);
  return [{ channel, pass: (socket) => adopt?.(socket) }];
}

function forkWorker<Own extends Calls<Own>, Coordinator extends Calls<Coordinator>>(): Worker<Own, Coordinator> {
  const child = fork(process.argv[1] as string, [], { stdio: ["ignore", "ignore", "inherit", "ipc"] });
  const channel = new Channel<Own, Coordinator>((message) => child.send(message));
  const giveUp = (what: unknown) => {
    // Continuing without the worker would count its events as lost by the subject.
    console.error(`A worker ended: ${what}.`);
    process.exit(1);
  };
  child.on("message", (message: Message) => channel.receive(message));
  child.on("error", giveUp).on("exit", (status, signal) => giveUp(signal ?? `status ${status}`));
  return { channel, pass: (socket) => child.send(CONNECTION, socket) };
}

/** The main program of a worker process. It ends with its coordinator. */
export function runWorker<Own extends Calls<Own>, Coordinator extends Calls<Coordinator>>(
  work: WorkerMain<Own, Coordinator>,
): void {
  const channel = new Channel<Coordinator, Own>((message) => process.send?.(message));
  const { adopt } = work(channel);
  process.on("disconnect", () => process.exit(0));
  process.on("message", (message: Message | typeof CONNECTION, socket) => {
    if (message !== CONNECTION) channel.receive(message);
    else if (socket) adopt?.(socket as Socket);
  });
}

/** A helper's total resource usage, from its workers' reports. */
export function poolUsage(workers: Usage[]): Usage {
  if (workers.length === 1) return combineUsage(workers);
  const coordinator = ownUsage();
  return { ...combineUsage([...workers, coordinator]), coordinatorCpuSeconds: coordinator.cpuSeconds };
}
