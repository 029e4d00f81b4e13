import { describe, expect, test } from "vitest";
import { expandSinks, sinkTraits } from "../../containers/protocols/registry.ts";
import { loadCatalog } from "../catalog/catalog.ts";
import { whyNoBubblewrap } from "../runtime/process/bubblewrap.ts";
import { engineMissing } from "../runtime/testing/missing.ts";
import { setupsOf } from "../steps/index.ts";
import { skipIfMissing } from "./needs.ts";
import { runCase } from "./one-case.ts";

const CASES = loadCatalog().cases.filter(
  ({ source, sink, quick }) => source !== "kafka" && !sinkTraits(expandSinks(sink)[0]).destination && quick !== false,
);
const IN_DOCKER = [
  "file_rotate_create_correctness",
  "tcp_to_tcp_persistent_restart_correctness",
  "disk_buffer_crash_correctness",
  "sighup_correctness",
  "netflow_to_tcp_correctness",
  "otlp_grpc_to_otlp_grpc_correctness",
];

async function expectToPass(context, { name, type, sink, transform, timeline = [], features = [] }, runtime) {
  if (runtime === "process" && setupsOf(timeline).length > 0) skipIfMissing(context, whyNoBubblewrap());
  // The drain waits in full for what a power cut has damaged.
  const waits = setupsOf(timeline).includes("state") ? { quietMs: 8000 } : undefined;
  const { status, said, run } = await runCase(context, name, { runtime, waits });
  expect([run.verdict, status], said).toEqual(["pass", 0]);
  const proof = type === "performance" && features.includes("disk-buffer") ? ["sink-down", "kill", "sink-up"] : [];
  expect(run.timeline).toMatchObject(
    [...timeline.map((step) => step.do), ...proof].map((step) => ({ step, confirmed: true })),
  );
  const over = (least) => expect.toSatisfy((count) => count > least);
  expect(run).toMatchObject({
    events:
      sink === "blackhole"
        ? null
        : {
            sent: over(99),
            delivered: run.events.sent,
            ...(type === "correctness" && { excluded: run.notes.inDamagedBytes ?? 0 }),
          },
    notes: {
      ...(sink === "blackhole" && { unverified: over(0) }),
      ...(transform === "filter-route" && { filtered: over(0) }),
    },
    ...(features.includes("disk-buffer") && { diskBufferBytes: over(100_000) }),
  });
}

test("the catalog has the general cases", () => {
  expect(CASES.length).toBeGreaterThanOrEqual(30);
});

describe.concurrent("reference passes", () => {
  const paced = CASES.filter(({ type }) => type === "correctness");
  test.for(paced)("$name", (testCase, context) => expectToPass(context, testCase, "process"));

  test.for(paced.filter(({ name }) => IN_DOCKER.includes(name)))("$name in Docker", async (testCase, context) => {
    skipIfMissing(context, await engineMissing());
    await expectToPass(context, testCase, "docker");
  });
});

describe.concurrent("reference passes at full speed", () => {
  const flatOut = CASES.filter(({ type }) => type === "performance");
  test.for(flatOut)("$name", (testCase, context) => expectToPass(context, testCase, "process"));
});

describe.concurrent("a sample with quotes, escapes and non-ASCII is verified in", () => {
  const lines = ['GET "/a b" C:\\logs\\u0041', "café\t€ 😀 \u2028 end", '{"level":"info"}', "x"];
  const files = { "my.log": Buffer.from(`\ufeff${lines.join("\r\n")}`, "utf16le") };

  test.for([
    "tcp_to_tcp_performance",
    "http_to_tcp_performance",
    "otlp_to_otlp_generic_correctness",
    "wrapped_json_correctness",
  ])("%s", async (name, context) => {
    const flags = ["--sample", "my.log", "--set", "rate=2k"];
    const { said, row, run } = await runCase(context, name, { flags, files });
    expect(run, said).toMatchObject({ verdict: "pass", events: { sent: 1000, delivered: 1000 } });
    expect(row.params.sample).toMatch(/^sha256-/);
  });
});
