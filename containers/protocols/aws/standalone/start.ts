import type { Socket } from "node:net";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "../../../common/errors.ts";
import { Connections } from "../../../receiver/connections.ts";
import { Listener } from "../../../receiver/listener.ts";
import { serveHttp2Too } from "../../../receiver/serving/http2-too.ts";
import { USUAL_HOSTS } from "../../registry.ts";
import { checkFlags } from "./checks.ts";
import { withControls } from "./controls.ts";
import type { Flags } from "./flags.ts";
import { urlOf } from "./output.ts";
import { createService, type Service } from "./service.ts";

const OUTAGE_AFTER_MS = 5000;

export interface Started {
  /** Where it listens, first for plain HTTP. */
  urls: string[];
  service: Service;
  close(): void;
  /** Settles when the outage of the flags is over, and rejects if a port was taken meanwhile. */
  outage: Promise<void>;
}

function listenFailure({ code, message }: NodeJS.ErrnoException, host: string, port: number, flag: string): string {
  if (code === "EADDRINUSE")
    return `port ${port} is in use on ${host}. Choose another with ${flag}; 0 picks a free one.`;
  if (code === "EACCES") return `this user may not listen on port ${port}. Choose one from 1024 up with ${flag}.`;
  return `cannot listen on ${host} (${code ?? message}). --host must be an address of this machine.`;
}

/** Serves the mock alone. Bad flags and a port that cannot be had are a UsageError. */
export async function start(flags: Flags, say: (text: string) => void): Promise<Started> {
  checkFlags(flags);
  const { host, tlsPort, caFile } = flags;
  const service = createService(flags, say);
  const handler = withControls(service, host);
  const listeners: Listener[] = [];
  const connections = new Connections();
  const closed = new AbortController();

  function closePorts(): void {
    for (const listener of listeners) listener.close();
    connections.act("reset");
  }

  async function listen(scheme: string, serve: (socket: Socket) => void, port: number, flag: string): Promise<string> {
    const listener = new Listener((socket) => connections.serve(socket, serve));
    listeners.push(listener);
    const opened = await listener.open(host, port).catch((error) => {
      throw new UsageError(listenFailure(error, host, port, flag));
    });
    return urlOf(scheme, host, opened);
  }

  async function outage(forMs: number): Promise<void> {
    const { signal } = closed;
    try {
      await sleep(flags.outageAfter ?? OUTAGE_AFTER_MS, undefined, { signal });
      closePorts();
      say(`outage: not listening for ${forMs / 1000} s`);
      await sleep(forMs, undefined, { signal });
      await Promise.all(listeners.map((listener) => listener.reopen()));
      say("outage over: listening again");
    } catch (error) {
      closePorts();
      if (!signal.aborted) throw new UsageError(`cannot listen again after the outage: ${(error as Error).message}`);
    }
  }

  try {
    const urls = [await listen("http", serveHttp2Too(handler), flags.port, "--port")];
    if (tlsPort !== undefined && caFile !== undefined) {
      const { makeCertificates } = await import("../../../receiver/certificates.ts");
      const tls = await makeCertificates([host, hostname(), ...USUAL_HOSTS]);
      urls.push(await listen("https", serveHttp2Too(handler, tls), tlsPort, "--tls-port"));
      // Written after listening, so that a mock whose port is taken does not overwrite the running mock's CA.
      (await import("./ca-file.ts")).writeCaFile(caFile, tls.ca);
    }
    const close = () => {
      closed.abort();
      closePorts();
    };
    return { urls, service, close, outage: flags.outage ? outage(flags.outage) : Promise.resolve() };
  } catch (error) {
    closePorts();
    throw error;
  }
}
