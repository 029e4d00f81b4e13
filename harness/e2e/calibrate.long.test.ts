import { expect, test } from "vitest";
import { SINKS } from "../../containers/protocols/registry.ts";
import { runCli } from "./cli.ts";

test.concurrent("calibrate verifies a load on every mock, beside a baseline", async (context) => {
  const { status, rows, stderr } = await runCli(context, "calibrate --warmup 200ms --duration 500ms --json");
  expect(status, stderr).toBe(0);
  expect(rows.map(({ sink }) => sink).sort()).toEqual(SINKS.filter((sink) => sink !== "kafka").sort());
  for (const figures of rows.flatMap((row) => [row, ...row.forms])) {
    expect(figures.eventsPerSecond).toBeGreaterThan(0);
    expect(figures.baselineEventsPerSecond).toBeGreaterThan(0);
  }
});

test.concurrent("calibrate names the nearest sink to a wrong one", async (context) => {
  expect(await runCli(context, "calibrate --sink tpc")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("tcp"),
  });
});

test("a source is measured alone, with nothing reading", async (context) => {
  const { status, stdout } = await runCli(
    context,
    "calibrate --source container-logs --warmup 100ms --duration 500ms --json",
  );
  expect([status, JSON.parse(stdout)]).toMatchObject([0, [{ source: "container-logs", lanes: 100 }]]);
  expect(JSON.parse(stdout)[0].eventsPerSecond).toBeGreaterThan(0);
});
