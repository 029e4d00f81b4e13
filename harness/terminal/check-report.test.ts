import { expect, test } from "vitest";
import { checkJunit } from "./check-report.ts";

test("JUnit XML escapes what a subject said, and counts each kind of test case", () => {
  const error = 'It said <a b="c"> & \x1b[2J\uffff\nand ended.';
  const incomplete = [{ after: "outage", reason: null }];
  const lists = { failures: [], incomplete, survived: ["true"], notTried: ["kill"], notes: [] };
  const xml = checkJunit({ subject: "ship", outcome: "error", error, schedules: 0, usage: null, ...lists });
  const said = "It said &lt;a b=&quot;c&quot;&gt; &amp; \\x1b[2J?\nand ended.";
  expect(xml).toContain('<testsuite name="harness check" tests="4" failures="0" errors="2" skipped="1">');
  expect(xml).toContain(`<error message="${said}">${said}</error>`);
  expect(xml).toContain('<testcase classname="ship" name="true">');
  expect(xml).toMatch(/name="kill">\s*<skipped/);
});
