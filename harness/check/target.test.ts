import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCatalog } from "../catalog/catalog.ts";
import { folderWith } from "../catalog/testing/files.ts";
import { parseSource } from "./detect.ts";
import { targetOf } from "./target.ts";

const catalog = loadCatalog();
const targetFor = (text, named = {}, files = {}) =>
  targetOf(catalog, { config: join(folderWith({ config: text, ...files }), "config"), env: {}, ...named });

test.for([
  ["fluent-bit", "tcp", "[INPUT]\n  Name tcp\n  Port 5170\n[OUTPUT]\n  Name cloudwatch_logs"],
  ["fluent-bit", "container-logs", "pipeline:\n  inputs:\n    - name: tail\n      path: /var/log/containers/*.log"],
  ["vector", "file", '[sources.in]\ntype = "file"\ninclude = ["/srv/*/app-*.log"]\n[sinks.out]'],
  [
    "otel-collector",
    "container-logs",
    "receivers:\n  filelog:\n    include:\n      - /var/log/pods/*/*/*.log\nexporters:",
  ],
  ["otel-collector", "otlp-grpc", "receivers:\n  otlp:\n    protocols:\n      grpc:\nexporters:"],
  ["tenzir", "tcp", '// accept_http\naccept_tcp "0.0.0.0:1" { read_lines }\nto_amazon_cloudwatch "a"'],
])("a config of %s from %s is recognised", ([subject, source, text]) => {
  expect(targetFor(text)).toMatchObject({ subject: { name: subject }, scope: { source } });
});

test("included files come along, and say where the input and the state are", () => {
  const files = {
    "in/a.conf": `[INPUT]\n Name tail\n Path \${LOGS}/*/app-*.log\n DB /var/lib/fb/tail.db`,
    "in/a.db": "",
  };
  const { userConfig } = targetFor(
    "@INCLUDE in/*.conf\n[OUTPUT]\n region eu-west-3\n log_group_name /prod/app",
    { env: { LOGS: "/srv" } },
    files,
  );
  expect(userConfig).toMatchObject({
    input: { fileName: "app-weir-*.log" },
    output: { acceptsAnyName: { resources: ["/prod/app"] } },
    sandbox: { inputDir: "/srv/weir" },
  });
  expect(userConfig.sandbox.files.map((file) => file.split("/").at(-1))).toEqual(["config", "a.conf"]);
  expect([userConfig.sandbox.folders, userConfig.sandbox.hosts]).toEqual([
    expect.arrayContaining(["/var/lib/fb"]),
    expect.arrayContaining(["logs.eu-west-3.amazonaws.com"]),
  ]);
});

test("where Weir cannot tell, it names the flag", () => {
  expect(() => targetFor("hello")).toThrow(/cannot tell which shipper.*--subject/);
  expect(() => targetFor("[INPUT]", { source: parseSource("file") })).toThrow(/--source file:PATTERN/);
  expect(() => parseSource("tcp:http")).toThrow(/not a port/);
});

test("the values of the config, of what it includes and of the variables are hidden, and so are its comments", () => {
  const files = { "more.conf": "[OUTPUT]\n  # was: open sesame\n  Cloud_Auth made-up-1" };
  const named = { env: { KEY: "from-env", AWS_REGION: "eu-west-3" } };
  const { hideInOutput } = targetFor("[INPUT]\n  Name tcp\n  Any zq\n@INCLUDE more.conf", named, files);
  expect(hideInOutput("tcp zq, made-up-1, from-env, eu-west-3, # was: open sesame")).toBe(
    "tcp <secret>, <secret>, <secret>, eu-west-3, <secret>",
  );
});

test("a subject's own template has only the variables to hide", () => {
  const { hideInOutput } = targetOf(catalog, { subject: "reference", env: { KEY: "from-env" } });
  expect(hideInOutput("KEY is from-env")).toBe("KEY is <secret>");
});
