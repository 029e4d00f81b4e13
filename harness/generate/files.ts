import type { Command } from "commander";
import { loadCatalog } from "../catalog/catalog.ts";
import { UsageError } from "../errors.ts";
import { packageDir } from "../paths.ts";
import { caseSections, destinationSections, subjectsPage } from "./catalog-docs.ts";
import { commandSections } from "./command-docs.ts";
import { jsonSchemas } from "./json-schemas.ts";
import { generatedFrom, page } from "./markdown.ts";

/** The text of every committed file that `make generate` writes, by its path in the repository. */
export function generatedFiles(program: Command): Record<string, string> {
  const { cases, subjects, broken } = loadCatalog(packageDir);
  if (broken.length > 0) throw new UsageError(broken.map(({ message }) => message).join("\n"));
  return {
    ...jsonSchemas(),
    "docs/subjects.md": subjectsPage(cases, subjects),
    "docs/reference.md": page([
      "# Reference",
      generatedFrom("harness/cli/, cases/, harness/steps/ and containers/protocols/"),
      "[Commands](#commands), [cases](#cases), [timeline steps](#timeline-steps) and [destinations](#destinations).",
      ...commandSections(program),
      ...caseSections(cases),
      ...destinationSections(),
    ]),
  };
}
