import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "./cli.ts";

/** Files can be made, and every write to one fails, as on a full disk. */
const under = ["sh", "-c", 'ulimit -f 0; exec "$@"', "-"];

test.concurrent("new subject names the file that it could not write, and leaves no half of a subject", async (context) => {
  const { status, stderr, folder } = await runCli(context, "new subject mine --out made", { under });
  expect(stderr).toMatch(/^error: made\/mine\/\S+ cannot be written: it would pass the limit/);
  expect([status, existsSync(join(folder, "made/mine"))]).toEqual([3, false]);
});

test.concurrent("site names the file that it could not write", async (context) => {
  const results = join(import.meta.dirname, "../compatibility/format-1/results");
  const { status, stderr } = await runCli(context, ["site", "--out", "made", "--results", results], { under });
  expect([status, stderr]).toEqual([3, expect.stringMatching(/error: made\/\S+ cannot be written: it would pass/)]);
});
