import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { parseCount, within } from "../../containers/common/units.ts";
import { displayPath } from "../catalog/text-file.ts";
import { EXIT } from "../errors.ts";
import { readFlag } from "../request/flags.ts";
import { announce } from "../site/announce.ts";
import { loadSite, resultsFolder } from "../site/load.ts";
import { HOST, serveSite } from "../site/server.ts";
import { interruptSignal } from "./interrupt.ts";

const DEFAULT_PORT = 4173;

export async function serve(flags: { port?: string; results?: string }): Promise<number> {
  const port = readFlag("--port", flags.port, within(parseCount, 0, 65_535)) ?? DEFAULT_PORT;
  const folder = resultsFolder(flags.results);
  const { site, files } = loadSite(folder);
  const server = await serveSite(port, files, () => loadSite(folder).files);
  const stopped = once(interruptSignal(), "abort");
  console.log(`Serving ${displayPath(folder)}, with ${announce(site)}, at`);
  console.log(`\n  http://${HOST}:${(server.address() as AddressInfo).port}/\n`);
  console.log("Reload the page to see new results. Ctrl-C stops.");
  await stopped;
  server.close();
  server.closeAllConnections();
  return EXIT.interrupted;
}
