import { execFile, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test, vi } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { packageDir } from "../paths.ts";
import { connect } from "../runtime/docker/engine.ts";
import { baseImage, helperImage } from "../runtime/docker/helper-image.ts";
import { findOnPath } from "../runtime/program/path.ts";
import { quiet } from "../runtime/testing/quiet.ts";
import { skipIfMissing } from "./needs.ts";

const run = promisify(execFile);
const docker = (...args) => run("docker", args);
const NETNS = process.env.WEIR_TEST_LOAD_NETNS;

/** On the loopback of the engine's own namespace, where the engine needs no TLS. Gives its host and port. */
async function startRegistry(context) {
  const config = { version: "0.1", storage: { filesystem: { rootdirectory: "data" } }, http: { addr: "127.0.0.1:0" } };
  const cwd = folderWith({ "config.yml": JSON.stringify(config) }, context.onTestFinished);
  const child = spawn("nsenter", [`--net=/run/netns/${NETNS}`, "docker-registry", "serve", "config.yml"], { cwd });
  context.onTestFinished(() => void child.kill());
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (log += chunk));
  return vi.waitUntil(() => log.match(/listening on ([\d.:]+)/)?.[1], { timeout: 30_000 });
}

function subjectFiles(name, { tag = "1.0.0", script = "reference.mjs", license = undefined } = {}) {
  const subject = {
    name,
    version: tag,
    license,
    supports: { sources: ["tcp"], sinks: ["cloudwatch-ndjson"] },
    config: "config.json.liquid",
    docker: {
      image: "registry.invalid/maker/shipper:{{ version }}",
      command: ["node", `/weir/helpers/${script}`, "{{ configFile }}"],
    },
  };
  const template = readFileSync(join(packageDir, "containers/subjects/reference/config.json.liquid"));
  return {
    [`containers/subjects/${name}/subject.yaml`]: JSON.stringify(subject),
    [`containers/subjects/${name}/config.json.liquid`]: template,
  };
}

test("the scheduled check pulls and runs each image, and goes on past those that fail", async (context) => {
  skipIfMissing(context, NETNS ? undefined : "the engine's namespace is unknown. Run the tests under .ci/with-engines");
  skipIfMissing(context, findOnPath("docker-registry") ? undefined : "docker-registry is not installed");
  const [mirror, engine] = await Promise.all([startRegistry(context), connect()]);
  const image = `${mirror}/maker/shipper:1.0.0`;
  // A copy, since removing a pulled name from the helper image itself could remove that image under other tests.
  const helpers = await helperImage(engine, await baseImage(engine, quiet), quiet);
  const container = await engine.docker.createContainer({ Image: helpers, Cmd: ["node"] });
  await docker("commit", container.id, image).finally(() => container.remove());
  await docker("push", image);
  await docker("image", "rm", "--no-prune", image);

  const cwd = folderWith({
    ...subjectFiles("absent", { tag: "2.0.0" }),
    ...subjectFiles("broken", { script: "absent.mjs" }),
    ...subjectFiles("licensed", { license: { url: "https://example.com/terms" } }),
    ...subjectFiles("sound"),
  });
  const script = [join(packageDir, "scripts/check-images.mjs"), "--mirror", mirror];
  const check = (...names) => run(process.execPath, [...script, ...names], { cwd }).catch((error) => error);
  const { code, stdout, stderr } = await check("absent", "broken", "licensed", "reference", "sound");
  expect(stdout.trim().split("\n").slice(-5), stdout + stderr).toEqual([
    `fail  absent: ${mirror}/maker/shipper:2.0.0 could not be pulled`,
    `fail  broken: ndjson_throughput in ${image}`,
    "skip  licensed: its licence has to be accepted",
    "skip  reference: it has no image",
    `pass  sound: ndjson_throughput in ${image}`,
  ]);
  expect(code).toBe(1);
  await expect(docker("image", "inspect", image)).rejects.toThrow(/no such image/i);
  expect(await check("licensed")).not.toHaveProperty("code");
  expect(await check("misspelt")).toMatchObject({ code: 2, stderr: expect.stringContaining('no subject "misspelt"') });
});
