import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCase } from "./one-case.ts";

const subject = join(import.meta.dirname, "timers");
/** Each shipper's own times are to these as those of production are to the usual waits. */
const WAITS = { quietMs: 1500, flushMs: 20_000, graceMs: 3000 };

/** Runs timers/ship.mjs in one of its ways, for 1,000 events unless the case says otherwise. */
function ship(context, way, { ms = 0, waits, duration = "1s", params, ...keys } = {}) {
  const testCase = { name: "timers", type: "correctness", source: "tcp", sink: "cloudwatch-put", ...keys };
  const files = { "case.yaml": JSON.stringify({ ...testCase, params: { way, ms, rate: 1000, lanes: 1, ...params } }) };
  const flags = ["--duration", duration];
  return runCase(context, "case.yaml", { subject, files, waits: { ...WAITS, ...waits }, flags });
}

const throttled = (requests) => ({ timeline: [{ do: "throttle", requests }], delivery: "at-least-once" });
const outage = (after) => ({ timeline: [{ do: "sink-down" }, { do: "sink-up", after }], delivery: "at-least-once" });

describe.concurrent("a correct shipper loses nothing", () => {
  test.for([
    ["flushes on a slow timer", "timer", { ms: 6000 }, "wait"],
    [
      "holds its probes for longer than the first wait",
      "timer-and-stop",
      { ms: 9000, waits: { probeMs: 5000, flushMs: 1 } },
      "wait",
    ],
    [
      "sends only full batches",
      "full-batches",
      { params: { rate: 499 }, waits: { quietMs: 3000, lateMs: 1 } },
      expect.any(String),
    ],
    ["pauses once", "pause", { ms: 8000, waits: { quietMs: 500 } }, "push"],
    ["sends the rest when it is stopped", "rest-at-stop", {}, "stop"],
    ["sends the rest when it next starts", "rest-at-start", {}, "restart"],
  ])("if it %s", async ([, way, options, after], context) => {
    const { run, said } = await ship(context, way, options);
    expect(run, said).toMatchObject({ verdict: "pass", events: { delivered: run.events.sent }, late: { after } });
    expect(said).toMatch(/pass \([\d,]+ late\)/);
  });

  test.for([
    ["throttling", "backoff", { ...throttled(4), waits: { flushMs: 5000 } }],
    ["an outage, while newer batches pass", "backoff-of-each-batch", outage("7500ms")],
  ])("if it doubles its backoff in %s", async ([, way, options], context) => {
    const { run, said } = await ship(context, way, { ms: 1000, ...options });
    expect(run, said).toMatchObject({ verdict: "pass", events: { lost: 0, pending: 0 } });
  });

  test("if it deletes a log stream that holds none of the events", async (context) => {
    const { run, said } = await ship(context, "delete-other-stream");
    expect([run.verdict, run.late], said).toEqual(["pass", undefined]);
  });
});

test.concurrent("a shipper that is silent and has to be killed is not accused, and does not pass", async (context) => {
  const { run, status } = await ship(context, "pause-and-ignore-stop", { ms: 600_000, waits: { flushMs: 2000 } });
  expect([status, run]).toMatchObject([3, { verdict: "error", events: { lost: 0, pending: 1000 } }]);
  expect(run.reasons).toEqual([expect.stringMatching(/^Undecided: 1,000 events have not arrived.* had to be killed/)]);
});

describe.concurrent("a shipper fails", () => {
  test.for(["drop-batch", "drop-batch-and-ignore-stop"])("for one batch, in the way %s", async (way, context) => {
    const { run, said } = await ship(context, way);
    expect(run, said).toMatchObject({ verdict: "fail", losses: { neverArrived: 50 }, events: { pending: 0 } });
  });

  test("for a dropped batch that it finds again only by reading its whole file again", async (context) => {
    const { run, said } = await ship(context, "never-retry", { source: "file", ...throttled(1) });
    expect([run.verdict, Object.keys(run.losses), run.events.duplicated], said).toEqual(["fail", ["throttle"], 0]);
  });

  test("for sending its whole file again after a graceful stop", async (context) => {
    const keys = { source: "file", timeline: [{ do: "restart", after: "2s" }], delivery: "at-least-once" };
    const { row, said } = await ship(context, "timer", { ms: 20, waits: { checkpointMs: 300 }, ...keys });
    expect(row.harm, said).toEqual(["repeated"]);
  });

  test("for a copy of one event, after a reset left others in doubt", async (context) => {
    const keys = { timeline: [{ do: "reset", after: "2s" }], delivery: "at-least-once" };
    const { run, said } = await ship(context, "repeat-another", keys);
    expect(run, said).toMatchObject({ verdict: "fail", events: { duplicated: 1 }, explainedDuplicates: 0 });
  });

  test("for deleting its log stream after each batch", async (context) => {
    const { run, said } = await ship(context, "delete-stream");
    expect(run, said).toMatchObject({ verdict: "fail", events: { delivered: 0 }, losses: { deletedBySubject: 1000 } });
  });

  test("for datagrams that the kernel drops at a pace that it has to keep", async (context) => {
    const { run, said } = await ship(context, "timer", { ms: 200, source: "netflow", params: { rate: 3000 } });
    expect([run.verdict, run.events.excluded, Object.keys(run.losses)], said).toEqual(["fail", 0, ["kernelDropped"]]);
  });

  test("for a disk buffer that it uses only in an outage, where the buffer's cost is measured", async (context) => {
    const keys = { type: "performance", features: ["disk-buffer"], duration: "3s", waits: { persistMs: 1500 } };
    const { run, said } = await ship(context, "buffer-in-outage", keys);
    expect(run.reasons, said).toContainEqual(expect.stringMatching(/wrote 0 bytes to disk while the sink was up/));
  });
});

test.concurrent("a shipper that sleeps through the window gets no rate, and no pass", async (context) => {
  const { run, said } = await ship(context, "pause", { ms: 7000, type: "performance", duration: "5s" });
  expect(run, said).toMatchObject({ verdict: "error", eventsPerSecond: 0, events: { lost: 0 } });
  expect(run.reasons).toEqual([expect.stringMatching(/^No event arrived inside the window/)]);
});
