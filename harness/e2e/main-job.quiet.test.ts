import { expect, test } from "vitest";
import { engineMissing, tenzirMissing } from "../runtime/testing/missing.ts";
import { runCli } from "./cli.ts";
import { leftoversOf } from "./leftovers.ts";
import { expectAllDelivered, MAIN_JOB, savedRows } from "./main-job.ts";
import { skipIfMissing } from "./needs.ts";

test.for(["process", "docker"])("Tenzir scales with parallel in the %s runtime", async (runtime, context) => {
  skipIfMissing(context, await tenzirMissing());
  if (runtime === "docker") skipIfMissing(context, await engineMissing());
  // The service time allows 4,000 and 32,000 events a second, so it sets the ratio on any machine.
  const load = "--set parallel=1,8 --set serviceTimeMs=250 --set batchSize=1000 --set backlog=10k";
  const result = await runCli(context, `${MAIN_JOB} --runtime ${runtime} ${load} --warmup 2s --duration 3s`);
  expect(result.status, result.stderr).toBe(0);
  expect(result.rows).toHaveLength(2);

  const [one, eight] = [1, 8].map((parallel) => {
    const row = result.rows.find(({ params }) => params.parallel === parallel);
    expect(row).toMatchObject({ subject: "tenzir", runtime, exceeded: [] });
    expectAllDelivered(row);
    const [{ requests, memoryPeakBytes, cpuSecondsPerMillionEvents }] = row.runs;
    expect(requests).toMatchObject({ maxInFlight: parallel, rejected: 0 });
    expect(cpuSecondsPerMillionEvents).toBeGreaterThan(0);
    expect(memoryPeakBytes).toBeGreaterThan(10e6);
    expect(memoryPeakBytes).toBeLessThan(500e6);
    return row.eventsPerSecond.median;
  });
  expect(one).toBeGreaterThan(0);
  expect(eight).toBeGreaterThanOrEqual(5 * one);
  expect(savedRows(result, "tenzir")).toEqual(expect.arrayContaining(result.rows));
  expect(await leftoversOf(result, runtime)).toEqual([]);
});
