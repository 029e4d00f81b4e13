import { z } from "zod";
import { displayPath, readText } from "../catalog/text-file.ts";
import { messageOf, UsageError } from "../errors.ts";
import type { PlacedRow } from "../results/identity.ts";
import { summaryOf } from "../results/row.ts";
import { FORMAT_VERSION, type ResultsFile, resultsFileSchema } from "../results/schema.ts";
import { nestsDeeperThan } from "./json-nesting.ts";
import { migrate, storedFileSchema } from "./migration.ts";

const MAX_RESULTS_BYTES = 64 * 2 ** 20;
const MAX_NESTING = 32;

/** What the file holds, in today's form. Throws a UsageError that names the file and what is wrong with it. */
export function readResultsFile(file: string): ResultsFile {
  const text = readText(file, MAX_RESULTS_BYTES);
  const refusal = (cause: string) => new UsageError(`${displayPath(file)}: ${cause}.`);
  const conflict = text.search(/^(<{7}|={7}|>{7})/m);
  if (conflict >= 0)
    throw refusal(`it has merge-conflict marks, from line ${text.slice(0, conflict).split("\n").length}`);
  if (nestsDeeperThan(MAX_NESTING, text)) throw refusal(`it is nested deeper than the limit of ${MAX_NESTING} levels`);
  let data: { formatVersion?: unknown } | null;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw refusal(`it is not valid JSON: ${messageOf(error)}`);
  }
  if (typeof data?.formatVersion === "number" && data.formatVersion > FORMAT_VERSION) {
    throw refusal(`its formatVersion is ${data.formatVersion}, and this Weir knows ${FORMAT_VERSION}. Upgrade Weir`);
  }
  const result = storedFileSchema.safeParse(data);
  if (result.success) return migrate(result.data);
  const [first] = result.error.issues.map(({ path, message }) => `${z.core.toDotPath(path) || "the top"}: ${message}`);
  throw refusal(`it is not a results file, at ${first}`);
}

/** A file's rows, to show or to rank. Each summary is derived from the row's runs, whatever the file says. */
export function readRows(file: string): PlacedRow[] {
  const { hardware, results } = readResultsFile(file);
  return results.map((row) => ({ hardware, row: { ...row, ...summaryOf(row) } }));
}

/** One key per line, in the schema's order, so that a rerun's diff shows only its row. A series takes one line. */
export function formatResultsFile(contents: ResultsFile): string {
  const text = JSON.stringify(resultsFileSchema.parse(contents), null, 2);
  if (Buffer.byteLength(text) > MAX_RESULTS_BYTES) throw new UsageError("the file would pass the limit of 64 MiB.");
  return `${text.replace(/\[\n([\s\d.,+\-enul]+)\]/g, (_, items: string) => `[${items.trim().replace(/\s+/g, " ")}]`)}\n`;
}
