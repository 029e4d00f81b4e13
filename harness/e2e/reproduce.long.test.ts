import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "./cli.ts";

const CASE = "name: mine\nsource: tcp\nsink: cloudwatch-ndjson\nparams: { rate: 2k }\n";
const RUN = "run --case mine --runtime process --warmup 300ms --duration 1s --seed 7 --submitted-by Ada --vendor";

test.concurrent("a row of reference is validated and reproduced, and an edited one is not", async (context) => {
  const made = await runCli(context, RUN, { files: { "cases/mine.yaml": CASE }, emptyCache: true });
  expect(made.status, made.stderr).toBe(0);
  const [hardware] = readdirSync(join(made.folder, "results"));
  const path = `results/${hardware}/reference.json`;
  const original = readFileSync(join(made.folder, path), "utf8");

  /** Runs a command on the published file, after `edit` has had its row. */
  async function on(command, flags, edit = (_row) => {}, testCase = CASE) {
    const contents = JSON.parse(original);
    edit(contents.results[0]);
    const files = { "cases/mine.yaml": testCase, [path]: JSON.stringify(contents) };
    const result = await runCli(context, [command, path, ...flags], { files, emptyCache: true });
    expect(readFileSync(join(result.folder, path), "utf8")).toBe(files[path]);
    return result;
  }
  const inflate = (row) => {
    row.runs[0].eventsPerSecond *= 50;
    for (const key of ["median", "min", "max"]) row.eventsPerSecond[key] *= 50;
  };

  expect((await on("validate", ["--json"])).rows).toMatchObject({ valid: true, findings: [] });
  expect(await on("validate", [], inflate)).toMatchObject({ status: 1, stdout: expect.stringContaining(path) });

  const same = await on("reproduce", ["--json", "--repeats", "1"]);
  const [{ published, measured, reasons }] = same.rows.rows;
  expect([same.status, same.rows.outcome, reasons]).toEqual([0, "inconclusive", [expect.stringMatching(/few runs/)]]);
  expect(published.provenance).toMatchObject({ submittedBy: "Ada", vendor: true });
  const { seed, cpuSplit, origin, config } = published.provenance;
  expect(measured).toMatchObject({ params: published.params, provenance: { seed, cpuSplit, origin, config } });
  expect(same.stderr).toContain(`New rows: reproduced/${hardware}/reference.json`);
  expect(readdirSync(join(same.folder, "reproduced", hardware))).toEqual(["reference.json"]);

  const edited = await on("reproduce", [], inflate);
  expect(edited.stdout).toMatch(/published .*\n.*measured .* differs\n.*The rate is \d+% lower than published/s);
  expect(edited.status).toBe(1);

  const commit = (row) => Object.assign(row.provenance, { harnessCommit: "abc1234" });
  const changed = await on("reproduce", ["--dry-run"], commit, `${CASE}duration: 5s`);
  expect(changed.stderr).toMatch(/The case mine has changed since.*git checkout abc1234/s);

  const hostile = await on("reproduce", ["--strict", "--repeats", "1"], ({ provenance }) => {
    const text = "\x1b[2J$(touch ran) {{ 1 | plus: 1 }}";
    Object.assign(provenance, { config: text, harnessCommit: text, subjectVersion: text });
    Object.assign(provenance.origin, { name: text, digest: text });
  });
  expect(hostile.stdout).toMatch(
    /measured .* pass +inconclusive\n.*config of reference has changed.*\\x1b\[2J\$\(touch/s,
  );
  expect(hostile.stdout + hostile.stderr).not.toContain("\x1b");
  expect([hostile.status, readdirSync(hostile.folder).includes("ran")]).toEqual([3, false]);

  const onTop = await on("reproduce", ["--results", "results"]);
  expect([onTop.status, onTop.stderr]).toEqual([2, expect.stringMatching(/would replace those of/)]);
});
