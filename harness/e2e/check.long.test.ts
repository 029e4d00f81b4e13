import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { whyNoBubblewrap } from "../runtime/process/bubblewrap.ts";
import { engineMissing, tenzirMissing } from "../runtime/testing/missing.ts";
import { runCli } from "./cli.ts";
import { skipIfMissing } from "./needs.ts";

const PLAIN = join(import.meta.dirname, "own-config");
const USUAL = { listen: ":5140", region: "ap-southeast-2", group: "/prod/app" };
const caseOf = (source, timeline) =>
  JSON.stringify({
    name: "one",
    source,
    sink: "cloudwatch-put",
    params: { rate: 100, lanes: 1 },
    events: source === "tcp" ? [{ json: true }] : undefined,
    timeline,
    delivery: timeline && "at-least-once",
  });

/** Checks a config of the test shipper. By default, with no fault. */
async function check(
  context,
  config,
  { runtime = "process", flags = ["--case", "calm.yaml"], files, ...options } = {},
) {
  skipIfMissing(context, runtime === "docker" ? await engineMissing() : whyNoBubblewrap());
  const args = ["check", "my.json", "--subject", PLAIN, "--runtime", runtime, "--json", ...flags];
  const result = await runCli(context, args, {
    files: { "my.json": JSON.stringify(config), "calm.yaml": caseOf(config.tail ? "file" : "tcp"), ...files },
    ...options,
  });
  return { ...result, answer: result.rows, said: result.stderr + result.stdout };
}

describe.concurrent.for(["process", "docker"])("in the %s runtime, a config", (runtime) => {
  test("is used as it is, keeps its state through a restart, and touches nothing real", async (context) => {
    let connections = 0;
    const other = createServer(() => connections++).listen(0, "127.0.0.1");
    await once(other, "listening");
    context.onTestFinished(() => other.close());
    const home = folderWith({ "state.db": "mine" }, context.onTestFinished);
    const config = {
      include: "more/out.json",
      admin: 2020,
      say: "{{ oops }}",
      alsoTo: other.address().port,
      listen: ":5140",
    };
    const out = {
      ...USUAL,
      state: "/var/lib/plain/state.db",
      touch: [join(home, "state.db"), "beside.db"],
      fault: "outage-after-restart",
    };
    const timeline = [{ do: "restart" }, { do: "sink-down" }, { do: "sink-up" }];
    const files = { "more/out.json": JSON.stringify(out), "one.yaml": caseOf("tcp", timeline) };
    const { status, answer, said, folder } = await check(context, config, {
      runtime,
      files,
      flags: ["--case", "one.yaml"],
      waits: { quietMs: 4000, probeMs: 60_000 },
    });
    expect([status, answer?.failures], said).toMatchObject([1, [{ harm: ["lost"], timeline }]]);
    expect(readFileSync(join(folder, answer.page), "utf8")).toMatch(/<svg.* lost<.*<strong>restart</s);
    expect(said).toContain("from tcp on port 5140, to cloudwatch-put");
    expect([connections, readFileSync(join(home, "state.db"), "utf8")]).toEqual([0, "mine"]);
    expect(["beside.db", "results"].filter((name) => existsSync(join(folder, name)))).toEqual([]);
  });

  test("tails its own path, which is not the host's", async (context) => {
    const tail = "/var/log/weir-test-app/out.log";
    const { answer, said } = await check(
      context,
      { ...USUAL, listen: undefined, tail },
      { runtime, waits: { probeMs: 60_000 } },
    );
    expect(answer, said).toMatchObject({
      outcome: "pass",
      source: "file",
      usage: { billedPerLogByte: expect.closeTo(282 / 256) },
    });
    expect(existsSync(tail)).toBe(false);
  });
});

describe.concurrent("a config", () => {
  test.for([
    ["takes only JSON", { takes: "json" }, /as JSON lines/],
    ["changes every event", { before: "web-1: " }, /only their arrival was checked/],
  ])("that %s passes, and that is said", async ([, more, note], context) => {
    const { status, said } = await check(context, { ...USUAL, ...more }, { waits: { probeMs: 60_000 } });
    expect([status, said]).toEqual([0, expect.stringMatching(note)]);
  });

  test.for([
    ["filters all out", { takes: "nothing" }, /called the sink's API, and sent no event/],
    ["sends elsewhere", { url: "https://logs.example.test" }, /never connected to the sink/],
    ["has no input", { listen: undefined }, /did not listen on any TCP port/],
  ])("that %s is told how far it got, with no secret there or in its saved log", async ([, more, message], context) => {
    const config = { ...USUAL, ...more, api_key: "hunter2-in-config", say: "hunter2-in-config" };
    const flags = ["--env", "PASSWORD=swordfish-in-env", "--verbose"];
    const options = { flags, waits: { probeMs: 8000, flushMs: 1, surveyMs: 2000 }, emptyCache: true };
    const { status, answer, said, folder } = await check(context, config, options);
    expect([status, answer.error]).toEqual([3, expect.stringMatching(message)]);
    expect(answer.error).toContain("Its last lines:\n<secret> <secret>");
    expect(said).not.toMatch(/hunter2|swordfish/);
    const logs = readdirSync(join(folder, "cache/logs")).map((name) => join(folder, "cache/logs", name));
    expect(new Set(logs.map((log) => readFileSync(log, "utf8")))).toEqual(new Set(["<secret> <secret>\n"]));
  });

  test("of Tenzir is recognised, and reaches the mock under AWS's name", async (context) => {
    skipIfMissing(context, whyNoBubblewrap() ?? (await tenzirMissing()));
    const pipeline =
      'accept_tcp "0.0.0.0:6000" { read_lines }\nto_amazon_cloudwatch "/a/b", stream="c", payload=line, aws_region="eu-west-3"';
    const files = { "mine.tql": pipeline, "one.yaml": caseOf("tcp", [{ do: "throttle" }]) };
    const { status, stdout } = await runCli(
      context,
      "check mine.tql --case one.yaml --runtime process --format junit",
      { files, waits: { probeMs: 60_000 } },
    );
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/name="throttle">\s*<failure .*Likely cause: PutLogEvents throttles/s),
    ]);
  });

  test("with a region and no endpoint does not start under run either", async (context) => {
    skipIfMissing(context, whyNoBubblewrap());
    const files = { "mine.liquid": JSON.stringify({ ...USUAL, say: "started" }) };
    const args = [
      "run",
      "--case",
      "putlogevents_throughput",
      "--subject",
      PLAIN,
      "--config",
      "mine.liquid",
      "--variant",
      "mine",
      "--runtime",
      "process",
      "--json",
    ];
    const { status, rows } = await runCli(context, args, { files });
    expect([status, rows[0].reasons]).toEqual([3, [expect.stringMatching(/names no endpoint(?!.*started)/s)]]);
  });
});

test.concurrent("a template's trial has an address of its own, so that none beside it takes its ports", async (context) => {
  skipIfMissing(context, process.platform === "linux" ? undefined : "only Linux has more than one loopback address");
  const files = {
    "calm.yaml": caseOf("tcp"),
    "tell/subject.yaml": `{ name: tell, version: 1, supports: { sources: [tcp], sinks: [cloudwatch-put] }, config: c.liquid,
      process: { command: [node, -p, "'hosts {{ source.host }} and {{ sink.host }}'"] } }`,
    "tell/c.liquid": "{{ sink.url }}",
  };
  const args = "check --subject ./tell --case calm.yaml --runtime process";
  const { stdout } = await runCli(context, args, { files, emptyCache: true });
  expect(stdout).toMatch(/hosts (127\.[1-9]\d*\.\d+\.\d+) and \1/);
});
