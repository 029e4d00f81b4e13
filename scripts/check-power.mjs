// Measures how well `harness check` finds faults of two steps or more: node scripts/check-power.mjs [SEEDS] [FAULT...]
// SEEDS is a count, or a range such as 4-6.
// Each search has five minutes, and ends at its first failure.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadCatalog } from "../dist/harness/catalog/catalog.js";
import { runCheck } from "../dist/harness/check/check.js";
import { checkRequestOf } from "../dist/harness/request/check-request.js";

const FAULTS = [
  "refusal-after-reset",
  "outage-after-restart",
  "throttle-after-new-stream",
  "second-kind-of-error",
  "expiry-after-restart",
  "expiry-after-outage-after-reset",
];
const [seeds = "10", ...named] = process.argv.slice(2);
const out = mkdtempSync(join(tmpdir(), "check-power-"));
const activity = { signal: new AbortController().signal, note() {}, status() {} };

const [firstSeed, lastSeed] = (seeds.includes("-") ? seeds : `1-${seeds}`).split("-").map(Number);

for (let seed = firstSeed; seed <= lastSeed; seed++) {
  for (const fault of named.length > 0 ? named : FAULTS) {
    const flags = {
      subject: "harness/e2e/own-config",
      env: [`FAULT=${fault}`],
      seed: `${seed}`,
      for: "5m",
      runtime: "process",
      out,
    };
    const startMs = performance.now();
    // The test shipper retries within 50 ms, so short waits and a short core will do.
    const request = {
      ...checkRequestOf(loadCatalog(), undefined, flags),
      bails: true,
      waits: { quietMs: 4000, longFaultMs: 2000 },
    };
    const { schedules, failures } = await runCheck(request, activity);
    const seconds = Math.round((performance.now() - startMs) / 1000);
    const found = failures[0] ? `${failures[0].timeline.length} steps: ${failures[0].after}` : "NOT FOUND";
    console.log([fault, `seed ${seed}`, `${schedules} schedules`, `${seconds} s`, found].join("\t"));
  }
}
rmSync(out, { recursive: true });
