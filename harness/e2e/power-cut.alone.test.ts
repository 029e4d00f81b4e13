// Alone, as the end of any container writes all files out, and so leaves a power cut nothing to damage.
import { describe, expect, test } from "vitest";
import { whyNoBubblewrap } from "../runtime/process/bubblewrap.ts";
import { engineMissing } from "../runtime/testing/missing.ts";
import { skipIfMissing } from "./needs.ts";
import { runCase } from "./one-case.ts";
import { referenceWith } from "./planted.ts";

const onOpen = (to) => ["disk-queue.ts", "  dropCutLine(log);", to];
const DROPS_ALL = [
  "disk-queue.ts",
  "ftruncateSync(file, end);",
  "if (end < fstatSync(file).size) ftruncateSync(file, 0);",
];
const SYNCS = [
  "disk-queue.ts",
  "writeFileSync(log, text);",
  'writeFileSync(log, text); require("node:fs").fsyncSync(log);',
];

describe.concurrent("in a power cut, a shipper that", () => {
  test.for([
    ["drops a damaged buffer whole", "process", "fail", /no disk buffer kept them/, DROPS_ALL],
    ["appends to a cut record", "process", "fail", /corrupted/, onOpen("")],
    [
      "syncs each write, and could not read a cut record",
      "process",
      "pass",
      /1 file had been synced/,
      onOpen(""),
      SYNCS,
    ],
    [
      "passes a cut record on",
      "process",
      "pass",
      /were zeroed/,
      onOpen('  if (size() > 0) writeFileSync(log, "\\n");'),
    ],
    ["drops a damaged buffer whole", "docker", "fail", /no disk buffer kept them/, DROPS_ALL],
  ])("%s, in the %s runtime, gets a %s", async ([, runtime, verdict, evidence, ...edits], context) => {
    skipIfMissing(context, runtime === "docker" ? await engineMissing() : whyNoBubblewrap());
    const options = {
      subject: await referenceWith(context, edits),
      runtime,
      waits: { quietMs: 4000, drainMs: 12_000, graceMs: 2000 },
    };
    const { run, said } = await runCase(context, "disk_buffer_power_cut_correctness", options);
    expect([run.verdict, JSON.stringify([run.reasons, run.timeline])], said).toEqual([
      verdict,
      expect.stringMatching(evidence),
    ]);
  });
});
