import { expect, test } from "vitest";
import { engineMissing } from "../runtime/testing/missing.ts";
import { runCli } from "./cli.ts";
import { leftoversOf } from "./leftovers.ts";
import { expectAllDelivered, MAIN_JOB } from "./main-job.ts";
import { skipIfMissing } from "./needs.ts";

const BRIEFLY = "--set parallel=2 --set rate=1000 --warmup 200ms --duration 800ms";

test.concurrent("reference runs in Docker where an engine answers", async (context) => {
  skipIfMissing(context, await engineMissing());
  const result = await runCli(context, `${MAIN_JOB} --subject reference ${BRIEFLY}`);
  expect(result.status, result.stderr).toBe(0);
  expect(result.rows).toMatchObject([{ subject: "reference", runtime: "docker", baseline: true }]);
  expectAllDelivered(result.rows[0]);
  expect(await leftoversOf(result, "docker")).toEqual([]);
});

test.concurrent("with Node alone, the main job says how to get Tenzir, and runs nothing else", async (context) => {
  // Both are relative to the test's folder, which has neither.
  const env = { PATH: "no-programs", DOCKER_HOST: "unix://no-engine.sock" };
  const result = await runCli(context, `${MAIN_JOB} ${BRIEFLY}`, { env, emptyCache: true });
  expect(result.status, result.stderr).toBe(3);
  expect(result.stderr).toMatch(/tenzir is downloaded with pip, and there is none on PATH\.\s+Install it/);
  expect(result.rows).toMatchObject([{ subject: "tenzir", verdict: "error" }]);
  expect(await leftoversOf(result, "process")).toEqual([]);
});
