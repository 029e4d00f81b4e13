import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { connect } from "../runtime/docker/engine.ts";
import { removeAll } from "../runtime/docker/leftovers.ts";
import { readResultsFile } from "../store/results-file.ts";
import { engineProxy } from "./engine-proxy.ts";
import { leftoversOf } from "./leftovers.ts";
import { skipIfMissing } from "./needs.ts";
import { brief, endless, RUNTIMES, startUnruly } from "./unruly.ts";

const SMALL = "size=4m";

function smallDisk(context) {
  const folder = mkdtempSync(join(tmpdir(), "small-disk-"));
  const { status } = spawnSync("mount", ["-t", "tmpfs", "-o", SMALL, "tmpfs", folder]);
  context.onTestFinished(() => {
    if (status === 0) spawnSync("umount", ["--lazy", folder]);
    rmdirSync(folder);
  });
  skipIfMissing(context, status === 0 ? undefined : "a tmpfs cannot be mounted");
  return folder;
}

/** Makes each volume that the harness asks for a moment earlier, as a small tmpfs. */
function smallVolumes(context) {
  return engineProxy(context, async (text) => {
    const Name = text.match(/^POST \S*\/volumes\/create.*?(weir-[0-9a-f]{8})/s)?.[1];
    const DriverOpts = { type: "tmpfs", device: "tmpfs", o: SMALL };
    if (!Name) return;
    const engine = await connect();
    await engine.docker.createVolume({ Name, DriverOpts });
    context.onTestFinished(() => removeAll(engine, { volumes: [Name] }));
  });
}

/** The sweep's last case passed, each before it is an error with its cause, and all are saved. */
async function expectErrors(cli, runtime, causes) {
  const result = await cli.finished;
  const errors = causes.map((cause) => ({ verdict: "error", reasons: [expect.stringMatching(cause)] }));
  expect(result.rows, result.stderr).toMatchObject([...errors, { case: "later", verdict: "pass" }]);
  expect(result.status).toBe(3);
  expect(readResultsFile(cli.resultsFile).results).toEqual(result.rows);
  expect(await leftoversOf(result, runtime)).toEqual([]);
}

describe.for(RUNTIMES)(
  "in the %s runtime, it is an error, and the sweep goes on, when",
  { concurrent: true },
  (runtime) => {
    test("a helper or one of its workers dies", async (context) => {
      const deaths = [
        ["kill", "generator", /^The generator was ended by SIGKILL/],
        ["kill", "receiver", /^The receiver was ended by SIGKILL/],
        ["kill", "collector", /^The collector was ended by SIGKILL/],
        ["killWorker", "receiver", /^The receiver exited.*A worker ended: SIGKILL/s],
      ];
      const cases = { cut: endless({ nth: `1..${deaths.length}` }), later: brief() };
      const cli = await startUnruly(context, runtime, cases, { flags: ["--workers", "2"] });
      for (const [index, [act, role]] of deaths.entries()) {
        await cli.reached("loaded");
        await cli[act](role);
        await cli.said(`[${index + 1}/`);
      }
      const causes = deaths.map(([, , cause]) => cause);
      await expectErrors(cli, runtime, causes);
    });

    test("a subject dies of a full disk", async (context) => {
      const env = runtime === "docker" ? (await smallVolumes(context)).env : { TMPDIR: smallDisk(context) };
      const cli = await startUnruly(
        context,
        runtime,
        { cut: endless({ habit: "fill-disk" }), later: brief() },
        { env },
      );
      await expectErrors(cli, runtime, [/^The disk .* became full\. Make room/]);
      // What is left on an engine is found by `expectErrors`.
      expect(runtime === "docker" ? [] : readdirSync(env.TMPDIR)).toEqual([]);
    });
  },
);

describe.concurrent("when", () => {
  test("the engine goes away, trials are errors until it is back, and their remains are then removed", async (context) => {
    const proxy = await engineProxy(context);
    const cases = { cut: endless({ habit: "swallow" }), during: brief(), later: brief() };
    const cli = await startUnruly(context, "docker", cases, { env: proxy.env });
    await cli.reached("loaded");
    proxy.close();
    await cli.said("[1/3]");
    // The second trial fails at once, and then spends about 8 s trying to clear up.
    await sleep(2000);
    await proxy.open();
    await expectErrors(cli, "docker", [/^Docker could not/, /^Docker could not create/]);
  });

  test("the results' disk is full, the file stays whole and the rows are still printed", async (context) => {
    const disk = smallDisk(context);
    const options = { flags: ["--results", disk] };
    const file = join(disk, "box/unruly.json");
    await (await startUnruly(context, "process", { first: brief() }, options)).finished;
    const before = readFileSync(file, "utf8");
    expect(() => writeFileSync(join(disk, "ballast"), Buffer.alloc(5e6))).toThrow("ENOSPC");
    const { status, stderr, rows } = await (await startUnruly(context, "process", { later: brief() }, options))
      .finished;
    expect(stderr).toMatch(/unruly.json was not saved: ENOSPC/);
    expect([status, rows[0].verdict]).toEqual([3, "pass"]);
    expect(readFileSync(file, "utf8")).toBe(before);
    expect(readdirSync(join(disk, "box"))).toEqual(["unruly.json"]);
  });
});
