import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { parseDuration } from "../../containers/common/units.ts";
import { packageDir } from "../paths.ts";
import { engineMissing } from "../runtime/testing/missing.ts";
import { skipIfMissing } from "./needs.ts";
import { runCase } from "./one-case.ts";

const TAILER = join(import.meta.dirname, "tailer");
const SPEED = 4;
const WAITS = { quietMs: 4000, checkpointMs: 5000 / SPEED, discoverMs: 3000, recordEndMs: 0 };

/** A built-in case at a low rate, with its timeline sped up. */
function run(context, name, { subject = "reference", params, timeline, ...options } = {}) {
  const testCase = parse(readFileSync(join(packageDir, `cases/container_logs_${name}.yaml`), "utf8"));
  for (const step of testCase.timeline ?? []) {
    for (const key of ["after", "for", "delay"]) if (step[key]) step[key] = `${parseDuration(step[key]) / SPEED}ms`;
  }
  Object.assign(testCase, timeline && { timeline, otherSinks: undefined }, {
    params: { ...testCase.params, rate: 200, ...params },
  });
  const files = { "case.yaml": JSON.stringify(testCase) };
  return runCase(context, "case.yaml", { subject, files, waits: WAITS, flags: ["--duration", "1500ms"], ...options });
}

const faulty = (context, name, fault, options = {}) =>
  run(context, `${name}_correctness`, { subject: TAILER, ...options, params: { fault, ...options.params } });

const SHORT_CHURN = [{ do: "churn", for: "2s", delay: "1500ms" }];
const CREATE_FAULT = [
  { ...SHORT_CHURN[0], overlap: true },
  { do: "error-503", call: "CreateLogStream", requests: 3, after: "0s" },
];
const replaced = (before, delay) => [{ do: "restart", after: before, meanwhile: "replace", delay }];
/** The probes would make the old files longer, by more the longer the start took. */
const WITHOUT_PROBES = { do: "truncate", after: "0s", delay: "300ms" };
/** The case's own crash, sped up, comes only 250 ms before its throttling ends. */
const CRASH_WHILE_THROTTLED = [
  { do: "throttle", for: "5s", overlap: true },
  { do: "crash", after: "2s" },
];

describe.concurrent("reference passes", () => {
  test.for([
    ["long_lines", /4 of 4 files.* inside a line/],
    ["multiline", /^$/],
    ["rotation", /met it.*(were rotated.*){3}/],
    ["churn", /\d+ new pods and \d+ restarts/],
    ["restart", /became empty.*4 files gave way to a new one on the same inode/],
    ["crash", /written events? undelivered/],
  ])("%s", async ([name, evidence], context) => {
    const { run: record, said } = await run(context, `${name}_correctness`, {
      waits: { ...WAITS, quietMs: 15_000, checkpointMs: 2000 },
    });
    expect([record.verdict, record.events.delivered], said).toEqual(["pass", record.events.sent]);
    expect(record.timeline.map((step) => step.evidence).join()).toMatch(evidence);
  });

  test("300 containers", async (context) => {
    const { run: record, said } = await run(context, "footprint", {
      params: { lanes: 300, rate: 2000 },
      waits: { quietMs: 15_000 },
    });
    expect([record.verdict, record.events.delivered], said).toEqual(["pass", 3000]);
  });

  test("when CreateLogStream fails, and a name has a backslash", async (context) => {
    const { run: record, said } = await run(context, "churn_correctness", {
      timeline: CREATE_FAULT,
      params: { backslashName: true },
      waits: {},
    });
    expect([record.verdict, record.notes["error-503"]], said).toEqual(["pass", 3]);
  });

  test("in Docker, at full speed, through rotations", async (context) => {
    skipIfMissing(context, await engineMissing());
    const params = { lanes: 4, rate: "max", backlog: 2000, maxFileBytes: "64KiB", rotateCheckMs: 500 };
    const { run: record, said } = await run(context, "throughput", { runtime: "docker", params, waits: {} });
    expect([record.verdict, record.events.delivered], said).toEqual(["pass", record.events.sent]);
  });

  test("traces from plain files", async (context) => {
    const events = [{ count: 2, json: true }, { trace: "go" }, { count: 1 }];
    const testCase = {
      name: "traces",
      source: "file",
      sink: "cloudwatch-put",
      transform: "join-multiline",
      events,
      params: { rate: 200 },
    };
    const { run: record, said } = await runCase(context, "case.yaml", {
      files: { "case.yaml": JSON.stringify(testCase) },
    });
    expect([record.verdict, record.events.delivered], said).toEqual(["pass", record.events.sent]);
  });
});

test.concurrent.for(["long_lines", "multiline", "restart"])(
  "the test shipper passes %s when it has no fault",
  async (name, context) => {
    const { run: record, said } = await faulty(context, name, "none");
    expect(record.verdict, said).toBe("pass");
  },
);

describe.concurrent("a shipper fails", () => {
  test.for([
    ["long_lines", "keeps-prefix", /corrupted/],
    ["restart", "starts-at-end", /lost/, { timeline: [{ do: "restart", after: "3s" }] }],
    ["long_lines", "one-stream", /another container's log stream/],
    ["long_lines", "splits-parts", /corrupted/],
    ["long_lines", "decodes-parts", /corrupted/],
    ["long_lines", "mixes-streams", /corrupted/],
    ["long_lines", "parts-per-file", /^[1-4] of .* lost/],
    // fluent-bit#8871 and #4512.
    ["multiline", "splits-records", /corrupted.*unexpected/],
    ["multiline", "parts-in-trace", /corrupted/],
    ["multiline", "holds-last", /^The subject held the last record/],
    // fluent-bit#8631.
    ["rotation", "looks-between-batches", /deleted with their file/],
    ["churn", "looks-once", /deleted with their file/, { timeline: SHORT_CHURN }],
    ["churn", "creates-once", /refused request \(noSuchStream\)/, { timeline: CREATE_FAULT }],
    // fluent-bit#11931.
    ["churn", "unescaped-name", /invalidJson/, { timeline: SHORT_CHURN, params: { backslashName: true } }],
    [
      "restart",
      "forgets",
      /duplicates arrived, and the disturbance explains/,
      { timeline: [{ do: "restart", after: "3s" }] },
    ],
    // amazon-cloudwatch-agent#1858.
    [
      "restart",
      "stale-offset",
      /duplicates arrived/,
      {
        timeline: [
          { do: "truncate", delay: "300ms" },
          { do: "restart", after: "3s" },
        ],
      },
    ],
    // fluent-bit#8025 and amazon-cloudwatch-agent#447.
    ["restart", "trusts-inode", /lost/, { timeline: [WITHOUT_PROBES, ...replaced("500ms", "3s")] }],
    ["restart", "inherits-offset", /lost/, { timeline: replaced("2s", "100ms") }],
    ["crash", "saves-early", /lost/, { timeline: CRASH_WHILE_THROTTLED }],
  ])("%s, if it %s", async ([name, fault, reason, options], context) => {
    const { run: record, said } = await faulty(context, name, fault, options);
    expect(record.verdict, said).toBe("fail");
    expect(record.reasons.join(" ")).toMatch(reason);
  });
});
