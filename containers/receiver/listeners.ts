import type { Socket } from "node:net";
import type { NameServerSpec, OutputSpec } from "./control.ts";
import { Listener } from "./listener.ts";
import type { NameServer } from "./name-server.ts";

export interface ListenersHost {
  onConnection(socket: Socket): void;
  /** Resolves once connections to `to` are served like those to `from`. Each is an address and a port. */
  serveAlso(move: { from: string; to: string }): Promise<unknown>;
}

const keyOf = ({ address }: Listener) => `${address.host}:${address.port}`;

/** On loopback, and apart from the addresses that a sandbox begins with, which are in 127.0.0.0/16. */
const nextAddress = (address: string) => address.replace(/(?<=^127\.)\d+/, (part) => `${(Number(part) % 254) + 1}`);

/** Where the outputs listen, and the names that lead there. */
export class Listeners {
  readonly #host: ListenersHost;
  /** Each with the outputs that it serves. */
  readonly #current = new Map<Listener, OutputSpec[]>();
  readonly #old = new Map<Listener, OutputSpec[]>();
  #nameServer: NameServer | undefined;

  constructor(host: ListenersHost) {
    this.#host = host;
  }

  /** Outputs with the same address and port share a listener. Returns the output's port. */
  async open(output: OutputSpec, usualAddress: string): Promise<number> {
    const { port, address } = output;
    const sharers = [...this.#current.values()].find(
      ([first]) => port !== 0 && first?.port === port && first.address === address,
    );
    sharers?.push(output);
    if (sharers) return port;
    const listener = new Listener(this.#host.onConnection);
    this.#current.set(listener, [output]);
    return listener.open(address ?? usualAddress, port);
  }

  async serveNames(spec: NameServerSpec): Promise<void> {
    this.#nameServer = await (await import("./name-server.ts")).NameServer.open(spec);
  }

  /** Closes each port whose outputs are all down. */
  closeWhere(isDown: (output: OutputSpec) => boolean): void {
    for (const [listener, served] of this.#current) if (served.every(isDown)) listener.close();
  }

  reopen(): Promise<unknown> {
    return Promise.all([...this.#current.keys()].map((listener) => listener.reopen()));
  }

  /** Returns the names of the outputs that now have a second address. */
  async addAddresses(): Promise<string[]> {
    const named = [...this.#current].filter(([{ address }]) => this.#nameServer?.leadsTo(address.host));
    for (const [old, served] of named) {
      const [listener, { host, port }] = [new Listener(this.#host.onConnection), old.address];
      await listener.open(nextAddress(host), port);
      await this.#host.serveAlso({ from: keyOf(old), to: keyOf(listener) });
      this.#current.set(listener, served).delete(old);
      this.#old.set(old, served);
    }
    for (const [{ address }] of named) this.#nameServer?.move(address.host, nextAddress(address.host));
    return named.flatMap(([, served]) => served.map(({ name }) => name));
  }

  /** Returns the names of their outputs. */
  dropOldAddresses(): string[] {
    const names = [...this.#old.values()].flat().map(({ name }) => name);
    for (const listener of this.#old.keys()) listener.close();
    this.#old.clear();
    return names;
  }

  setNameServer(isDown: boolean): { failed: number } {
    return { failed: Object.assign(this.#nameServer as NameServer, { isDown }).failed };
  }
}
