import { loadService } from "../protocols/loaders.ts";
import type { ServiceKind } from "../protocols/registry.ts";
import type { Certificates } from "./certificates.ts";
import { Connections } from "./connections.ts";
import type { ServiceSpec } from "./control.ts";
import { Listener } from "./listener.ts";
import { serveHttp } from "./serving/http-server.ts";

/** Serves what a user's config calls besides its outputs. */
export class Services {
  readonly #open: { kind: ServiceKind; listener: Listener; connections: Connections }[] = [];

  async open(specs: ServiceSpec[], certificates: Certificates | undefined): Promise<void> {
    for (const { kind, address, port, tls, keysLastMs } of specs) {
      const serve = serveHttp((await loadService[kind]()).open({ keysLastMs }), tls ? certificates : undefined);
      const connections = new Connections();
      const listener = new Listener((socket) => connections.serve(socket, serve));
      await listener.open(address, port);
      this.#open.push({ kind, listener, connections });
    }
  }

  async set({ kind, isDown }: { kind: ServiceKind; isDown: boolean }): Promise<{ listeners: number }> {
    const chosen = this.#open.filter((service) => service.kind === kind);
    for (const { listener, connections } of chosen) {
      if (isDown) {
        listener.close();
        connections.act("reset");
      } else await listener.reopen();
    }
    return { listeners: chosen.length };
  }
}
