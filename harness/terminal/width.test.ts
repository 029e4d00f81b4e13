import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { loadCatalog } from "../catalog/catalog.ts";
import { judgeChanges } from "../compare/changes.ts";
import { pairRows } from "../compare/pairing.ts";
import { workloadsOf } from "../compare/workloads.ts";
import { packageDir } from "../paths.ts";
import { readResultSet } from "../store/result-set.ts";
import { calibrationTable } from "./calibration-table.ts";
import { describeCases, describeSubjects } from "./catalog-list.ts";
import { layOut } from "./columns.ts";
import { changeSections, rankingSections } from "./comparison.ts";
import { coverageMatrix } from "./coverage-matrix.ts";
import { findingLine } from "./doctor-finding.ts";
import { planTable } from "./plan-table.ts";
import { report } from "./report.ts";
import { reproductionSections } from "./reproduction.ts";
import { asText } from "./section.ts";
import { styleFor } from "./style.ts";
import { validationReport } from "./validation.ts";
import { widthOf } from "./wrap.ts";

afterEach(() => vi.unstubAllEnvs());

const { cases, subjects } = loadCatalog();
const placed = readResultSet(join(packageDir, "results/sample-2cpu"));
const rows = placed.map(({ row }) => row);
const LONG = "This sentence is repeated until no terminal is wide enough. ".repeat(4).trim();

const OUTPUTS = {
  run(style) {
    const examples = [{ kind: "corrupted", what: LONG, expected: "a".repeat(300), received: "b".repeat(300) }];
    const runs = [{ ...rows[0].runs[0], verdict: "fail", examples }];
    const failed = { ...rows[0], verdict: "fail", reasons: [LONG], runs };
    const outcomes = [...rows, failed].map((row) => ({
      row,
      hardware: { id: "box" },
      file: "a.json",
      saved: "all",
      logFiles: [],
      kept: [],
    }));
    const missing = ["otel-collector"];
    return report({ rows: outcomes, missing, interrupted: true }, style);
  },
  "run --dry-run"(style) {
    const trials = rows.map(({ case: name, subject, variant, params, profile, job }, index) => ({
      ...{ case: { name }, subject: { name: subject }, variant, params, profile, job },
      ...{
        round: index % 3,
        pipeline: { inputs: [], outputs: [] },
        load: { rate: "max" },
        warmupMs: 5000,
        windowMs: 90_000,
      },
    }));
    return planTable({ trials, unsupported: [] }, "process", style);
  },
  list: (style) =>
    describeCases(cases, style) + describeSubjects(subjects, style) + coverageMatrix(cases, subjects, style),
  "compare BASE": (style) => asText(rankingSections(workloadsOf(placed)), style),
  "compare BASE NEW"(style) {
    const pairing = pairRows(placed, placed);
    return asText(changeSections(judgeChanges(pairing.pairs), pairing), style);
  },
  doctor: (style) => findingLine("process", { ok: false, text: LONG }, style),
  calibrate(style) {
    const figures = { eventsPerSecond: 12e6, baseline: "newlines", baselineEventsPerSecond: 24e6, ratio: 0.5 };
    const forms = [{ ...figures, form: "protobuf, gzip, with attributes" }];
    return calibrationTable([{ ...figures, sink: "cloudwatch-ndjson", forms }], false, style);
  },
  reproduce(style) {
    const reproduced = rows.map((row) => ({ published: row, measured: row, outcome: "inconclusive", reasons: [LONG] }));
    return asText(reproductionSections({ rows: reproduced, outcomes: [] }), style);
  },
  validate(style) {
    const findings = ["warning", "fault"].map((level) => ({ level, file: "a.json", message: LONG }));
    return validationReport({ checked: { rows: 9000, resultsFiles: 100, cases: 100, subjects: 20 }, findings }, style);
  },
};

describe.each([80, 120])("on a terminal of %i columns", (columns) => {
  test.each(Object.keys(OUTPUTS))("%s fits", (command) => {
    vi.stubEnv("TERM", "xterm").stubEnv("NO_COLOR", "");
    const lines = OUTPUTS[command](styleFor({ isTTY: true, columns })).split("\n");
    expect(lines.length).toBeGreaterThan(1);
    expect(lines.filter((line) => widthOf([line]) > columns)).toEqual([]);
  });
});

test.each([
  [{ columns: 90 }, "80", 90, 90],
  [{}, "80", 80, 80],
  [{ columns: 0 }, "5", 40, 40],
  [{}, "wide", 100, Infinity],
  [{}, "", 100, Infinity],
])("the stream %j with COLUMNS=%j has a width of %d, and at most %d", (stream, variable, width, maxWidth) => {
  vi.stubEnv("COLUMNS", variable);
  expect(styleFor(stream)).toMatchObject({ width, maxWidth });
});

test("a table that is too wide is split, and keeps every cell", () => {
  const column = (title, text, more) => ({ title, cell: () => text, ...more });
  const columns = [
    column("name", "日本語", { key: true }),
    column("a", "1".repeat(20)),
    column("b", "2".repeat(20)),
    column("params", "x=1 y=2", { below: () => "x=1 y=2" }),
  ];
  expect(layOut(columns, [{}], styleFor({ columns: 40 }))).toEqual([
    ...["name    a", `日本語  ${"1".repeat(20)}`, "    x=1 y=2"],
    ...["", "name    b", `日本語  ${"2".repeat(20)}`],
  ]);
});
