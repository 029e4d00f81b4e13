// Parsing Weir's own cases and subjects would be a third of a command's start-up, so the build does it once.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageDir } from "../paths.ts";

const FILE = join(packageDir, "dist", "parsed-yaml.json");

/** The data of each file, as JSON, by the file's whole text. So one that was edited since the build is not found. */
let jsonBySource: Map<string, string> | undefined;

export function parsedAtBuild(source: string): unknown {
  jsonBySource ??= new Map(existsSync(FILE) ? JSON.parse(readFileSync(FILE, "utf8")) : []);
  const json = jsonBySource.get(source);
  return json && JSON.parse(json);
}

export function saveParsed(files: { source: string; data: unknown }[]): void {
  writeFileSync(FILE, JSON.stringify(files.map(({ source, data }) => [source, JSON.stringify(data)])));
}
