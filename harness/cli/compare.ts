import { loadCatalog } from "../catalog/catalog.ts";
import { raisedIn } from "../catalog/own-values.ts";
import { suggest } from "../catalog/suggest.ts";
import { exitStatusOf, judgeChanges } from "../compare/changes.ts";
import { changesJson, rankingsJson } from "../compare/json.ts";
import { mismatches, pairRows } from "../compare/pairing.ts";
import { workloadsOf } from "../compare/workloads.ts";
import { EXIT, UsageError } from "../errors.ts";
import { oneOf } from "../request/flags.ts";
import { type PlacedRow, versionOf } from "../results/identity.ts";
import { DEFAULT_METRIC, METRIC_NAMES } from "../results/metrics.ts";
import { readResultSet } from "../store/result-set.ts";
import { changeSections, rankingSections } from "../terminal/comparison.ts";
import { asMarkdown, asText, notesOnly, type Section } from "../terminal/section.ts";
import { styleFor } from "../terminal/style.ts";
import { printJson } from "./print-json.ts";

export interface CompareFlags {
  format?: string;
  json?: boolean;
  metric?: string[];
  case?: string[];
  baseVersion?: string;
  newVersion?: string;
  strict?: boolean;
  allowMismatch?: boolean;
}

function formatOf({ format, json }: CompareFlags) {
  const chosen = oneOf("format", format ?? (json ? "json" : "table"), ["table", "markdown", "json"]);
  if (json && chosen !== "json") throw new UsageError(`give --json or --format ${chosen}, not both.`);
  return chosen;
}

function listOf(flag: string, given: string[]): string[] {
  const items = given.flatMap((text) => text.split(",")).map((item) => item.trim());
  if (items.includes("")) throw new UsageError(`--${flag}: a name is missing.`);
  return [...new Set(items)];
}

function rowsOfVersion(path: string, version: string | undefined): PlacedRow[] {
  const all = readResultSet(path);
  const rows = all.filter(({ row }) => version === undefined || versionOf(row) === version);
  if (rows.length > 0) return rows;
  const known = [...new Set(all.map(({ row }) => versionOf(row)))];
  throw new UsageError(`${path} has no row of the version "${version}". Choose one of: ${known.join(", ")}.`);
}

/** The rows of each path, of the version and the cases that were asked for. */
function readSides(paths: string[], versions: (string | undefined)[], cases: string[]): PlacedRow[][] {
  const catalog = loadCatalog();
  return paths.map((path, side) => {
    const all = rowsOfVersion(path, versions[side]);
    const names = [...new Set(all.map(({ row }) => row.case))];
    const absent = cases.find((name) => !names.includes(name));
    if (absent !== undefined)
      throw new UsageError(`${path} has no row of the case "${absent}". ${suggest(absent, names)}`);
    return all
      .filter(({ row }) => cases.length === 0 || cases.includes(row.case))
      .map(({ hardware, row }) => ({ hardware, row: { ...row, raised: raisedIn(row, catalog) } }));
  });
}

export function compare(basePath: string, givenNew: string | undefined, flags: CompareFlags): number {
  const format = formatOf(flags);
  const newPath =
    givenNew ?? (flags.baseVersion !== undefined && flags.newVersion !== undefined ? basePath : undefined);
  if (basePath === "" || newPath === "") throw new UsageError("a path is empty. Name a results file or folder.");
  if (newPath === undefined && (flags.strict || flags.newVersion !== undefined)) {
    throw new UsageError(
      flags.strict
        ? "--strict needs NEW, the results to judge."
        : "--new-version needs --base-version, or NEW, the results to judge.",
    );
  }
  const metrics = listOf("metric", flags.metric ?? [DEFAULT_METRIC]).map((name) =>
    oneOf("metric", name, [...METRIC_NAMES]),
  );
  const allowed = (groups: PlacedRow[][]) => {
    const found = mismatches(groups);
    if (found.length === 0 || flags.allowMismatch) return found;
    const advice = "Run them again on one machine with the same cases, or give --allow-mismatch.";
    throw new UsageError(["these results are not comparable.", ...found, advice].join("\n  "));
  };
  const print = (sections: Section[], json: { mismatches: string[] }) => {
    if (format === "json") return printJson(json);
    const all = [notesOnly(json.mismatches.map((text) => `Warning: ${text}`)), ...sections];
    process.stdout.write(format === "markdown" ? asMarkdown(all) : asText(all, styleFor(process.stdout)));
  };

  const versions = [flags.baseVersion, flags.newVersion];
  const [base = [], next] = readSides([basePath, newPath ?? []].flat(), versions, listOf("case", flags.case ?? []));
  if (next === undefined) {
    const workloads = metrics.flatMap((metric) => workloadsOf(base, metric));
    print(rankingSections(workloads), rankingsJson(workloads, allowed(workloads.map(({ rows }) => rows))));
    return EXIT.passed;
  }
  const pairing = pairRows(base, next);
  const found = allowed(pairing.pairs.map((pair) => [pair.base, pair.next]));
  const changes = judgeChanges(pairing.pairs, metrics);
  print(changeSections(changes, pairing), changesJson(changes, pairing, found));
  return exitStatusOf(changes, pairing, flags.strict ?? false);
}
