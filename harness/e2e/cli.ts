import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../catalog/testing/files.ts";
import { packageDir } from "../paths.ts";
import { identityOf } from "../runtime/owner.ts";
import { waitsOf } from "./waits.ts";

/**
 * Runs the built command in a temporary folder, which holds `files`, its `./results` and its TMPDIR until the test
 * ends. `args` is a list, or a line of words. `rows` is stdout, parsed, where `--json` printed any.
 *
 * With `emptyCache` it sees none of the user's downloads, and leaves no log of a failed run in their cache. `under` is
 * a command that runs it. `waits` replaces some of those in harness/waits.ts.
 */
export function runCli(context, args, options) {
  return startCli(context, args, options).finished;
}

/** As `runCli`, for a test that acts while the command runs. `reuse` is the folder of an earlier one. */
export function startCli(context, args, options = {}) {
  const { files = {}, env = {}, emptyCache = false, netns = "", under = [], reuse = "", waits } = options;
  const words = Array.isArray(args) ? args : args.split(" ");
  const folder = reuse || folderWith(files, context.onTestFinished);
  const tmpDir = join(folder, "tmp");
  mkdirSync(tmpDir, { recursive: true });
  const cache = emptyCache ? { WEIR_CACHE_DIR: join(folder, "cache") } : {};
  const [program, ...rest] = [...(netns ? ["nsenter", `--net=/run/netns/${netns}`] : under), process.execPath];
  const launcher = waits || (words[0] === "run" && context.task.concurrent) ? "harness/e2e/bin.js" : "harness/bin.js";
  const WEIR_TEST_WAITS = JSON.stringify(waitsOf(context, waits));
  // Optimising code that runs once is a third of the CPU that the command takes to start.
  const child = spawn(program, [...rest, "--no-opt", join(packageDir, launcher), ...words], {
    cwd: folder,
    env: { ...process.env, NO_COLOR: "1", TMPDIR: tmpDir, WEIR_TEST_WAITS, ...cache, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    // Linux may share out the CPU by session. Each helper has its own, and all the test workers have one between them.
    detached: context.task.file.projectName === "long",
  });
  const identity = identityOf(child.pid);
  const closed = once(child, "close");
  // After a timeout, an interrupt lets it remove what it started.
  context.onTestFinished(async () => {
    child.kill("SIGINT");
    await closed;
  });
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const finished = closed.then(([status]) => {
    const rows = words.includes("--json") && output.stdout !== "" ? JSON.parse(output.stdout) : undefined;
    return { status, ...output, rows, folder, tmpDir, identity };
  });
  return { child, output, finished, folder, tmpDir, identity };
}
