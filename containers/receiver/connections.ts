import { Socket } from "node:net";
import { closeSocket, ignoreSocket, resetSocket } from "../common/reset-socket.ts";
import type { ConnectionAction } from "./control.ts";
import type { Sink } from "./sink.ts";

/** The open connections of a sink. */
export class Connections {
  /** Each connection, with the socket that its sink reads from. */
  readonly #sockets = new Map<Socket, Socket>();
  readonly #forgotten = new WeakSet<Socket>();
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

  /** Returns how many connections it acted on. */
  act(action: ConnectionAction): number {
    const chosen = [...this.#sockets]
      .filter(([connection]) => !connection.destroyed)
      .filter(([connection]) => action !== "reset-forgotten" || this.#forgotten.has(connection));
    for (const [connection, source] of chosen) {
      const socket = source.destroyed ? connection : source;
      if (action === "close") closeSocket(socket);
      else if (action === "forget") {
        this.#forgotten.add(connection);
        ignoreSocket(socket);
      } else resetSocket(socket);
    }
    return chosen.length;
  }
}
