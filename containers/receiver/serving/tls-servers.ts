import type { Server } from "node:tls";
import { trackTlsSocket } from "../../common/reset-socket.ts";

export interface ServerKeys {
  key: string | Buffer;
  cert: string | Buffer;
}

const serversByKeys = new WeakMap<ServerKeys, Server[]>();

/** Every server that ends TLS passes through this, so that its connections can be ended and its certificate renewed. */
export function trackTlsServer<Tracked extends Server>(server: Tracked, keys: ServerKeys): Tracked {
  serversByKeys.set(keys, [...(serversByKeys.get(keys) ?? []), server]);
  return server.on("secureConnection", trackTlsSocket);
}

/** The servers that began with `first` show the new certificate to each later connection. */
export function renewCertificate(first: ServerKeys, { key, cert }: ServerKeys): void {
  for (const server of serversByKeys.get(first) ?? []) server.setSecureContext({ key, cert });
}
