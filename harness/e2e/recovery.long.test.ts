import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCase } from "./one-case.ts";

const subject = join(import.meta.dirname, "recovery");
const waits = { quietMs: 4000 };

/** A built-in case with the parameter `flaw`, on PutLogEvents only, and with a long fault cut short. */
function filesOf(name, flaw) {
  const text = readFileSync(join(import.meta.dirname, `../../cases/${name}.yaml`), "utf8")
    .replace("params:", `params:\n  flaw: ${flaw}`)
    .replace(/endpoint: .*/, "endpoint: put")
    .replace("for: 10s", "for: 3s");
  return { "case.yaml": text };
}

const FLAWS = [
  { flaw: "replay-chunk", name: "cloudwatch_partial_throttling_correctness", evidence: /^4 of 8 requests met it$/ },
  {
    flaw: "three-tries",
    name: "cloudwatch_long_throttling_correctness",
    cause: "throttle",
    evidence: /^\d+ requests met it$/,
  },
  {
    flaw: "drop-on-missing-stream",
    name: "cloudwatch_deleted_stream_correctness",
    cause: "delete-stream",
    evidence: /the harness created it again$/,
  },
  {
    flaw: "drop-on-expiry",
    name: "cloudwatch_expired_credentials_correctness",
    cause: "expired-credentials",
    evidence: /^2 requests met it$/,
  },
  {
    flaw: "no-timeout",
    name: "cloudwatch_unanswered_request_correctness",
    waits: { unansweredMs: 1000 },
    cause: "hang",
    evidence: /the events had come again$/,
  },
  {
    flaw: "slow-stop",
    name: "cloudwatch_short_grace_correctness",
    cause: "heldAtStop",
    evidence: /^after SIGTERM it exited/,
  },
  {
    flaw: "persist-when-idle",
    name: "disk_buffer_mid_flow_crash_correctness",
    cause: "heldAtKill",
    evidence: /^with [1-9][\d,]* acknowledged events undelivered/,
  },
];

describe.for(FLAWS)("$name", { concurrent: true }, ({ flaw, name, cause, evidence, waits: own }) => {
  test(`fails a shipper with the flaw ${flaw}`, async (context) => {
    const { run, said } = await runCase(context, "case.yaml", {
      subject,
      files: filesOf(name, flaw),
      waits: { ...waits, ...own },
    });
    expect(run.verdict, said).toBe("fail");
    const { sent, missing } = run.deliveryCurve;
    expect([sent.at(-1), missing.at(-1)], said).toEqual([run.events.sent, run.events.lost + run.events.pending]);
    const some = expect.toSatisfy((count) => count > 0);
    expect(run, said).toMatchObject(cause ? { losses: { [cause]: some } } : { events: { lost: 0, duplicated: some } });
  });

  test("passes the same shipper without it", async (context) => {
    const { run, said } = await runCase(context, "case.yaml", { subject, files: filesOf(name, "none") });
    expect(run.verdict, said).toBe("pass");
    expect(run.timeline.map((step) => step.evidence)).toContainEqual(expect.stringMatching(evidence));
  });
});
