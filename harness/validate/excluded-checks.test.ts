import { expect, test } from "vitest";
import { CASE, caseFrom, subjectFrom } from "../catalog/testing/files.ts";
import { madeUpRow, madeUpRun } from "../results/testing/rows.ts";
import { EXCLUDED_CHECKS } from "./excluded-checks.ts";
import { runChecks } from "./finding.ts";

const BLANKS_LAST = `${CASE}events: [{ count: 90 }, { count: 10, blank: true }]\n`;
const BLANKS_FIRST = `${CASE}events: [{ count: 10, blank: true }, { count: 90 }]\n`;

function findingsOf(sent, excluded, { notes = {}, yaml = CASE, job = {}, isStale = false, lanes, timeline = [] } = {}) {
  const testCase = caseFrom(yaml);
  const params = { parallel: 1, serviceTimeMs: 50, ...(lanes && { lanes }) };
  const row = madeUpRow({ params }, [
    { notes, timeline, events: { ...madeUpRun().events, sent, delivered: sent, excluded } },
  ]);
  row.job = { ...row.job, ...job };
  row.provenance.caseHash = isStale ? "sha256:0" : testCase.hash;
  const findings = runChecks(EXCLUDED_CHECKS, { row, testCase, subject: subjectFrom() });
  return findings.map(({ level, message }) => `${level}: ${message}`);
}

const UDP = { source: "netflow" };
const OTLP = { sink: "otlp-http" };

test.each([
  ["no cause", 999, 1, {}, /^fault: runs\[0\]: events.excluded is 1, but .* at most 0/],
  ["a note that explains only some", 900, 100, { job: UDP, notes: { kernelDropped: 99 } }, /^fault.*at most 99/],
  ["a note that counts too many", 900, 100, { job: UDP, notes: { kernelDropped: 101 } }, /^fault.*notes count 101/],
  ["the kernel, on TCP", 900, 100, { notes: { kernelDropped: 100 } }, /^fault.*sends no datagrams/],
  [
    "no answer that forbids a retry",
    900,
    100,
    { job: OTLP, notes: { notRetried: 100, throttle: 1 } },
    /^fault.*forbids/,
  ],
  ["damaged bytes and no power cut", 900, 100, { notes: { inDamagedBytes: 100 } }, /^fault.*no power cut/],
  ["a filter that the case lacks", 900, 100, { notes: { filtered: 100 } }, /^fault.*filters nothing/],
  [
    "a note of undeliverable events that the case lacks",
    900,
    100,
    { notes: { unfitDropped: 100 } },
    /^fault.*at most 0/,
  ],
  ["one more than the mix has", 899, 101, { yaml: BLANKS_LAST }, /^fault.*at most 100/],
  ["a case that has changed", 900, 100, { isStale: true }, /^warning.*cannot be checked/],
])("excluded events with %s are reported", (_, sent, excluded, setting, message) => {
  expect(findingsOf(sent, excluded, setting)).toContainEqual(expect.stringMatching(message));
});

test.each([
  ["dropped by the kernel", 100, 900, { job: UDP, notes: { kernelDropped: 900 } }],
  ["not to be retried", 900, 100, { job: OTLP, notes: { notRetried: 100, "error-500": 1 } }],
  ["undeliverable, in whole rounds of the mix", 900, 100, { yaml: BLANKS_LAST }],
  ["undeliverable, where each lane stopped just after them", 720, 160, { yaml: BLANKS_FIRST, lanes: 8 }],
  ["noted, in a case that has changed", 100, 900, { job: UDP, notes: { kernelDropped: 900 }, isStale: true }],
])("excluded events that are %s are accepted", (_, sent, excluded, setting) => {
  expect(findingsOf(sent, excluded, setting)).toEqual([]);
});

test("a power cut explains the events in its damaged bytes", () => {
  const timeline = [{ step: "power-cut", atSeconds: 1, confirmed: true, evidence: "the subject was killed" }];
  expect(findingsOf(900, 100, { timeline, notes: { inDamagedBytes: 100 } })).toEqual([]);
});
