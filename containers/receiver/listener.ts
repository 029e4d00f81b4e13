import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";

/** A listening port that can be closed and opened again, as in an outage. It reads nothing: sinks do. */
export class Listener {
  readonly #server;
  #address = { host: "", port: 0 };

  constructor(onConnection: (socket: Socket) => void) {
    this.#server = createServer({ noDelay: true, pauseOnConnect: true }, onConnection);
  }

  /** Port 0 picks a free one. Returns the port. */
  async open(host: string, port: number): Promise<number> {
    await once(this.#server.listen(port, host), "listening");
    this.#address = { host, port: (this.#server.address() as AddressInfo).port };
    return this.#address.port;
  }

  get address(): { host: string; port: number } {
    return this.#address;
  }

  close(): void {
    this.#server.close();
  }

  async reopen(): Promise<void> {
    if (!this.#server.listening) await this.open(this.#address.host, this.#address.port);
  }
}
