import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { listsDestinations } from "../catalog/destination-cases.ts";
import { CASE, SUBJECT } from "../catalog/testing/files.ts";
import { packageDir } from "../paths.ts";
import { HARDWARE, madeUpRow } from "../results/testing/rows.ts";
import { findTargets } from "../validate/targets.ts";
import { jsonSchemas } from "./json-schemas.ts";

const ajv = new Ajv({ validateFormats: false, allowUnionTypes: true });
for (const [path, text] of Object.entries(jsonSchemas())) ajv.addSchema(JSON.parse(text), path);
const mistakesIn = (kind, data) => (ajv.validate(`schemas/${kind}.json`, data) ? [] : ajv.errors);

test("every committed case, subject and results file satisfies its schema", () => {
  for (const { kind, file } of findTargets([packageDir]).filter(
    ({ kind, file }) => kind !== "case" || !listsDestinations(file),
  )) {
    const read = kind === "results" ? JSON.parse : (text) => parse(text, { merge: true });
    expect(mistakesIn(kind, read(readFileSync(file, "utf8"))), file).toEqual([]);
  }
});

test.each([
  ["case", `${CASE}duration: 1m30s`, "duration", "durration"],
  ["case", `${CASE}timeline: [{ do: throttle, after: 1s }]`, "after", "aftr"],
  ["case", CASE, "cloudwatch-ndjson", "cloudwatch-ndjsn"],
  ["subject", SUBJECT.replace("1.0.0", "5.0"), "sources", "sorces"],
  ["subject", `${SUBJECT}ignores: [parallel, { parameter: batchSize, sink: tcp }]`, "sink:", "snk:"],
  ["subject", `${SUBJECT}findings: [{ sink: [http], source: file, cause: Why. }]`, "source: file", "source: fle"],
])("a %s is taken as people type it, but not misspelt", (kind, yaml, right, wrong) => {
  expect(mistakesIn(kind, parse(yaml))).toEqual([]);
  expect(mistakesIn(kind, parse(yaml.replace(right, wrong)))).not.toEqual([]);
});

test("a results file may gain a key, but not lose one", () => {
  const text = JSON.stringify({ formatVersion: 1, hardware: HARDWARE, subject: "ship", results: [madeUpRow()] });
  expect(mistakesIn("results", { ...JSON.parse(text), later: 1 })).toEqual([]);
  expect(mistakesIn("results", JSON.parse(text.replace('"verdict"', '"verdikt"')))).not.toEqual([]);
});
