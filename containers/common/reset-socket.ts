import type { Socket } from "node:net";

/** For each TCP socket that carries TLS, the socket that is ended in its place. */
const tlsSockets = new WeakMap<Socket, Socket>();

/** Node gives no public way to the TCP socket under a TLS socket. */
const tcpSocketOf = (socket: Socket) => (socket as Socket & { _parent?: Socket | null })._parent ?? socket;

/** A server calls this for each TLS socket, since the TCP socket under it does not show that it is ending. */
export function trackTlsSocket(socket: Socket): void {
  tlsSockets.set(tcpSocketOf(socket), socket);
}

const isEnding = (socket: Socket | undefined) => socket?.writableEnded && !socket.writableFinished;

/**
 * Ends a connection with a TCP reset, or with a plain close if this side is in the middle of ending it. libuv refuses a
 * reset during a shutdown, and Node then never closes the handle, so that the process spins when it exits.
 */
export function resetSocket(socket: Socket): void {
  if (socket.destroyed) return;
  const tcp = tcpSocketOf(socket);
  if (isEnding(socket) || isEnding(tlsSockets.get(tcp))) tcp.destroy();
  else tcp.resetAndDestroy();
}

/** Ends a connection in good order, as a server ends one that is idle. What the client sends afterwards is reset. */
export function closeSocket(socket: Socket): void {
  if (!socket.destroyed) (tlsSockets.get(socket) ?? socket).destroySoon();
}

/** Reads no more of a connection. `pause` would not do: TLS and HTTP read straight from the socket's handle. */
export function ignoreSocket(socket: Socket): void {
  const { _handle: handle } = tcpSocketOf(socket) as Socket & { _handle?: { readStop(): void } | null };
  handle?.readStop();
}
