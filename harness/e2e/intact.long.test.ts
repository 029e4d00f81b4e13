import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCase } from "./one-case.ts";

const subject = join(import.meta.dirname, "intact");
const waits = { quietMs: 5000 };

/** Runs intact/ship.mjs in one of its ways, for 2,000 plain events. */
function ship(context, way, keys = {}) {
  const params = { way, rate: 2000, lanes: 1 };
  const files = {
    "case.yaml": JSON.stringify({ name: "intact", source: "tcp", sink: "cloudwatch-put", params, ...keys }),
  };
  return runCase(context, "case.yaml", { subject, files, waits, flags: ["--duration", "1s"] });
}

/** Runs it in a built-in case, at a rate that sends the whole mix in the shorter window. */
function shipIn(context, name, way, endpoint = "put") {
  const text = readFileSync(join(import.meta.dirname, `../../cases/cloudwatch_${name}_correctness.yaml`), "utf8")
    .replace("params:", `params:\n  way: ${way}`)
    .replace(/endpoint: .*/, `endpoint: ${endpoint}`);
  const flags = ["--set", "rate=4k", "--duration", name === "empty_batch" ? "2s" : "1s"];
  return runCase(context, "case.yaml", { subject, files: { "case.yaml": text }, waits, flags });
}

const exampleOf = (run, kind) => run.examples.find((example) => example.kind === kind);
const MASKED = { sink: "otlp-http", transform: "regex-mask" };

describe.concurrent("where and how events are stored", () => {
  test.for([
    ["other-group", /^stored in the log group "weir"$/, /^stored in the log group "elsewhere"$/],
    ["pack", /^stored as an event of its own$/, /^\d+ events packed into one: /],
    ["secret-in-resource", /^no \d{16} anywhere$/, /^in a resource or scope .*"first\.line":"card=\d{16}"/, MASKED],
  ])("fails a shipper for %s", async ([way, expected, received, keys], context) => {
    const { run, said } = await ship(context, way, keys);
    expect([run.verdict, run.events.lost], said).toEqual(["fail", 0]);
    // A pack may happen to hold one event.
    expect(run.events.corrupted).toBeGreaterThan(1900);
    expect(run.reasons[0]).toMatch(/corrupted\. .*(another log group|packed into one|secret)/);
    expect(exampleOf(run, "corrupted")).toMatchObject({
      expected: expect.stringMatching(expected),
      received: expect.stringMatching(received),
    });
  });

  test("fails a shipper that dates events 13 days back, and shows the date", async (context) => {
    const { run, said } = await ship(context, "13-days-back");
    expect(run, said).toMatchObject({ verdict: "fail", events: { corrupted: 2000, lost: 0 } });
    const storedMs = Date.parse(exampleOf(run, "corrupted").received.replace("stored under the time ", ""));
    expect((Date.now() - storedMs) / 86_400_000).toBeCloseTo(13, 1);
  });

  test("passes a shipper that names its own stream and keeps whole minutes", async (context) => {
    const { run, said } = await ship(context, "own-stream-and-clock");
    expect(run, said).toMatchObject({ verdict: "pass", events: { delivered: 2000 } });
    expect(run.notes.otherStream).toBeGreaterThan(0);
    // CloudWatch bills 26 bytes on top of each event.
    expect([run.logBytes, run.billedBytes]).toEqual([2000 * 256, 2000 * (256 + 26)]);
  });

  test("passes a shipper that masks its resource attribute too", async (context) => {
    const { run, said } = await ship(context, "correct", MASKED);
    expect(run, said).toMatchObject({ verdict: "pass", events: { delivered: 2000 } });
  });

  test("bills the padding on each event", async (context) => {
    const { run, said } = await ship(context, "pad", { sink: "cloudwatch-ndjson" });
    expect([run.verdict, run.logBytes], said).toEqual(["pass", 2000 * 256]);
    const addedBytes = (run.billedBytes - run.logBytes) / 2000;
    expect(addedBytes).toBeGreaterThan(3000);
    expect(addedBytes).toBeLessThan(3100);
  });
});

describe.concurrent("a case of undeliverable events", () => {
  test.for([
    ["oversize_events", "cut-in-character", "eventBytes", /too large: 104857[78] bytes exceeds limit of 1048576/],
    ["oversize_events", "cut-in-escape", "invalidJson", /not valid JSON\. It breaks after: .*\\"}/],
    ["invalid_utf8", "cut-before-repair", "eventBytes", /too large: 209\d{4} bytes/],
    ["invalid_utf8", "measure-before-repair", "requestBytes", /Upload too large/],
    ["empty_batch", "send-empty", "emptyBatch", /Value '\[\]' at 'logEvents'/],
  ])("%s fails a shipper for %s", async ([name, way, rule, refusal], context) => {
    const { run, said } = await shipIn(context, name, way);
    expect([run.verdict, Object.keys(run.violations)], said).toEqual(["fail", [rule]]);
    expect(run.reasons).toContainEqual(expect.stringContaining(`refused for breaking a limit: ${rule}`));
    expect(exampleOf(run, "refused").received).toMatch(refusal);
  });

  test("oversize_events fails a cut inside an escape where the sink only skips the line", async (context) => {
    const { run, said } = await shipIn(context, "oversize_events", "cut-in-escape", "ndjson");
    expect([run.verdict, run.violations], said).toEqual(["fail", {}]);
    expect(exampleOf(run, "unexpected")).toMatchObject({
      what: expect.stringContaining("skipped as invalid JSON"),
      received: expect.stringMatching(/\\"}\s*$/),
    });
  });

  test.for([
    ["oversize_events", { notes: { unfitCut: 7 } }],
    ["invalid_utf8", { notes: { unfitStored: 98, unfitCut: 2 } }],
    ["empty_batch", { events: { delivered: 1500, excluded: 6500 } }],
  ])("%s passes a shipper that repairs, cuts and filters with care", async ([name, expected], context) => {
    const { run, said } = await shipIn(context, name, "correct");
    expect(run, said).toMatchObject({ verdict: "pass", ...expected });
    expect(run.violations).toEqual({});
  });
});
