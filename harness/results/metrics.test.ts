import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { packageDir } from "../paths.ts";
import { figuresOf, metricColumns, runValues } from "./measure.ts";
import { measured } from "./metric-definition.ts";
import { METRIC_NAMES, METRICS } from "./metrics.ts";
import { rankRows } from "./ranking.ts";
import { rowAt } from "./testing/rows.ts";

const NAME = `["'\`](${METRIC_NAMES.join("|")})["'\`]`;
const NAMING = new RegExp(`${NAME}|\\bMETRICS\\.\\w|[=!]== *DEFAULT_METRIC|DEFAULT_METRIC *[=!]==`);

test("only the declaration names a metric", () => {
  const sources = ["harness", "web/src"]
    .flatMap((folder) => readdirSync(join(packageDir, folder), { recursive: true }).map((name) => join(folder, name)))
    // The metrics in formats/ are a shipper's own.
    .filter((path) => /\.tsx?$/.test(path) && !/\.test\.ts$|\/(testing|e2e|formats)\//.test(path));
  const naming = sources.filter((path) => {
    const text = readFileSync(join(packageDir, path), "utf8");
    // In a file that has nothing to do with metrics, "cpu" or "memory" means something else.
    return /metric/i.test(text) && NAMING.test(text);
  });
  expect(naming).toEqual(["harness/results/metrics.ts"]);
});

afterEach(() => delete METRICS.disk);

test("a new declaration is summarized, ranked and given its columns", () => {
  const columns = [{ titles: { compare: "disk" } }];
  METRICS.disk = { ...METRICS.memory, ...measured("diskWriteBytes", (run) => run.diskWriteBytes), columns };
  const rows = [9, 2].map((diskWriteBytes) => rowAt(`s${diskWriteBytes}`, [1, 1, 1], { run: { diskWriteBytes } }));
  const rankable = rows.map((row) => ({ ...row, ...figuresOf(row) }));
  expect(rankRows(rankable, { metric: "disk" }).map(({ row, rank }) => [row.subject, rank])).toEqual([
    ["s2", 1],
    ["s9", 2],
  ]);
  expect(metricColumns("compare").at(-1)).toMatchObject({ title: "disk", field: "diskWriteBytes" });
});

test("a derived metric has a value for each run", () => {
  // One CPU second in each 3 s window, at 1 and 2 GB a second.
  const row = rowAt("ship", [1e9 / 256, 2e9 / 256]);
  const tier = { dollarsPerHour: 21.6, vcpus: 2 };
  expect(runValues(row, { metric: "dollars", tier })).toEqual([expect.closeTo(1), expect.closeTo(0.5)]);
  expect(runValues(row, { metric: "dollars" })).toEqual([]);
});
