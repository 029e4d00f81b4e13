// `check --rate` and `check --against`, on a test shipper that reads Fluent Bit's syntax.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { section } from "../check/testing/targets.ts";
import { whyNoBubblewrap } from "../runtime/process/bubblewrap.ts";
import { runCli } from "./cli.ts";
import { skipIfMissing } from "./needs.ts";

const ROUTING = join(import.meta.dirname, "routing");
const WAITS = { quietMs: 3000, surveyMs: 8000, steadyMs: 2000, longFaultMs: 2000 };

const config = (retryLimit, dropped = "healthz") =>
  section("INPUT", "Name tcp", "Tag app", "Port 5170", "Format none") +
  section("FILTER", "Name grep", "Match *", `Exclude log ${dropped}`) +
  section("OUTPUT", "Name http", "Match *", "Host logs.example.test", "Port 8080", `Retry_Limit ${retryLimit}`);

async function check(context, flags, files) {
  skipIfMissing(context, whyNoBubblewrap());
  const args = `check my.conf --subject ${ROUTING} --runtime process --json ${flags}`;
  const { rows: answer, status, stdout, stderr, folder } = await runCli(context, args, { files, waits: WAITS });
  return { answer, status, folder, said: stderr + stdout };
}

describe.concurrent("check", () => {
  test("--outage finds the limit that gives way, and a patch with which none does", async (context) => {
    const { answer, status, folder, said } = await check(context, "--rate 200 --outage 6s", { "my.conf": config(1) });
    expect([status, answer.sizing], said).toMatchObject([
      1,
      {
        keepsUp: true,
        patched: {
          outageSecondsMeasured: 6,
          projections: expect.not.objectContaining({ memoryPeakBytes: expect.anything() }),
        },
      },
    ]);
    expect(answer.sizing.outageSecondsSurvived).toBeLessThan(3);
    expect(answer.sizing.pod.memoryLimitBytes).toBeGreaterThan(answer.sizing.patched.memoryPeakBytes);
    expect(readFileSync(join(folder, answer.patch), "utf8")).toMatch(/^\+ +Retry_Limit no_limits$/m);
    expect(readFileSync(join(folder, answer.page), "utf8")).toMatch(/Backlog, in events.*Memory, in MB.*Disk, in MB/s);
  });

  test("--against reports a filter that drops more and a lower retry limit, and nothing else", async (context) => {
    const files = {
      "my.conf": config(5000, "GET"),
      "old.conf": `# Ours.\n${config("no_limits")}`,
      "lines.log": "GET /healthz\nGET /pay\nPOST /pay\n",
    };
    const { answer, status, said } = await check(context, "--against old.conf --sample lines.log --rate 200", files);
    const worse = answer.comparison.differences.filter(({ kind, change }) => change === "worse" && kind !== "cpu");
    expect([status, worse.map(({ kind }) => kind).sort()], said).toEqual([1, ["limit", "line", "route"]]);
    expect(worse.find(({ kind }) => kind === "line")).toMatchObject({ what: "GET /pay → http.0", after: "dropped" });
  });
});

test.for([
  ["--outage 10m --against old.conf", /each take the place of the search/],
  ["--outage 10", /no unit/],
  ["--rate lots", /--rate/],
  ["--against missing.conf", /missing.conf/],
])("%s is refused", async ([flags, message], context) => {
  const { status, said } = await check(context, flags, { "my.conf": config(1), "old.conf": config(1) });
  expect([status, said]).toEqual([2, expect.stringMatching(message)]);
});
