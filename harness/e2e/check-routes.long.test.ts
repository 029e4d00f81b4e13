import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { configMap, section } from "../check/testing/targets.ts";
import { whyNoBubblewrap } from "../runtime/process/bubblewrap.ts";
import { engineMissing } from "../runtime/testing/missing.ts";
import { runCli } from "./cli.ts";
import { skipIfMissing } from "./needs.ts";

const ROUTING = join(import.meta.dirname, "routing");
const WAITS = { probeMs: 60_000, quietMs: 4000, surveyMs: 8000, stoppedMs: 4000 };

const tcp = (tag, port) => section("INPUT", "Name tcp", `Tag ${tag}`, `Port ${port}`, "Format none");
const tail = (tag, path) => section("INPUT", "Name tail", `Tag ${tag}`, `Path ${path}`);
const http = (alias, match, host, ...more) =>
  section(
    "OUTPUT",
    "Name http",
    `Alias ${alias}`,
    `Match ${match}`,
    `Host ${host}`,
    "Port 443",
    "tls on",
    "Format json_lines",
    ...more,
  );
const ENDLESS = "Retry_Limit no_limits";

/** Runs one case on a config of the test shipper. By default, with no fault. */
async function check(context, config, { runtime = "process", source = "tcp", timeline, flags = [], files } = {}) {
  skipIfMissing(context, runtime === "docker" ? await engineMissing() : whyNoBubblewrap());
  const one = { name: "one", source, sink: "http", params: { rate: 100 }, timeline, needsConfig: true };
  const args = [
    "check",
    "my.conf",
    "--subject",
    ROUTING,
    "--runtime",
    runtime,
    "--json",
    "--case",
    "one.yaml",
    ...flags,
  ];
  const all = {
    "my.conf": config,
    "one.yaml": JSON.stringify({ ...one, delivery: timeline && "at-least-once" }),
    ...files,
  };
  const { rows: answer, status, stdout, stderr } = await runCli(context, args, { files: all, waits: WAITS });
  return { answer, status, said: stderr + stdout };
}

const routesOf = ({ routes }) => routes.map(({ input, output, shareArrived }) => `${input} ${output} ${shareArrived}`);

describe.concurrent("check", () => {
  test.for(["process", "docker"])("learns each route, in the %s runtime", async (runtime, context) => {
    const config = [
      tcp("app", 5170),
      tail("pods", "/var/log/containers/*_prod_*.log"),
      tail("web", "/usr/share/weir-test-web/*.log"),
      http("all", "*", "search.example.test", "URI /all"),
      http("audit", "app", "search.example.test", "URI /audit"),
      http("archive", "pods", "10.1.2.3"),
    ].join("");
    const { answer, status, said } = await check(context, config, { runtime });
    expect([status, routesOf(answer)], said).toEqual([
      0,
      ["tcp.0 all 1", "tcp.0 audit 1", "tail.1 all 1", "tail.1 archive 1", "tail.2 all 1"],
    ]);
    expect([...answer.inputs, ...answer.outputs].map(({ checked }) => checked)).toEqual(Array(6).fill(true));
  });

  test("fails an input that reaches no output, but not one that reaches what it cannot check", async (context) => {
    const config = [
      tcp("app", 5170),
      tcp("audit", 5171),
      tcp("metered", 5172),
      section("INPUT", "Name systemd", "Tag app"),
      section("INPUT", "Name cpu"),
      http("main", "app", "a.example.test"),
      section("OUTPUT", "Name datadog", "Match metered"),
    ].join("");
    const { answer, status, said } = await check(context, config, { flags: ["--ignore", "datadog"] });
    expect([status, answer.failures, answer.incomplete], said).toMatchObject([
      1,
      [{ after: "no route from tcp.1" }],
      [{ reason: expect.stringMatching(/--ignore systemd.3$/) }],
    ]);
    expect(routesOf(answer)).toEqual(["tcp.0 main 1", "tcp.2 datadog.1 null"]);
  });

  test("shows what filters do to each line as it was written, and holds them to --expect", async (context) => {
    const config = [
      tcp("app", 5170),
      section("FILTER", "Name grep", "Match *", "Exclude log healthz 200$"),
      section("FILTER", "Name grep", "Match *", "Exclude log ^DEBUG"),
      section("FILTER", "Name mask", "Match *", String.raw`From card=\d+`, "To card=X"),
      http("main", "*", "a.example.test"),
    ].join("");
    const files = {
      "lines.log": "DEBUG hello\nGET /healthz 200\npay card=4111 ok\npay card: 5500 ok\n",
      "expect.yaml": String.raw`{ dropped: [DEBUG, healthz], arrive: { main: pay }, never: ['card\W+\d{4}'] }`,
    };
    const { answer, status, said } = await check(context, config, {
      files,
      flags: ["--sample", "lines.log", "--expect", "expect.yaml"],
    });
    expect(
      answer.lines.map(({ arrivals }) => arrivals.map(({ after }) => after)),
      said,
    ).toEqual([[], [], ["pay card=X ok"], [null]]);
    expect(routesOf(answer)).toEqual(["tcp.0 main 0.5"]);
    expect([status, answer.failures]).toMatchObject([
      1,
      [{ reasons: [expect.stringMatching(/pattern .* is in 1 record of main/)] }],
    ]);
  });

  test.for([
    [
      "fails outputs that share a queue",
      "    One_Queue on\n",
      [{ reasons: [expect.stringMatching(/stopped main too/)] }],
    ],
    ["passes outputs that do not", "", []],
  ])("%s, when one of them is down", async ([, queue, failures], context) => {
    const config = `[SERVICE]\n${queue}${tcp("app", 5170)}${http("main", "*", "a.test", ENDLESS)}${http("archive", "*", "b.test", ENDLESS)}`;
    const timeline = [
      { do: "sink-down", output: "archive" },
      { do: "sink-up", after: "12s" },
    ];
    const { answer, said } = await check(context, config, { timeline });
    expect(answer, said).toMatchObject({ outcome: failures[0] ? "fail" : "pass", failures });
  });

  test("lets each output meet a fault, and keeps listing a failure that is allowed", async (context) => {
    const config =
      tcp("app", 5170) + http("main", "*", "a.test", ENDLESS) + http("archive", "*", "b.test", "Retry_Limit 0");
    const { answer, status, said } = await check(context, config, {
      timeline: [{ do: "error-503" }],
      flags: ["--allow", "error-503"],
    });
    expect([status, answer.failures], said).toMatchObject([
      0,
      [{ allowed: true, routes: [{ input: "tcp.0", output: "archive" }] }],
    ]);
  });

  test("serves Kubernetes, and finds a loss while its API is down", async (context) => {
    const config =
      tail("pods", "/var/log/containers/*.log") +
      section("FILTER", "Name kubernetes", "Match *") +
      http("main", "*", "a.test");
    const { answer, said } = await check(context, config, {
      source: "container-logs",
      timeline: [{ do: "api-down", for: "2s" }],
    });
    expect([routesOf(answer), answer.failures], said).toMatchObject([
      ["tail.0 main 1"],
      [{ harm: ["lost"], after: "api-down (for 2s)" }],
    ]);
  });

  test("names a plugin that the program lacks", async (context) => {
    const { answer, status } = await check(context, tcp("app", 5170) + section("OUTPUT", "Name firehose", "Match *"));
    expect([status, answer.error]).toEqual([
      3,
      expect.stringMatching(/lacks the plugin "firehose".*aws-for-fluent-bit/),
    ]);
  });
});

test("a search of a ConfigMap ends in a patch, with which the failing case passes", async (context) => {
  skipIfMissing(context, whyNoBubblewrap());
  const files = {
    "map.yaml": configMap("logs", { "fluent-bit.conf": tcp("app", 5170) + http("main", "*", "a.test") }),
  };
  const args = ["check", "map.yaml", "--subject", ROUTING, "--runtime", "process", "--json"];
  const waits = { ...WAITS, longFaultMs: 2000 };
  const { rows: answer, folder, stderr } = await runCli(context, [...args, "--for", "1s", "--bail"], { files, waits });
  expect(answer.failures[0], stderr).toMatchObject({
    harm: ["lost"],
    cureTried: true,
    cure: expect.stringMatching(/^Retry/),
  });
  expect(stderr).toMatch(/Confirmed: Logs lost/);
  expect(readFileSync(join(folder, "map.yaml"), "utf8")).toBe(files["map.yaml"]);
  execFileSync("git", ["apply", answer.patch], { cwd: folder });
  const again = await runCli(context, [...args, "--case", answer.failures[0].case], { reuse: folder, waits });
  expect(again.rows.outcome, again.stdout).toBe("pass");
});
