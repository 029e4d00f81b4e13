import { expect, test } from "vitest";
import { madeUpRun } from "../results/testing/rows.ts";
import { lastLines } from "./exits.ts";
import { withoutSampleText } from "./sample-text.ts";

const LINE = "ann@example.org paid";

test.for([
  ["ship exited with status 1.", lastLines(`cannot parse\n${LINE}`)],
  ["ship did not forward a test event.", ` The receiver refused it: ${LINE}`],
  ["ship did not forward a test event.", ` The receiver got only output with no marker: ${LINE}`],
  ["The receiver failed", `: "${LINE}" is not valid JSON`],
  ["Internal error", `: ${LINE}`],
])("after %j, the quote %j goes from the run to the terminal", ([own, quote]) => {
  const record = withoutSampleText({ run: madeUpRun({ verdict: "fail", reasons: [own + quote], died: own + quote }) });
  expect(JSON.stringify(record.run)).not.toContain("ann@");
  expect([record.run.reasons[0].slice(0, own.length), record.run.died]).toEqual([own, record.run.reasons[0]]);
  expect(record.lastLines).toContain(LINE);
});

test("an example keeps which events it is about, and a reason with no quote stays", () => {
  const about = { kind: "corrupted", what: "lane 0, event 1", cause: "packed" };
  const reasons = ["1 request was refused for breaking a limit: eventBytes."];
  const examples = [{ ...about, expected: LINE, received: LINE }];
  const { run } = withoutSampleText({ run: madeUpRun({ verdict: "fail", reasons, examples }) });
  expect([run.reasons, run.examples]).toEqual([reasons, [about]]);
});
