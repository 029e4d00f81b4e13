import { isIP } from "node:net";

const LOOPBACK = /^(localhost|0\.0\.0\.0|\[::1?\])$/;

/** Gives each host that a config calls an address of its own on loopback, so that each can have any port. */
export class Addresses {
  /** By host name. */
  readonly hosts: Record<string, string> = {};
  /** Those that take the place of addresses outside loopback, in Weir's copy of the config. */
  readonly replaced = new Map<string, string>();
  #count = 0;

  /** The hosts share one address. Also gives the names under which they are then called. */
  of(hosts: string[]): { address: string; hosts: string[] } {
    const known = hosts.map((host) => this.#known(host)).find(Boolean);
    const address = known ?? `127.0.${1 + Math.floor(this.#count / 250)}.${1 + (this.#count++ % 250)}`;
    for (const host of hosts.filter((each) => !this.#known(each))) {
      if (isIP(host)) this.replaced.set(host, address);
      else this.hosts[host] = address;
    }
    return { address, hosts: [...new Set(hosts.map((host) => this.replaced.get(host) ?? host))] };
  }

  #known(host: string): string | undefined {
    if (LOOPBACK.test(host)) return "127.0.0.1";
    if (isIP(host)) return host.startsWith("127.") ? host : this.replaced.get(host);
    return Object.hasOwn(this.hosts, host) ? this.hosts[host] : undefined;
  }
}
