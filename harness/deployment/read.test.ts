// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the configs have variables.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { targetOf } from "../check/target.ts";
import { catalog, configMap, daemonSet, groupOutput, section, TCP_INPUT, targetIn } from "../check/testing/targets.ts";
import { UsageError } from "../errors.ts";

const PLAIN = TCP_INPUT + groupOutput("app");
const TAIL = section(
  "INPUT",
  "Name tail",
  "Path /var/log/containers/*.log",
  "DB /state/tail.db",
  "Mem_Buf_Limit ${LIMIT}",
);
const COLLECTOR = `receivers:
  otlp: { protocols: { grpc: } }
exporters:
  otlphttp: { endpoint: "https://backend.example.test" }
service:
  pipelines:
    logs: { receivers: [otlp], exporters: [otlphttp] }
`;
const mounting = (name, image = "fluent/fluent-bit:3.2.1", more = {}, volumes = []) =>
  daemonSet(
    name,
    { image, ...more, volumeMounts: [{ name: "config", mountPath: "/fluent-bit/etc/" }, ...(more.volumeMounts ?? [])] },
    [{ name: "config", configMap: { name } }, ...volumes],
  );
const stream = (...documents) => documents.join("---\n");

describe("manifests", () => {
  const files = {
    "fluent-bit.conf": "@INCLUDE in.conf\n@INCLUDE /fluent-bit/etc/out.conf\n",
    "in.conf": TAIL,
    "out.conf": groupOutput("${GROUP}"),
  };
  const container = {
    env: [
      { name: "TEAM", valueFrom: { configMapKeyRef: { name: "settings", key: "team" } } },
      { name: "GROUP", value: "/logs/$(TEAM)" },
      { name: "LD_PRELOAD", value: "/tmp/GROUP.so" },
      { name: "UNUSED", value: "1" },
    ],
    resources: { limits: { memory: "200Mi" } },
  };
  const settings = "apiVersion: v1\nkind: ConfigMap\nmetadata: { name: settings }\ndata: { team: shop }\n";

  test("give the config, its variables, its image and its memory limit", () => {
    const { request, layout, outputs } = targetIn({
      "all.yaml": stream(settings, configMap("fb", files), mounting("fb", undefined, container)),
    });
    expect(request.deployment).toMatchObject({
      mains: ["/fluent-bit/etc/fluent-bit.conf"],
      pod: { image: "fluent/fluent-bit:3.2.1", memoryLimitBytes: 200 * 2 ** 20 },
    });
    expect(outputs[0].names[0]).toEqual(["/logs/shop"]);
    expect(layout.fixed.env).toEqual({ GROUP: "/logs/shop", LIMIT: "5M" });
    expect(layout.notes.join()).toContain("LIMIT=5M");
  });

  test("may lie in several files of a folder", () => {
    const { request } = targetIn({ "a/map.yaml": configMap("fb", files), "set.yml": mounting("fb") }, { config: "." });
    expect(request.deployment.pod.image).toContain("3.2.1");
  });

  test.for([
    ["is lost with its container, if no volume holds it", [], ["/state"]],
    ["is lost in a read-only volume", [{ name: "state", mountPath: "/state", readOnly: true }], ["/state"]],
    ["is kept in a volume", [{ name: "state", mountPath: "/state" }], []],
  ])("state %s", ([, volumeMounts, volatile]) => {
    const workload = mounting("fb", undefined, { volumeMounts }, [{ name: "state", hostPath: { path: "/x" } }]);
    expect(targetIn({ "all.yaml": stream(configMap("fb", files), workload) }).layout.sandbox.volatileFolders).toEqual(
      volatile,
    );
  });

  test("a ConfigMap alone is enough, and so is the Collector's operator resource", () => {
    expect(targetIn({ "map.yaml": configMap("fb", files) }).inputs).toMatchObject([{ source: "container-logs" }]);
    for (const header of ["config: |", "config:"]) {
      const resource = `apiVersion: opentelemetry.io/v1beta1\nkind: OpenTelemetryCollector\nmetadata: { name: node }\nspec:\n  ${header}\n${COLLECTOR.replace(/^(?=.)/gm, "    ")}`;
      expect(targetIn({ "cr.yaml": resource })).toMatchObject({
        subject: { name: "otel-collector" },
        inputs: [{ source: "otlp-grpc", port: 4317 }],
      });
    }
  });

  test("of several shippers, one is chosen by its name", () => {
    const all = {
      "all.yaml": stream(
        ...["a", "b"].flatMap((name) => [
          configMap(name, { "fluent-bit.conf": TCP_INPUT + groupOutput(name) }),
          mounting(name),
        ]),
      ),
    };
    expect(() => targetIn(all)).toThrow(/several shippers.*--workload: a\/shipper, b\/shipper/);
    expect(targetIn(all, { workload: "b" }).outputs[0].names[0]).toEqual(["b"]);
  });
});

test.for([
  ["with CRLF and a byte-order mark", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`],
  ["in lower case, with tabs", PLAIN.toLowerCase().replaceAll("    ", "\t")],
  ["with @SET", `@SET port=5170\n${PLAIN.replace("5170", "${port}")}`],
])("a config %s is the same config", ([, text]) => {
  expect(targetIn({ "my.conf": text })).toMatchObject({
    inputs: [{ port: 5170 }],
    outputs: [{ sink: "cloudwatch-put" }],
  });
});

test("includes are followed by their globs, and an absolute path finds a file beside the config", () => {
  const { inputs, outputs, layout } = targetIn(
    {
      "main.conf": `${section("SERVICE", "Parsers_File parsers.conf")}@INCLUDE in/*.conf\n@INCLUDE /etc/td/out.conf\n`,
      "in/a.conf": TCP_INPUT,
      "in/b.conf": TCP_INPUT.replace("5170", "5171"),
      "out.conf": groupOutput("app"),
    },
    { config: "." },
  );
  expect([inputs.map(({ port }) => port), outputs.length]).toEqual([[5170, 5171], 1]);
  expect(layout.sandbox.files["/etc/td/out.conf"]).toContain("cloudwatch_logs");
  expect(layout.notes.join()).toMatch(/supplied a stand-in for .*parsers.conf/);
});

test("a file outside the config's folder is read only if --file hands it over", () => {
  const outside = join(folderWith({ "more.conf": groupOutput("app") }), "more.conf");
  const files = { "my.conf": `${TCP_INPUT}@INCLUDE ${outside}\n` };
  expect(() => targetIn(files)).toThrow(/my.conf:5: it needs .*more.conf.*--file/);
  expect(targetIn(files, { files: { [outside]: outside } }).outputs).toHaveLength(1);
  const folder = folderWith({ "my.conf": `${TCP_INPUT}@INCLUDE link.conf\n` });
  symlinkSync(outside, join(folder, "link.conf"));
  expect(() => targetOf(catalog, { config: join(folder, "my.conf"), env: {} })).toThrow(
    /link out of the config's folder/,
  );
});

const BOMB = `a: &a [1,1,1,1,1,1,1,1]\n${[..."bcdefghij"].map((name, at) => `${name}: &${name} [${Array(8).fill(`*${"abcdefghi"[at]}`)}]\n`).join("")}`;

test.for([
  [
    "an include loop",
    { "a.conf": `${PLAIN}@INCLUDE b.conf\n`, "b.conf": "@INCLUDE a.conf\n" },
    /loop: a.conf → b.conf → a.conf/,
  ],
  ["a path out of the folder", { "a.conf": `${PLAIN}@INCLUDE ../../../../etc/passwd\n` }, /needs \/etc\/passwd/],
  ["10,000 inputs", { "a.conf": TCP_INPUT.repeat(10_000) }, /limit of 2000/],
  ["100 inputs", { "a.conf": TCP_INPUT.repeat(100) + groupOutput("a") }, /100 inputs, and the limit is 64/],
  ["aliases that expand without end", { "otel.yaml": BOMB + COLLECTOR }, /alias/],
  ["broken YAML", { "otel.yaml": `${COLLECTOR}  - [\n` }, /otel.yaml:\d+:\d+: /],
  [
    "a comment after a file's name",
    { "a.conf": section("SERVICE", "Parsers_File p.conf # ours") + PLAIN },
    /a.conf:2: .*line of its own/,
  ],
  ["nothing in it", { "a.conf": "\n" }, /it is empty/],
  ["only metrics", { "otel.yaml": COLLECTOR.replace("logs:", "metrics:") }, /no inputs for logs/],
  [
    "Helm values",
    { "prod.yaml": `config:\n  inputs: |\n    [INPUT]\n` },
    /Helm values.*helm template CHART --values .*prod.yaml \| harness check -/,
  ],
  [
    "a Helm template",
    { "map.yaml": configMap("{{ .Release.Name }}", { "a.conf": PLAIN }) },
    /Helm template.*helm template CHART/,
  ],
  ["a task definition", { "task.json": '{ "containerDefinitions": [] }' }, /ECS task definition/],
  [
    "a workload whose ConfigMap is missing",
    { "set.yaml": mounting("fb") },
    /mounts the ConfigMap fb, which is not there/,
  ],
])("a config with %s is refused, with the cause", ([, files, message]) => {
  expect(() => targetIn(files)).toThrow(message);
  expect(() => targetIn(files)).toThrow(UsageError);
});

test("a chart's folder says how to render it", () => {
  expect(() => targetIn({ "Chart.yaml": "name: x" }, { config: "." })).toThrow(/Helm chart.*helm template/);
});
