import type { Address, Server } from "../../containers/protocols/registry.ts";
import type { ReceiverCalls, ReceiverNews } from "../../containers/receiver/control.ts";
import { RunError } from "../errors.ts";
import type { RunningServer, TrialEnvironment } from "../runtime/runtime.ts";
import { describeExit, lastLines } from "./exits.ts";
import type { HelperLink } from "./helper-link.ts";
import type { Watchdog } from "./watchdog.ts";

const USUAL_PORTS = [9092, 9093, 9094];
const START_MS = 120_000;

/** Where a real server will listen. The receiver is told that before the server starts, and the server then its port. */
export interface PlacedServer {
  server: Server;
  direct: Address;
  relayed: Address;
  sparePort: number;
}

type Host = Pick<TrialEnvironment, "serverHost" | "portFor" | "startServer" | "listenHost">;

export async function placeServer(server: Server, environment: Host): Promise<PlacedServer> {
  const host = environment.serverHost;
  const [direct = 0, relayed = 0, sparePort = 0] = await Promise.all(
    USUAL_PORTS.map((usual) => environment.portFor(usual)),
  );
  return { server, direct: { host, port: direct }, relayed: { host, port: relayed }, sparePort };
}

/** Starts it, and returns once it is ready. If it ends, so does the trial, as an error. */
export async function startServer(
  { server, direct, relayed, sparePort }: PlacedServer,
  relay: Address | undefined,
  environment: Host,
  { receiver, watchdog }: { receiver: HelperLink<ReceiverCalls, ReceiverNews>; watchdog: Watchdog },
): Promise<RunningServer> {
  const places = { listenHost: environment.listenHost, address: direct, relay, relayedPort: relayed.port, sparePort };
  const running = await watchdog.guard(environment.startServer((dir) => server.launch({ ...places, dir })));
  running.exited.then(
    (exit) => watchdog.trip(new RunError(`${server.title} ${describeExit(exit)}.${lastLines(running.log())}`)),
    (error) => watchdog.trip(error),
  );
  const prepared = receiver.start("prepareServer", { name: server.name, address: direct });
  if (await watchdog.within(START_MS, () => prepared.done)) return running;
  throw new RunError(`${server.title} did not start within ${START_MS / 1000} s.${lastLines(running.log())}`);
}
