import { expect, test } from "vitest";
import { disturbance, madeUpRun } from "../results/testing/rows.ts";
import { pageOf } from "./page.ts";
import { Secrets } from "./secrets.ts";

const TEXT = '<script src="x">hunter2&more</script>';
const hide = new Secrets({ "my.yaml": "password: hunter2&more" }, {}).hideInReport;
const summary = { subject: "ship", subjectVersion: TEXT, source: "tcp", sink: "http", seed: 1, failures: [] };

test("each failure has a chart, in which a user's text stays text and has no secret", () => {
  const failure = {
    harm: ["lost"],
    after: TEXT,
    reasons: [TEXT],
    alsoAfter: [TEXT],
    routes: [{ input: TEXT, output: TEXT }],
    cure: TEXT,
    replay: TEXT,
  };
  const run = madeUpRun({ verdict: "fail", ...disturbance({ evidence: TEXT, failure: TEXT }) });
  const page = pageOf({ ...summary, failures: [failure, failure] }, [run, run], undefined, hide);
  expect(page.match(/<figure/g)).toHaveLength(2);
  expect(page).toContain("&#60;script src=&#34;x&#34;&#62;&#60;secret&#62;");
  expect(page).not.toMatch(/<script|hunter2|https?:/);
});

test("a replay that passed has a page, under its case's title", () => {
  const page = pageOf(summary, [madeUpRun(disturbance())], { name: "one", title: `My outage ${TEXT}` }, hide);
  expect(page).toMatch(/<h1>ship .*: My outage .*<h2>Passed<\/h2>.*<figure/s);
  expect(page).not.toMatch(/<script|hunter2/);
});

test("with nothing to chart there is no page", () => {
  expect(pageOf(summary, [], undefined, hide)).toBeNull();
  expect(pageOf(summary, [madeUpRun({ verdict: "error" })], { name: "one" }, hide)).toBeNull();
});
