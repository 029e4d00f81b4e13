import { Command } from "commander";
import { declareReceiver } from "./command.ts";

/** For the helper image, which holds no `harness`. The exit statuses are the same. */
export async function runStandalone(): Promise<void> {
  const command = new Command("receiver").exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));
  await declareReceiver(command).parseAsync();
}
