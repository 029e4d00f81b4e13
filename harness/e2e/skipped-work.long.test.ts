import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { whyNoBubblewrap } from "../runtime/process/bubblewrap.ts";
import { engineMissing } from "../runtime/testing/missing.ts";
import { skipIfMissing } from "./needs.ts";
import { FORWARDER, runCase } from "./one-case.ts";

const LOST = /^[\d,]+ of [\d,]+ events were lost\./;
const ALL_CORRUPTED = /^([\d,]+) of \1 events were corrupted\./;
const NO_BUFFER = /^The subject wrote 0 bytes to its data folder: no disk buffer\.$/;
const WAITS = { quietMs: 5000, reloadMs: 1000 };
const SLOWLY = ["--set", "rate=1k"];
const FORGETFUL = ["--config", join(FORWARDER, "forgetful.json.liquid"), "--variant", "forgetful"];

async function failing(context, name, options) {
  const { status, said, run } = await runCase(context, name, { subject: FORWARDER, waits: WAITS, ...options });
  expect([run.verdict, status], said).toEqual(["fail", 1]);
  return run;
}

const matching = (patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe.concurrent("a shipper that only forwards", () => {
  test.for([
    ["sighup_correctness", [ALL_CORRUPTED, /after SIGHUP, the output did not show the changed config/]],
    ["tcp_to_tcp_persistent_restart_correctness", [LOST, NO_BUFFER]],
    ["disk_buffer_crash_correctness", [LOST, NO_BUFFER]],
    ["file_rotate_create_correctness", [/forwarded nothing more until it was started again/]],
    ["file_rotate_truncate_correctness", [LOST]],
    ["file_truncate_correctness", [LOST]],
  ])("fails %s", async ([name, reasons], context) => {
    expect((await failing(context, name)).reasons).toEqual(matching(reasons));
  });

  test.for(["tcp_to_tcp_persistent_restart_correctness", "disk_buffer_crash_correctness"])(
    "fails %s though it writes a queue, as it never reads it",
    async (name, context) => {
      skipIfMissing(context, whyNoBubblewrap());
      expect((await failing(context, name, { flags: FORGETFUL })).reasons).toEqual(matching([LOST]));
    },
  );

  test.for([
    "disk_buffer_persistence_correctness",
    "tcp_to_tcp_persistent_correctness",
    "tcp_to_http_persistent_correctness",
    "tcp_to_tcp_persistent_performance",
    "disk_buffer_performance",
  ])("fails %s for want of a disk buffer", async (name, context) => {
    expect((await failing(context, name, { flags: SLOWLY })).reasons).toContainEqual(expect.stringMatching(NO_BUFFER));
  });

  test.for([
    ["regex_mask_performance", /card=\*{4}/],
    ["set_field_performance", /"processed_by":"weir"/],
    ["syslog_parsing_performance", /^weir-/],
    ["wrapped_json_correctness", /the fields {"(pod|level)"/],
    ["otlp_pipeline_to_otlp_correctness", /"bench_marker":"pipeline"/],
    ["otlp_pipeline_to_otlp_performance", /"bench_marker":"pipeline"/],
  ])("fails %s on every event", async ([name, expected], context) => {
    const { reasons, examples } = await failing(context, name, { flags: SLOWLY });
    expect(reasons).toEqual(matching([ALL_CORRUPTED]));
    expect(examples.find(({ kind }) => kind === "corrupted").expected).toMatch(expected);
  });

  test("fails real_world_1_performance at each of its two outputs", async (context) => {
    const { reasons, events } = await failing(context, "real_world_1_performance", { flags: SLOWLY });
    expect(reasons).toEqual(matching([/lost\..* The output error lacks [1-9]/, /corrupted/, /were unexpected/]));
    expect(events.delivered).toBe(0);
  });
});

test.concurrent.for(["process", "docker"])(
  "a hoarder is killed for memory in the %s runtime",
  async (runtime, context) => {
    if (runtime === "docker") skipIfMissing(context, await engineMissing());
    // Light enough for the hoard to build up only while the sink stalls.
    const run = await failing(context, "tcp_overload_correctness", { runtime, flags: ["--set", "rate=50k"] });
    expect(run.died).toMatch(/killed.*memory/);
  },
);
