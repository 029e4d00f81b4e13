import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "./cli.ts";

const PLAIN = join(import.meta.dirname, "own-config");

test("a search reports one cause once, as a case that run replays", async (context) => {
  const flags = ["--subject", PLAIN, "--runtime", "process", "--json"];
  const options = { waits: { quietMs: 2000, unansweredMs: 8000, longFaultMs: 2000 } };
  const {
    status,
    rows: answer,
    stderr,
    folder,
  } = await runCli(context, ["check", ...flags, "--env", "FAULT=any-refusal", "--for", "1s"], options);
  expect([status, answer.failures], stderr).toMatchObject([
    1,
    [{ harm: ["lost"], timeline: [{}], reruns: { failed: 2, total: 2 } }],
  ]);
  expect(answer.survived).toContain("blank lines");
  expect(readFileSync(join(folder, answer.page), "utf8")).toContain("<polyline");
  const replayed = await runCli(context, ["run", ...flags, "--case", answer.failures[0].case], {
    ...options,
    reuse: folder,
  });
  expect(replayed.rows, "without the fault").toMatchObject([{ verdict: "pass" }]);
});
