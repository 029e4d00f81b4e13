import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "esbuild";
import { expect } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { packageDir } from "../paths.ts";

const REFERENCE = join(packageDir, "containers/subjects/reference");
const read = (file) => readFileSync(join(REFERENCE, file), "utf8");

/** The folder of a subject that is `reference` with some of its source replaced. An edit is `[file, from, to]`. */
export async function referenceWith(context, edits) {
  const edited = new Map();
  for (const [file, from, to] of edits) {
    const source = edited.get(file) ?? read(file);
    expect(source.split(from), `${file} has to hold ${from} once`).toHaveLength(2);
    edited.set(file, source.split(from).join(to));
  }
  const onLoad = ({ path }) => {
    const contents = edited.get(relative(REFERENCE, path));
    return contents === undefined ? undefined : { contents, loader: "ts" };
  };
  const { outputFiles } = await build({
    entryPoints: [join(REFERENCE, "main.ts")],
    bundle: true,
    write: false,
    platform: "node",
    format: "esm",
    banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
    plugins: [{ name: "edits", setup: (builder) => builder.onLoad({ filter: /\.ts$/ }, onLoad) }],
  });
  const files = {
    "subject.yaml": read("subject.yaml")
      .replace("name: reference", "name: planted")
      .replace("{{ helpersDir }}/reference.mjs", "{{ subjectDir }}/ship.mjs"),
    "config.json.liquid": read("config.json.liquid"),
    "ship.mjs": outputFiles[0].text,
  };
  return folderWith(files, context.onTestFinished);
}
