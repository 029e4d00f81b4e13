import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { baseImage } from "../runtime/docker/helper-image.ts";
import { copyImage } from "../runtime/docker/images.ts";
import { hashText } from "../runtime/program/digest.ts";
import { tenzirMissing } from "../runtime/testing/missing.ts";
import { quiet } from "../runtime/testing/quiet.ts";
import { runCli } from "./cli.ts";
import { skipIfMissing } from "./needs.ts";
import { twoEngines } from "./two-engines.ts";

vi.setConfig({ testTimeout: 360_000 });

const MAIN_JOB = "run --case ndjson_throughput --set rate=1000 --warmup 200ms --hardware test-host --json";
const fileOf = ({ folder }, subject) => join(folder, "results/test-host", `${subject}.json`);

test("Tenzir passes on the second engine, in a row that validate and reproduce understand", async (context) => {
  const swarm = await twoEngines(context);
  skipIfMissing(context, await tenzirMissing());
  const [result, trial] = await Promise.all([
    runCli(context, `${MAIN_JOB} --subject tenzir --set parallel=2 --duration 2s --subject-host ${swarm.url}`),
    swarm.nextTrial(),
  ]);
  expect(result.status, result.stderr).toBe(0);
  expect(trial.subject).toEqual(["collector", "subject", "subject-link"]);
  expect(trial.load).toEqual(["generator", "load-link", "receiver"]);
  expect(result.rows).toMatchObject([{ subject: "tenzir", runtime: "swarm", verdict: "pass" }]);
  const [{ runs, provenance }] = result.rows;
  expect(runs[0].events.delivered).toBeGreaterThan(0);
  expect(provenance.cpuSplit.subject).toHaveLength(swarm.subject.info.NCPU);
  expect(provenance.loadHost.hardware.cpus).toBe(swarm.load.info.NCPU);
  expect(provenance.link.roundTripMs).toBeGreaterThan(0);
  expect(result.stderr).toMatch(/Load from .* ms round trip/);
  expect(await swarm.leftoversOf(result)).toEqual([]);

  const file = fileOf(result, "tenzir");
  const [valid, hostless, planned] = await Promise.all([
    runCli(context, ["validate", file]),
    runCli(context, ["reproduce", file, "--dry-run"]),
    runCli(context, ["reproduce", file, "--dry-run", "--subject-host", swarm.url]),
  ]);
  expect(valid.status, valid.stdout).toBe(0);
  expect(hostless.stderr).toContain("Name the subject's with --subject-host");
  expect(planned.stderr).toContain("1 row of 1 to run again");
  expect(planned.stderr).not.toContain("is not like");
});

test("a restart case passes over TLS", async (context) => {
  const { overTls, leftoversOf } = await twoEngines(context);
  const args = `run --case tcp_to_tcp_persistent_restart_correctness --json --subject-host ${overTls.url}`;
  const result = await runCli(context, args, overTls.options);
  expect(result.status, result.stderr).toBe(0);
  expect(result.rows[0].runs[0].timeline).toContainEqual(expect.objectContaining({ step: "restart", confirmed: true }));
  expect(await leftoversOf(result)).toEqual([]);
});

test("an image that only the load host has is copied, once", async (context) => {
  const { load, subject } = await twoEngines(context);
  const name = "only-here:1";
  await load.docker.getImage(await baseImage(load, quiet)).tag({ repo: "only-here", tag: "1" });
  context.onTestFinished(async () => {
    await Promise.allSettled([load, subject].map(({ docker }) => docker.getImage(name).remove()));
  });
  const activity = { ...quiet, status: vi.fn() };
  expect(await copyImage(load, { ...subject, architecture: "another" }, name, activity)).toBeUndefined();
  for (const _ of [1, 2]) await copyImage(load, subject, name, activity);
  expect(activity.status).toHaveBeenCalledOnce();
  const [ours, theirs] = await Promise.all([load, subject].map(({ docker }) => docker.getImage(name).inspect()));
  expect(theirs.RootFS).toEqual(ours.RootFS);
});

test("container logs are written on the subject's host, which a context may name", async (context) => {
  const { url } = await twoEngines(context);
  const meta = JSON.stringify({ Name: "second", Endpoints: { docker: { Host: url } } });
  const result = await runCli(
    context,
    "run --case container_logs_throughput --set lanes=4 --set rate=200 --duration 1s --json --subject-host second",
    { files: { [`docker/contexts/meta/${hashText("second")}/meta.json`]: meta }, env: { DOCKER_CONFIG: "docker" } },
  );
  expect(result.rows, result.stderr).toMatchObject([{ runtime: "swarm", verdict: "pass" }]);
  expect(result.rows[0].runs[0].latencyMs.p50).toBeGreaterThan(0);
});

async function expectCleanOnceRejoined(context, swarm, result) {
  swarm.setLink("up");
  const clean = async () => {
    await runCli(context, `clean --subject-host ${swarm.url}`);
    expect(await swarm.leftoversOf(result)).toEqual([]);
  };
  await vi.waitFor(clean, { timeout: 90_000, interval: 1000 });
}

test("a broken overlay is an error while both engines answer, even if the subject dies", async (context) => {
  const swarm = await twoEngines(context);
  const args = `${MAIN_JOB} --subject reference --set parallel=1..3 --duration 3s --subject-host ${swarm.url}`;
  const running = runCli(context, args, { emptyCache: true, waits: { flushMs: 10_000, probeMs: 20_000 } });
  const second = await swarm.nextTrial(await swarm.nextTrial());
  await sleep(1000);
  // Too short to end the trial by itself.
  swarm.setLink("down");
  await Promise.all([swarm.subject.docker.getContainer(`${second.name}-subject`).kill(), sleep(1200)]);
  swarm.setLink("up");
  await swarm.nextTrial(second);
  swarm.setLink("down");
  const cutMs = performance.now();
  const result = await running;
  expect(performance.now() - cutMs).toBeLessThan(30_000);
  expect(result.status, result.stderr).toBe(3);
  const { results } = JSON.parse(readFileSync(fileOf(result, "reference"), "utf8"));
  expect(results.map(({ verdict }) => verdict).sort()).toEqual(["error", "error", "pass"]);
  const lost = expect.stringContaining("The link to the subject's host was lost");
  expect(results.flatMap(({ reasons }) => reasons)).toEqual([lost, lost]);
  await expectCleanOnceRejoined(context, swarm, result);
});

test("a host that falls silent, engine and all, is an error", async (context) => {
  const swarm = await twoEngines(context);
  const args = `${MAIN_JOB} --subject reference --set parallel=1 --duration 60s --subject-host ${swarm.overTls.url}`;
  const running = runCli(context, args, { ...swarm.overTls.options, emptyCache: true });
  await swarm.nextTrial();
  swarm.setLink("down");
  const cutMs = performance.now();
  const result = await running;
  expect(performance.now() - cutMs).toBeLessThan(30_000);
  expect(result.status, result.stderr).toBe(3);
  expect(result.rows).toMatchObject([{ verdict: "error", reasons: [expect.stringContaining("was lost")] }]);
  expect(await swarm.load.docker.listContainers({ all: true })).toEqual([]);
  await expectCleanOnceRejoined(context, swarm, result);
});
