import { execFile } from "node:child_process";
import { appendFileSync, cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { packageDir } from "../paths.ts";
import { runCli } from "./cli.ts";

const NEEDED = [
  "package.json",
  "biome.json",
  ".gitignore",
  "cases",
  "containers/starter",
  "containers/subjects",
  "dist",
  "docs",
  "schemas",
  "scripts",
  "harness/bin.js",
];

test.concurrent("in a checkout, a new subject runs, and validate names what its pull request would fail on", async (context) => {
  const cwd = folderWith({}, context.onTestFinished);
  for (const path of NEEDED) cpSync(join(packageDir, path), join(cwd, path), { recursive: true });
  symlinkSync(join(packageDir, "node_modules"), join(cwd, "node_modules"));
  const node = (line) =>
    new Promise((done) =>
      execFile(process.execPath, line.split(" "), { cwd }, (error, stdout, stderr) =>
        done({ status: error?.code ?? 0, stdout, stderr }),
      ),
    );
  const faults = async () =>
    JSON.parse((await node("harness/bin.js validate --json")).stdout)
      .findings.filter(({ level }) => level === "fault")
      .map(({ file }) => file);

  expect(await node("harness/bin.js new subject mine")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--subject mine"),
  });
  const flags = "--set parallel=2 --runtime process --warmup 0s --duration 500ms";
  expect(await node(`harness/bin.js run ndjson_throughput --subject mine ${flags}`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Next: "),
  });
  expect(await faults()).toContain("docs/subjects.md");
  await node("scripts/generate.mjs");
  expect(await faults()).toEqual([]);
  appendFileSync(join(cwd, "containers/subjects/mine/ship.mjs"), "var  unused\n");
  expect(await faults()).toEqual(["containers/subjects"]);
});

test.concurrent.for([
  ["subject ../up", /the name: /],
  ["subject vector", /a subject "vector" already/],
  ["subject taken --out .", /taken is there already/],
  ["case mine", /subject/],
])("new %s is bad usage", async ([words, message], context) => {
  expect(await runCli(context, `new ${words}`, { files: { "taken/mine.txt": "" } })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
