import { describe, expect, test } from "vitest";
import { FLAWLESS, runFaulty } from "./faulty.ts";

describe("at full speed, a shipper that", () => {
  const fullSpeed = (backlog) => ["--set", `backlog=${backlog}`, "--warmup", "500ms", "--duration", "1s"];

  test("hoards its input is sent little more than it delivers, and drains", async (context) => {
    // It can deliver 10,000 events a second, and reads many times as fast.
    const params = { rate: "max", eventBytes: 48, batchSize: 500, serviceTimeMs: 50 };
    const { status, run } = await runFaulty(context, "none", params, fullSpeed(2000));
    const { sent } = run.events;
    expect(run.events).toEqual({ ...FLAWLESS, sent, delivered: sent });
    expect(sent).toBeGreaterThan(2000);
    expect(sent).toBeLessThan(100_000);
    expect(run.harness.generator.heldShare).toBeGreaterThan(0);
    expect(status).toBe(0);
  });

  test("flushes once a second is not held to the backlog that it began with", async (context) => {
    const params = { rate: "max", eventBytes: 48, batchSize: 10_000 };
    const { status, run } = await runFaulty(context, "flush-each-second", params, fullSpeed(10));
    const { sent } = run.events;
    expect(run.events).toEqual({ ...FLAWLESS, sent, delivered: sent });
    // Recent delivery alone would raise the bound to 20 in this time.
    expect(run.requests.maxEvents).toBeGreaterThanOrEqual(80);
    expect(status).toBe(0);
  });
});
