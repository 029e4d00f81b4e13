import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { resetSocket } from "../common/reset-socket.ts";
import { type Address, RETRY_MS } from "./source.ts";

/** Connects, however long it takes for the port to open. */
export async function dial({ host, port }: Address): Promise<Socket> {
  for (;;) {
    const socket = connect({ host, port, noDelay: true }).on("error", () => socket.destroy());
    try {
      await once(socket, "connect");
      // Dialling a free loopback port can pick that same port as its own, and so connect to itself.
      if (socket.localPort !== socket.remotePort || socket.localAddress !== socket.remoteAddress)
        return socket.resume();
      resetSocket(socket);
    } catch {
      await sleep(RETRY_MS);
    }
  }
}
