import { describe, expect, test } from "vitest";
import { tenzirMissing } from "../runtime/testing/missing.ts";
import { runCli } from "./cli.ts";
import { FAULTY } from "./faulty.ts";
import { skipIfMissing } from "./needs.ts";
import { runCase } from "./one-case.ts";

const ENDPOINTS = ["put", "ndjson", "json", "hlc"];

/** Four times the case's own rate, so that one second has the events of the quick profile's four. */
const RATES = {
  batch_limits: "100k",
  oversize_events: "4k",
  empty_messages: "8k",
  special_characters: "8k",
  timestamps: "8k",
};

function runCorrectness(context, x, subject, endpoint, waits?, more = []) {
  const rate = x in RATES ? ["--set", `rate=${RATES[x]}`] : [];
  const flags = ["--set", `endpoint=${endpoint}`, "--duration", "1s", ...rate, ...more];
  return runCase(context, `cloudwatch_${x}_correctness`, { subject, flags, waits });
}

describe.concurrent("a shipper that knows no limit and never retries fails", () => {
  test.for([
    ["throttling", "ndjson", /were lost/],
    ["outage", "put", /were lost/],
    // Only a burst of large events breaks the limit. Batches this large have one, however busy the host is.
    ["batch_limits", "ndjson", /breaking a limit: requestBytes/, ["--set", "batchSize=10000"]],
    ["oversize_events", "put", /breaking a limit: eventBytes/],
    ["empty_messages", "put", /breaking a limit/],
    ["special_characters", "ndjson", /were corrupted/],
    ["timestamps", "ndjson", /were corrupted/],
  ])("%s on %s", async ([x, endpoint, reason, flags], context) => {
    const { status, row } = await runCorrectness(context, x, FAULTY, endpoint, { quietMs: 5000 }, flags);
    expect(row.reasons.join(" ")).toMatch(reason);
    expect([row.verdict, status]).toEqual(["fail", 1]);
  });
});

describe.concurrent("reference passes the correctness case", () => {
  const some = expect.toSatisfy((count) => count > 0);
  const cases = [
    ["batch_limits", { events: { delivered: 100_000 } }],
    ["oversize_events", { events: { delivered: 3993, excluded: 7 } }],
    ["empty_messages", { events: { delivered: 7696, excluded: 304 } }],
    ["special_characters", { events: { delivered: 8000 } }],
    ["timestamps", { events: { delivered: 7624, excluded: 376 }, notes: { tooOld: 192, tooNew: 184 } }],
    ["throttling", { notes: { throttle: 4 }, timeline: [{ confirmed: true }, { confirmed: true }] }],
    ["outage", { events: { duplicated: some }, notes: { reset: 2, "error-500": 1, "error-503": 1 } }],
  ];
  const pairs = ENDPOINTS.flatMap((endpoint) => cases.map(([x, expected]) => [x, endpoint, expected]));

  test.for(pairs)("%s on %s", async ([x, endpoint, expected], context) => {
    const { status, said, run } = await runCorrectness(context, x, "reference", endpoint);
    expect(run, said).toMatchObject({ verdict: "pass", ...expected });
    expect(run.violations).toEqual({});
    expect(status).toBe(0);
  });
});

describe.concurrent("reference passes", () => {
  test.for([
    ...["ndjson", "json", "hlc", "putlogevents"].map((name) => [`${name}_throughput`, "parallel=2"]),
    ...ENDPOINTS.map((endpoint) => ["cloudwatch_peak_throughput", `endpoint=${endpoint}`]),
  ])("%s with %s", async ([name, setting], context) => {
    const { said, run } = await runCase(context, name, { flags: ["--set", setting] });
    expect(run.verdict, said).toBe("pass");
    expect(run.events.delivered).toBeGreaterThan(1000);
  });

  test("ndjson_latency, in which no event can be quicker than the service time", async (context) => {
    const { run } = await runCase(context, "ndjson_latency");
    const { p50, p99, max } = run.latencyMs;
    expect(run.verdict).toBe("pass");
    expect([50, p50, p99, max]).toEqual([50, p50, p99, max].toSorted((a, b) => a - b));
  });
});

describe.concurrent("the cases find that Tenzir", () => {
  test("stops on a throttled PutLogEvents", async (context) => {
    skipIfMissing(context, await tenzirMissing());
    const { row, run } = await runCorrectness(context, "throttling", "tenzir", "put");
    expect(row.verdict).toBe("fail");
    expect(run.died).toMatch(/exited with status 1/);
  });

  test("sends empty messages by default, and not with its guard", async (context) => {
    skipIfMissing(context, await tenzirMissing());
    expect((await runCorrectness(context, "empty_messages", "tenzir", "put")).row.verdict).toBe("pass");
    const { row, run } = await runCorrectness(context, "empty_messages", "tenzir", "put", {}, [
      "--set",
      "guards=false",
    ]);
    expect(row.verdict).toBe("fail");
    expect(run.examples.find(({ kind }) => kind === "refused").received).toContain(".member.message");
  });
});

test.concurrent("a config with AWS's host name never starts as a process", async (context) => {
  const files = {
    "aws/subject.yaml": `{ name: aws, version: 1, supports: { sources: [tcp], sinks: [cloudwatch-ndjson] },
      config: c.liquid, awsHostWords: [builtin], process: { command: [node, -e, "console.log('started')"] } }`,
    "aws/c.liquid": "module builtin",
  };
  const args = "run --case ndjson_latency --subject ./aws --runtime process --json";
  const { status, rows } = await runCli(context, args, { files, emptyCache: true });
  expect(rows[0].reasons).toEqual([expect.stringMatching(/only on the internal Docker network(?!.*started)/s)]);
  expect(status).toBe(3);
});
