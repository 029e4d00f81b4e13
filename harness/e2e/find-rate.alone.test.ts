import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "./cli.ts";

const CAP = 2000;

test("--find-rate brackets a shipper's known cap", async (context) => {
  const testCase = { name: "mine", source: "tcp", sink: "cloudwatch-ndjson", params: { cap: CAP, backlog: 500 } };
  const flags = "--find-rate --warmup 500ms --duration 2s --runtime process --json".split(" ");
  // With their usual wake-ups, helpers that share a core with those of other tests can be saturated, and be the limit.
  const waits = { tickMs: 10, pollMs: 50 };
  const { status, rows, stderr } = await runCli(
    context,
    ["run", "--case", "mine", "--subject", join(import.meta.dirname, "capped"), ...flags],
    { files: { "cases/mine.yaml": JSON.stringify(testCase) }, emptyCache: true, waits },
  );
  expect(status, stderr).toBe(0);
  const [{ params, limitedBy, rateSearch, runs }] = rows;
  expect(limitedBy).toBe("subject");
  expect(params).toMatchObject({ findRate: true, maxP99Ms: 2000 });
  // Wide enough for a window this short on a busy host. The p99 bound alone would let far more pass.
  expect(rateSearch.sustainedRate / CAP, stderr).toBeGreaterThan(0.75);
  expect(rateSearch.sustainedRate / CAP, stderr).toBeLessThan(1.2);
  expect(rateSearch.unsustainedRate / rateSearch.sustainedRate).toBeLessThanOrEqual(1.05);
  expect(runs[0].rateSearch.steps).toContainEqual(
    expect.objectContaining({ rate: rateSearch.sustainedRate, fullLength: true, shortfall: null }),
  );
  expect(runs[0].overheadSeconds).toBeGreaterThan(0);
  expect(stderr).toMatch(/capped sustains [\d,]+ events\/s, but not [\d,]+\./);
});
