import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCase } from "./one-case.ts";

const subject = join(import.meta.dirname, "delivery");
const SHORT_QUIET = { quietMs: 2500 };
/** The drain ends at its cap, however busy the host. */
const SHORT_DRAIN = { quietMs: 30_000, drainMs: 3000, lateMs: 1500 };

/** Runs delivery/ship.mjs in one of its ways, for 1,000 events unless the case says otherwise. */
function ship(context, way, { params, ...keys } = {}, waits = SHORT_QUIET, duration = "1s") {
  const testCase = { name: "delivery", source: "tcp", sink: "cloudwatch-ndjson", ...keys };
  const files = { "case.yaml": JSON.stringify({ ...testCase, params: { way, rate: 1000, lanes: 1, ...params } }) };
  return runCase(context, "case.yaml", { subject, files, waits, flags: ["--duration", duration] });
}

describe.concurrent("a correct shipper passes", () => {
  test("when the sink holds each answer for longer than the drain's quiet time", async (context) => {
    const params = { rate: 100, serviceTimeMs: 2000 };
    const { run, said } = await ship(context, "correct", { params }, { quietMs: 1500 });
    expect([run.verdict, run.events.lost, run.events.delivered], said).toEqual(["pass", 0, run.events.sent]);
  });

  test.for(["slow", "slow-newest-first"])("with pending events, when it is %s", async (way, context) => {
    const { run, said } = await ship(context, way, {}, SHORT_DRAIN);
    expect(run, said).toMatchObject({ verdict: "pass", events: { lost: 0, unexpected: 0 } });
    expect(run.events.pending).toBeGreaterThan(0);
  });

  test("when the generator is still sending at the drain's cap", async (context) => {
    const { run, said } = await ship(
      context,
      "slow-to-answer",
      { source: "http", params: { rate: "50k" } },
      SHORT_DRAIN,
    );
    expect(run, said).toMatchObject({
      verdict: "pass",
      events: { lost: 0, unexpected: 0 },
      unsent: { isStuck: false },
    });
  });

  test("and shows its true rate, when it flushes on a timer", async (context) => {
    const { run, said } = await ship(context, "timer", { params: { rate: 500 } }, SHORT_QUIET, "3s");
    expect([run.verdict, run.limitedBy], said).toEqual(["pass", "rate"]);
    expect(Math.abs(run.eventsPerSecond / 500 - 1)).toBeLessThan(0.05);
  });

  test("with the copies of a batch whose connection was reset", async (context) => {
    const { run, said } = await ship(context, "correct", { timeline: [{ do: "reset" }], delivery: "at-least-once" });
    expect([run.verdict, run.explainedDuplicates], said).toEqual(["pass", run.events.duplicated]);
  });
});

test.concurrent("a trickle, which may only keep losses from showing, is no pass", async (context) => {
  const { run } = await ship(context, "trickle-second-half", { params: { rate: 400 } }, SHORT_DRAIN, "2500ms");
  expect(run).toMatchObject({
    verdict: "error",
    events: { lost: 0 },
    undecided: expect.stringMatching(/still delivering/),
  });
});

describe.concurrent("a shipper fails", () => {
  test.for([
    ["deadlock", "http", "cloudwatch-ndjson", /did not read or answer/],
    ["deadlock", "http", "blackhole", /did not read or answer/],
    ["refuse", "otlp-http", "cloudwatch-ndjson", /answered with HTTP 400/],
  ])("for a %s behind the source %s, to %s", async ([way, source, sink, cause], context) => {
    // The first request may hold all that is due, on a busy host.
    const { run } = await ship(context, way, { source, sink, params: { rate: "3k" } });
    expect(run.reasons).toContainEqual(expect.stringMatching(/^The subject stopped taking events: [\d,]+ events/));
    expect(run.reasons.join()).toMatch(cause);
  });

  test("for the events that it skips, though it is still behind on others", async (context) => {
    const { run, row } = await ship(context, "slow-and-drop-half", {}, SHORT_DRAIN);
    expect([run.verdict, row.harm, Object.keys(run.losses)]).toEqual(["fail", ["lost"], ["overtaken"]]);
  });

  test("for more copies than the disturbance explains", async (context) => {
    const { run, row } = await ship(context, "five-times", { timeline: [{ do: "reset" }], delivery: "at-least-once" });
    expect(run.reasons).toEqual([expect.stringMatching(/duplicates arrived, and the disturbance explains/)]);
    expect(row.harm).toEqual(["repeated"]);
  });

  test("for a file that is no disk buffer, in a performance case", async (context) => {
    const { run } = await ship(context, "junk-file", { features: ["disk-buffer"] }, { ...SHORT_QUIET, persistMs: 200 });
    expect(run.timeline.map(({ step }) => step)).toEqual(["sink-down", "kill", "sink-up"]);
    expect(run.reasons).toEqual([
      expect.stringMatching(/lost\. .* when the subject was killed, so no disk buffer kept them/),
    ]);
  });
});

describe.concurrent("a loss is tied to", () => {
  const timeline = [{ do: "throttle", after: "100ms" }];

  test("no refusal, if the refused batch came again", async (context) => {
    const { run } = await ship(context, "drop-one", { timeline });
    expect([run.notes.throttle, run.losses, run.reasons]).toEqual([
      1,
      { neverArrived: 1 },
      [expect.stringMatching(/was lost\.$/)],
    ]);
    expect(run.examples).toEqual([{ kind: "lost", what: "lane 0, event 7" }]);
  });

  test("the refusal after which the batch was dropped", async (context) => {
    const { run } = await ship(context, "never-retry", { timeline });
    expect(run.losses).toEqual({ throttle: run.events.lost });
    expect(run.examples.map(({ kind }) => kind)).toEqual(["lost", "refused"]);
  });
});
