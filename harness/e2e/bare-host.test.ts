import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { expect, test } from "vitest";
import { runCli } from "./cli.ts";
import { skipIfMissing } from "./needs.ts";

// The harness looks for taskset in the system's folders too, so a short PATH would not hide it.
const HIDE = `mount -t tmpfs none /proc
for folder in /usr/bin /bin /usr/local/bin; do [ ! -x $folder/taskset ] || mount --bind /dev/null $folder/taskset; done
PATH=/absent exec "$@"`;

test("with no Docker, procfs or taskset, it runs what it can and says what it cannot", async (context) => {
  const [unshare, ...flags] = ["unshare", "--mount", "sh", "-ec", HIDE, "sh"];
  const canHide = spawnSync(unshare, [...flags, process.execPath, "--version"]).status === 0;
  skipIfMissing(context, !canHide && "it takes root on Linux to hide procfs");
  const { status, stderr, rows } = await runCli(
    context,
    "run --case ndjson_throughput --subject reference --set parallel=2 --warmup 200ms --duration 1s --json",
    { under: [unshare, ...flags], env: { DOCKER_HOST: "unix:///absent/docker.sock" }, emptyCache: true },
  );
  expect(status, stderr).toBe(0);
  for (const said of ["no procfs", "no taskset"]) {
    expect(stderr).toContain(said);
  }
  expect(stderr).toContain(`-${availableParallelism()}cpu/reference.json`);
  const unknown = { cpuSecondsPerMillionEvents: null, memoryPeakBytes: null, diskWriteBytes: null };
  expect(rows).toMatchObject([
    {
      subject: "reference",
      runtime: "process",
      verdict: "pass",
      runs: [unknown],
      series: { cpuCores: [null], memoryBytes: [null] },
      provenance: { cpuSplit: null },
    },
  ]);
  expect(rows[0].runs[0].events.delivered).toBeGreaterThan(0);
});
