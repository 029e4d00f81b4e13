import { disturbance, madeUpRow, madeUpRun, rowAt } from "../../results/testing/rows.ts";
import { job, writeResults } from "./results.ts";

const PUT = job("cloudwatch-put");
const WHOLE = madeUpRun().events;
const LOST = {
  verdict: "fail",
  reasons: ["10 of 1,000 events were lost."],
  events: { ...WHOLE, delivered: 990, lost: 10 },
};
const billed = (ratio) => ({ logBytes: 1000, billedBytes: 1000 * ratio, billedUnits: 0 });

const peak = (subject, rates, { run, params, ...more } = {}) =>
  rowAt(subject, rates, {
    case: "cloudwatch_peak_throughput",
    job: PUT,
    params: { endpoint: "put", eventBytes: 256, ...params },
    run: { ...billed(1.1), ...run },
    ...more,
  });
const steady = (subject, rates, more) =>
  peak(subject, rates, { params: { rate: 10_000 }, run: { limitedBy: "rate" }, ...more });
const thrice = (rate) => [rate, rate, rate];

function check(subject, name, runs, { version = "1.0", ...head } = {}) {
  const row = madeUpRow({ subject, case: name, caseType: "correctness", job: PUT, params: {}, ...head }, runs);
  return { ...row, provenance: { ...row.provenance, subjectVersion: version } };
}

const OUTAGE = "cloudwatch_outage_correctness";
const BLANK = "cloudwatch_empty_messages_correctness";
const KILLED = {
  ...LOST,
  ...disturbance(),
  timeline: ["sink-down", "kill"].map((step, index) => ({
    step,
    atSeconds: 1 + index,
    confirmed: true,
    evidence: "it was",
  })),
  losses: { heldAtKill: 10 },
  died: "It exited with status 1.",
};

/** Made-up results that would mislead a buyer, if the site let them. */
export function writeBuyersResults(folder) {
  const older = (version, rate) => peak("otel-collector", thrice(rate), { provenance: { subjectVersion: version } });
  writeResults(folder, { id: "box" }, [
    ...[peak("otel-collector", thrice(100_000)), steady("otel-collector", thrice(10_000))],
    ...[older("0.8", 120_000), older("0.9", 80_000)],
    ...["0.8", "0.9", "1.0"].map((version) =>
      check("otel-collector", OUTAGE, version === "0.9" ? [LOST] : [{}, {}, {}], { version }),
    ),
    check("otel-collector", BLANK, [{ limitedBy: "harness" }]),
    check("otel-collector", BLANK, [LOST], { params: { guards: false } }),
    rowAt("otel-collector", thrice(90_000), { case: "archive", job: job("s3"), params: {}, run: billed(0.2) }),
    ...[peak("slow", thrice(38_000)), steady("slow", thrice(10_000))],
    check("slow", OUTAGE, [KILLED, LOST, ...Array(8).fill({})]),
    check("slow", BLANK, [{ events: { ...WHOLE, duplicated: 700 }, allowsDuplicates: true }]),
    peak("a-untested", thrice(50_000)),
    peak("hoarder", thrice(900_000), { run: { events: { ...WHOLE, delivered: 900, pending: 100 } } }),
    ...["twin-1", "twin-2"].map((name) => rowAt(name, [5000], { case: "tie", job: job("tcp"), params: {} })),
    // More cases than fit on a screen.
    ...Array.from({ length: 40 }, (_, index) => check("twin-1", `case_${index}`, [{}], { job: job("tcp") })),
  ]);
}
