import { createSocket } from "node:dgram";
import { once } from "node:events";
import { type Answer, AUTHORITATIVE_ANSWER, decode, encode, type Packet, RECURSION_AVAILABLE } from "dns-packet";
import type { NameServerSpec } from "./control.ts";

const PORT = 53;
const TTL_SECONDS = 1;
const CODES = { ok: 0, serverFailure: 2, noSuchName: 3 };

/** The DNS server of a sandbox. It knows the names of the trial, and asks nobody else. */
export class NameServer {
  isDown = false;
  /** The look-ups of its names that it has failed. */
  failed = 0;
  readonly #addresses: Map<string, string>;
  readonly #socket = createSocket("udp4");

  private constructor(hosts: NameServerSpec["hosts"]) {
    this.#addresses = new Map(Object.entries(hosts));
    this.#socket.on("message", (bytes, { port, address }) => {
      const query = queryIn(bytes);
      if (query) this.#socket.send(encode(this.#answer(query)), port, address);
    });
  }

  static async open({ address, hosts }: NameServerSpec): Promise<NameServer> {
    const server = new NameServer(hosts);
    await once(server.#socket.bind(PORT, address), "listening");
    return server;
  }

  leadsTo(address: string): boolean {
    return [...this.#addresses.values()].includes(address);
  }

  move(from: string, to: string): void {
    for (const [name, address] of this.#addresses) if (address === from) this.#addresses.set(name, to);
  }

  #answer({ id, questions = [] }: Packet): Packet {
    const { name = "", type } = questions[0] ?? {};
    const data = this.#addresses.get(name.toLowerCase());
    if (this.isDown && data) this.failed++;
    const code = this.isDown ? CODES.serverFailure : data ? CODES.ok : CODES.noSuchName;
    const answers: Answer[] = data && type === "A" && !this.isDown ? [{ type, name, ttl: TTL_SECONDS, data }] : [];
    return { type: "response", id, flags: AUTHORITATIVE_ANSWER | RECURSION_AVAILABLE | code, questions, answers };
  }
}

function queryIn(bytes: Buffer): Packet | undefined {
  try {
    return decode(bytes);
  } catch {
    return undefined;
  }
}
