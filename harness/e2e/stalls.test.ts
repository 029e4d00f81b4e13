import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { readText } from "../../containers/collector/procfs.ts";
import { sendSignal } from "../runtime/process/leftovers.ts";
import { startCli } from "./cli.ts";
import { pidsIn } from "./leftovers.ts";
import { skipIfMissing } from "./needs.ts";

const LINE = "run --case ndjson_latency --subject reference --runtime process --set rate=200 --json --verbose";

test.concurrent.for([
  ["receiver", "The receiver"],
  ["generator", "The generator"],
  ["orchestrator", "Weir"],
])("a run in which the %s is suspended is an error, and blames no subject", async ([role, name], context) => {
  skipIfMissing(context, !existsSync("/proc/self") && "there is no procfs in which to find the helpers");
  const { child, output, tmpDir, finished } = startCli(context, LINE, { emptyCache: true, waits: { stallMs: 5000 } });
  await context.expect.poll(() => output.stderr, { timeout: 60_000 }).toContain(": measuring");
  const isRole = (pid) => readText(`/proc/${pid}/cmdline`)?.includes(`${role}.mjs`);
  const pids = role === "orchestrator" ? [child.pid] : pidsIn(tmpDir).filter(isRole);
  for (const pid of pids) sendSignal(pid, "SIGSTOP");
  await sleep(6000);
  for (const pid of pids) sendSignal(pid, "SIGCONT");
  const { status, rows } = await finished;
  expect([status, rows[0].reasons]).toEqual([3, [expect.stringMatching(`^${name} stood still for`)]]);
});
