import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "./cli.ts";

const RELEASES = join(import.meta.dirname, "releases");
const run = (versions, ...more) => [
  ...`run tcp_to_tcp_performance --subject ${RELEASES} --runtime process --subject-version`.split(" "),
  versions,
  ...more,
];

test("releases take turns, and one that the template does not fit is passed over", async (context) => {
  const flags = "--set rate=200 --repeats 3 --warmup 0s --duration 1s --json".split(" ");
  const { status, rows, stderr, folder } = await runCli(context, run("0.9.0, 1.0.0,1.0.1", ...flags));
  expect(
    [status, ...rows.map((row) => `${row.provenance.subjectVersion} ${row.verdict} ${row.runs.length}`)],
    stderr,
  ).toEqual([3, "0.9.0 error 1", "1.0.0 pass 3", "1.0.1 pass 3"]);
  expect(rows[0].reasons[0]).toMatch(
    /^The template is written for releases 1.0.0, and does not fit 0.9.0.*unknown key/s,
  );
  expect(stderr).toMatch(/releases 0.9.0: template does not fit/);
  expect(stderr).toMatch(/releases 1.0.0 → releases 1.0.1.*Result: /s);
  const order = [...stderr.matchAll(/\] \S+ releases (1\S+): pass/g)].map(([, version]) => version);
  for (const round of [0, 2, 4]) expect(order.slice(round, round + 2).sort()).toEqual(["1.0.0", "1.0.1"]);

  const args = "compare results --base-version 1.0.0 --new-version 1.0.1 --json";
  const { rows: compared } = await runCli(context, args, { reuse: folder });
  expect(compared.rows).toMatchObject([{ base: { subjectVersion: "1.0.0" }, new: { subjectVersion: "1.0.1" } }]);
});

test.for([
  [run("1.0.0,1.0.0"), /1.0.0 is named twice/],
  [run("1.0.0,"), /--subject-version/],
  [run("1.0.0,1.1.0", "--binary", process.execPath), /--binary is one release/],
  [
    ["config", "--case", "tcp_to_tcp_performance", "--subject", RELEASES, "--subject-version", "1,2"],
    /for one release/,
  ],
])("%j is refused", async ([args, message], context) => {
  expect(await runCli(context, args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
