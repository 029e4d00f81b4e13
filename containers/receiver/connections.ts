import { Socket } from "node:net";
import { resetSocket } from "../common/reset-socket.ts";
import type { Sink } from "./sink.ts";

/** The open connections of a sink. */
export class Connections {
  /** Each connection, with the socket that its sink reads from. */
  readonly #sockets = new Map<Socket, Socket>();
  #stalled = false;

  /** Takes a connection from a listener, passes it to the sink, and then starts reading. */
  serve(socket: Socket, sink: Sink["serve"]): void {
    // A client may end its side before it reads the answer.
    socket.allowHalfOpen = true;
    const served = sink(socket);
    const source = served instanceof Socket ? served : socket;
    // A sink that replaces the socket destroys it, and the replacement is then the one to reset.
    this.track(socket.destroyed ? source : socket, source);
    if (this.#stalled) source.pause();
    else source.resume();
  }

  /** Takes a connection that is being served already. */
  track(connection: Socket, source = connection): void {
    if (!this.#sockets.has(connection)) connection.on("close", () => this.#sockets.delete(connection));
    this.#sockets.set(connection, source);
  }

  /** Pauses or resumes reading on all connections, including new ones. Returns how many are open. */
  stall(stalled: boolean): number {
    this.#stalled = stalled;
    for (const source of this.#sockets.values()) source[stalled ? "pause" : "resume"]();
    return this.#sockets.size;
  }

  /** Resets every connection, and returns how many there were. */
  reset(): number {
    const open = [...this.#sockets].filter(([connection]) => !connection.destroyed);
    for (const [connection, source] of open) resetSocket(source.destroyed ? connection : source);
    return open.length;
  }
}
