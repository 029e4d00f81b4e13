import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCase } from "./one-case.ts";

const some = expect.toSatisfy((count) => count > 0);
const WHOLE = { owed: some, missing: 0 };

function runWay(context, way) {
  const testCase = {
    ...{ name: "two_by_two", type: "correctness", source: "tcp", sink: "http", features: ["fan-out"] },
    ...{ extraSources: { audit: "tcp" }, extraSinks: { archive: "http" } },
    params: { way, rate: 500 },
    timeline: [
      { do: "sink-down", output: "archive" },
      { do: "sink-up", after: "1s" },
    ],
    delivery: "at-least-once",
  };
  return runCase(context, "case.yaml", {
    subject: join(import.meta.dirname, "fan-out"),
    files: { "case.yaml": JSON.stringify(testCase) },
    waits: { quietMs: 3000 },
  });
}

describe.concurrent("with one of two outputs down, a shipper that", () => {
  test.for([
    ["keeps a queue for each passes", "independent", "pass", WHOLE, { ...WHOLE, duplicated: 0 }],
    ["holds back the healthy output passes", "waits-for-all", "pass", WHOLE, { ...WHOLE, duplicated: 0 }],
    ["drops for both fails on both", "drops-for-all", "fail", { missing: some }, { missing: some }],
    ["gives up on the archive fails there alone", "archive-tried-once", "fail", { missing: some }, WHOLE],
    ["repeats to the healthy output fails", "resends-to-all", "fail", WHOLE, { ...WHOLE, duplicated: some }],
    ["makes up the total on one output fails", "sometimes-main-twice", "fail", { missing: some }, { duplicated: some }],
  ])("%s", async ([, way, verdict, archive, main], context) => {
    const { run, said } = await runWay(context, way);
    const outputs = [
      { name: "main", ...main },
      { name: "archive", ...archive },
    ];
    expect(run, said).toMatchObject({ verdict, outputs });
  });
});
