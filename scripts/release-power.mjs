// Measures how often a comparison of releases is right: node scripts/release-power.mjs [SITTINGS]
// In each sitting, 1.0.1 of a test shipper is the same as 1.0.0, and 1.1.0 is 15% slower.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { judgeChanges } from "../dist/harness/compare/changes.js";
import { successiveReleases } from "../dist/harness/compare/pairing.js";
import { run } from "../dist/harness/library/commands.js";

const sittings = Number(process.argv[2] ?? 10);
const right = { "no change": 0, slowdown: 0 };

for (let seed = 1; seed <= sittings; seed++) {
  const results = mkdtempSync(join(tmpdir(), "release-power-"));
  const rows = await run({
    ...{ case: "tcp_to_tcp_performance", subject: "harness/e2e/releases", subjectVersion: "1.0.0,1.0.1,1.1.0" },
    ...{ set: { backlog: 2000 }, warmup: "500ms", duration: "1s", runtime: "process", seed, results },
  });
  rmSync(results, { recursive: true });
  const changes = judgeChanges(successiveReleases(rows.map((row) => ({ hardware: { id: "this" }, row }))));
  right["no change"] += changes[0].outcome !== "regression";
  right.slowdown += changes[1].outcome === "regression";
  console.log(changes.map(({ change, outcome }) => `${(100 * change).toFixed(1)}%: ${outcome}`).join("\t"));
}
for (const [what, count] of Object.entries(right)) console.log(`${what}: right in ${count} of ${sittings}`);
