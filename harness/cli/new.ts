import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { located } from "../../containers/common/units.ts";
import { loadCatalog } from "../catalog/catalog.ts";
import { parseName } from "../catalog/fields.ts";
import { displayPath } from "../catalog/text-file.ts";
import { EXIT, UsageError } from "../errors.ts";
import { writeOutputFile } from "../output-file.ts";
import { packageDir } from "../paths.ts";
import { oneOf } from "../request/flags.ts";
import { printable } from "../results/printable.ts";
import { removeFolder } from "../runtime/temp-folders.ts";

function copyStarter(dir: string, name: string): void {
  const starter = join(packageDir, "containers/starter");
  try {
    for (const file of readdirSync(starter)) {
      const text = readFileSync(join(starter, file), "utf8");
      writeOutputFile(join(dir, file), text.replace(/^name: starter$/m, `name: ${JSON.stringify(name)}`));
    }
  } catch (error) {
    // Half a subject would be an error in every later command, and would block a second try.
    removeFolder(dir);
    throw error;
  }
}

export function create(what: string, typed: string, { out }: { out: string }): number {
  oneOf("kind", what, ["subject"]);
  const name = located("the name", () => parseName(typed));
  const dir = join(out, name);
  if (existsSync(dir)) throw new UsageError(`${displayPath(dir)} is there already. Choose another name, or remove it.`);
  if (loadCatalog().subjects.some((subject) => subject.name === name))
    throw new UsageError(`there is a subject "${name}" already. Choose another name.`);
  copyStarter(dir, name);
  const isFound = loadCatalog().subjects.some((subject) => subject.name === name);
  const subject = isFound ? name : JSON.stringify(dir);
  console.log(
    printable(`Made ${displayPath(dir)}, with subject.yaml, a config template and a small shipper to replace.`),
  );
  console.log(printable(`Try it: harness run ndjson_throughput --subject ${subject} --set parallel=1`));
  return EXIT.passed;
}
