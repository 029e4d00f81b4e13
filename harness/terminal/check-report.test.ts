import { expect, test } from "vitest";
import { checkJunit, checkMarkdown } from "./check-report.ts";

test("JUnit XML escapes what a subject said, and counts each kind of test case", () => {
  const error = 'It said <a b="c"> & \x1b[2J\uffff\nand ended.';
  const incomplete = [{ after: "outage", reason: null }];
  const lists = {
    failures: [],
    incomplete,
    survived: ["true"],
    notTried: ["kill"],
    notes: [],
    inputs: [],
    outputs: [],
  };
  const xml = checkJunit({ subject: "ship", outcome: "error", error, schedules: 0, usage: null, ...lists });
  const said = "It said &lt;a b=&quot;c&quot;&gt; &amp; \\x1b[2J?\nand ended.";
  expect(xml).toContain('<testsuite name="harness check" tests="4" failures="0" errors="2" skipped="1">');
  expect(xml).toContain(`<error message="${said}">${said}</error>`);
  expect(xml).toContain('<testcase classname="ship" name="true">');
  expect(xml).toMatch(/name="kill">\s*<skipped/);
});

test("in Markdown, a config's names and a sample's lines stay text", () => {
  const name = "<b>a|b</b>";
  const answer = {
    ...{ subject: "ship", outcome: "pass", error: null, schedules: 1, usage: null },
    ...{ failures: [], incomplete: [], survived: [], notTried: [], notes: [], inputs: [], outputs: [] },
    routes: [{ input: name, output: "main", shareArrived: 0.9999, text: "changed", dollarsPerTerabyte: null }],
    lines: [{ input: name, before: "# one", arrivals: [{ output: "main", after: "two\n# three" }] }],
  };
  const markdown = checkMarkdown(answer);
  expect(markdown).toContain(String.raw`| \<b\>a\|b\</b\> | main | 99.9% | changed | - |`);
  expect(markdown).toContain("\n    # one\n      → main, changed to: two # three\n");
});
