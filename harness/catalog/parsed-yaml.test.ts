import { join } from "node:path";
import { expect, test } from "vitest";
import { packageDir } from "../paths.ts";
import { loadCase, loadCatalog } from "./catalog.ts";
import { parsedAtBuild } from "./parsed-yaml.ts";
import { folderWith } from "./testing/files.ts";
import { readText } from "./text-file.ts";
import { parseYaml } from "./yaml-file.ts";

const MAIN_JOB = readText(join(packageDir, "cases/ndjson_throughput.yaml"));

test("the build has every built-in case and subject, as the parser reads it", () => {
  const { cases, subjects } = loadCatalog(packageDir);
  const files = [...cases.map(({ file }) => file), ...subjects.map(({ dir }) => join(dir, "subject.yaml"))];
  expect(files.length).toBeGreaterThan(50);
  for (const file of files) {
    const source = readText(file);
    expect(parsedAtBuild(source), `${file}. Run: make compile`).toStrictEqual(parseYaml(file, source).data);
  }
});

test("a file that was edited since the build is read as it is now", () => {
  const folder = folderWith({ "edited.yaml": `${MAIN_JOB}quick: false\n`, "wrong.yaml": `quik: false\n${MAIN_JOB}` });
  expect(loadCase(join(folder, "edited.yaml")).quick).toBe(false);
  expect(() => loadCase(join(folder, "wrong.yaml"))).toThrow(/wrong\.yaml:1:1: unknown key "quik"/);
});

test("no two readers share the data", () => {
  parsedAtBuild(MAIN_JOB).name = "changed";
  expect(parsedAtBuild(MAIN_JOB).name).toBe("ndjson_throughput");
});
