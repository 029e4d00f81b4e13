import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli } from "./cli.ts";
import { FORWARDER, runCase } from "./one-case.ts";

const JSON_LINES = '{"level":"info","order":{"id":4411}}\nplain "line"\n{"trace":"Error\\n  at pay.js:41"}';
const TRACE = "2026-03-02 ERROR no luck\n\tat Pay.charge(Pay.java:41)\nCaused by: timeout";
const CRI = '2026-03-02T09:15:04.12Z stdout F {"a":1}\n2026-03-02T09:15:05Z stderr F oops';

async function shown(context, lines) {
  const { stderr } = await runCli(
    context,
    "config --case putlogevents_throughput --subject reference --sample my.log",
    { files: { "my.log": lines } },
  );
  return stderr.split("as they will be sent:\n")[1].trimEnd().split("\n");
}

describe.concurrent("a sample keeps its form", () => {
  test("JSON lines stay JSON, in their order", async (context) => {
    const [first, second, third] = await shown(context, JSON_LINES);
    expect(JSON.parse(first)).toEqual({ level: "info", order: { id: 4411 }, weir: expect.stringMatching(/^weir-/) });
    expect([second, JSON.parse(third).trace]).toEqual([
      expect.stringContaining('plain "line"'),
      "Error\n  at pay.js:41",
    ]);
  });

  test("the lines of a trace, and CRI lines, start as they did", async (context) => {
    expect((await shown(context, TRACE)).map((line) => line.split(" weir-")[0])).toEqual(TRACE.split("\n"));
    expect(await shown(context, CRI)).toEqual([
      expect.stringMatching(/^2026\S+ stdout F \{"a":1,"weir"/),
      expect.stringMatching(/^2026\S+ stdout F .*oops/),
    ]);
  });

  test.for([
    ["putlogevents_throughput", JSON_LINES],
    ["tcp_to_tcp_performance", TRACE],
    ["putlogevents_throughput", CRI],
    ["container_logs_throughput", CRI],
  ])("and is verified in %s", async ([name, lines], context) => {
    const flags = ["--sample", "my.log", "--set", "rate=400", "--set", "lanes=3", "--set", "parallel=1"];
    const { run, said } = await runCase(context, name, { flags, files: { "my.log": lines } });
    expect([run.verdict, run.events.delivered], said).toEqual(["pass", 200]);
  });
});

/** Takes a sample's lines, and then does one thing with each. `out` is its connection to the sink. */
const shipperThat = (action) => `
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { createInterface } from "node:readline";
const { source, sink } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const { port, hostname } = new URL(sink.url);
const out = connect(port, hostname);
let count = 0;
createServer((input) => createInterface({ input }).on("line", (line) => { ${action} })).listen(source.port, source.host);
`;

test.concurrent.for([
  ["changes them", "fail", 'out.write((++count > 30 ? line.replace("paid", "PAID") : line) + "\\n")'],
  ["dies of them", "fail", 'out.write(line + "\\n"); if (++count > 30) throw new Error(line)'],
  ["sends only a part of them", "error", 'out.write((line.match(/ann@.*paid/)?.[0] ?? "ann@example.org") + "\\n")'],
])(
  "no line of a sample is stored when a shipper %s, and the terminal shows it",
  async ([, verdict, action], context) => {
    const files = { "my.log": "ann@example.org paid", "ship.mjs": shipperThat(action) };
    const flags = "--sample my.log --binary ship.mjs --set rate=100 --warmup 0s --duration 1s --hardware box";
    const { stdout, stderr, folder } = await runCli(
      context,
      ["run", "--case", "tcp_to_tcp_performance", "--subject", FORWARDER, "--runtime", "process", ...flags.split(" ")],
      { files, emptyCache: true, waits: { quietMs: 1000, probeMs: verdict === "error" ? 6000 : 60_000 } },
    );
    const stored = readFileSync(join(folder, "results/box/forwarder.json"), "utf8");
    expect([JSON.parse(stored).results[0].verdict, stdout + stderr]).toEqual([
      verdict,
      expect.stringContaining("ann@"),
    ]);
    expect(stored).not.toMatch(/ann@|example\.org|paid/i);
  },
);

test.concurrent("what will have no effect is named in a warning, and stays valid", async (context) => {
  const params = "params: { batch_size: 10, Parallel: 2, rate: '1,500', eventBytes: 99 }";
  const files = {
    "c.yaml": `name: c\nsource: tcp\nsink: cloudwatch-put\n${params}`,
    "a.log": "a",
  };
  const { status, stderr } = await runCli(
    context,
    "run --case c.yaml --dry-run --runtime process --sample a.log --sample a.log --set batchSize=5",
    { files },
  );
  expect(status, stderr).toBe(0);
  for (const warning of [
    /c.yaml:4:11: .*"batchSize"/,
    /"parallel"/,
    /the comma in "1,500"/,
    /only the last --sample/,
    /eventBytes does not apply/,
  ]) {
    expect(stderr).toMatch(warning);
  }
});
