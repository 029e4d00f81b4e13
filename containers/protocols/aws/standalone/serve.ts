import type { Flags } from "./flags.ts";
import { greeting, logLine } from "./output.ts";
import { start } from "./start.ts";

/** The open ports keep the process alive from here on. */
export async function serve(flags: Flags): Promise<void> {
  // Nothing is on disk, and an answer that is being held must not delay the end.
  for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => process.exit(0));
  const { urls, outage } = await start(flags, (text) => console.log(logLine(text)));
  console.log(greeting(flags, urls));
  await outage;
}
