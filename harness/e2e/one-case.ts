// biome-ignore-all lint/style/noRestrictedImports: like the launchers, it runs a command.
import { join } from "node:path";
import { Command } from "commander";
import { expect } from "vitest";
import { loadCatalog } from "../catalog/catalog.ts";
import { folderWith } from "../catalog/testing/files.ts";
import { withRunFlags } from "../cli/shared-options.ts";
import { requestOf } from "../request/run-request.ts";
import { ProcessEnvironment } from "../runtime/process/environment.ts";
import { exitStatusOf } from "../sweep/request.ts";
import { sweep } from "../sweep/sweep.ts";
import { Progress } from "../terminal/progress.ts";
import { waitsOf } from "./waits.ts";

export const FORWARDER = join(import.meta.dirname, "forwarder");

ProcessEnvironment.isHostShared = true;
const catalog = loadCatalog();

/**
 * Runs one short trial of a case, as `harness run` does. Its parts are real processes, but the orchestrator is the
 * test's own, which saves the second of CPU that the command takes to start. A timeline takes its own time.
 *
 * `flags` are those of `run`, and may give another window. Like `name`, they may name one of `files`. `waits` replaces
 * some of those in harness/waits.ts. `said` has the progress lines and the row's reasons, for a failed `expect`.
 */
export async function runCase(context, name, options = {}) {
  const { subject = "reference", runtime = "process", flags = [], files = {}, waits } = options;
  const folder = folderWith(files, context.onTestFinished);
  const short = ["--warmup", "0s", "--duration", "500ms", "--results", join(folder, "results")];
  const words = ["--case", name, "--subject", subject, "--runtime", runtime, ...short, ...flags];
  const args = words.map((word) => (Object.hasOwn(files, word) ? join(folder, word) : word));
  const request = requestOf(catalog, withRunFlags(new Command().exitOverride()).parse(args, { from: "user" }).opts());

  let said = "";
  const progress = new Progress({ write: (text) => (said += text) }, context.signal);
  // Pinned, the helpers of all the trials that run at once would share half the cores, and leave the rest idle.
  const cpus = context.task.concurrent ? null : undefined;
  const running = sweep({ ...request, cpus, plan: { ...request.plan, waits: waitsOf(context, waits) } }, progress);
  // A timeout aborts the signal, and the trial then removes what it started.
  context.onTestFinished(async () => void (await Promise.allSettled([running])));
  const outcome = await running;
  expect(outcome.rows, said).toHaveLength(1);
  const row = JSON.parse(JSON.stringify(outcome.rows[0].row));
  return { status: exitStatusOf(outcome), said: said + row.reasons.join("\n"), row, run: row.runs[0] };
}
