// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the configs have variables.
import { expect, test } from "vitest";
import { layOut } from "../check/layout/layout.ts";
import { groupOutput, section, targetIn } from "../check/testing/targets.ts";

/** Each has two inputs that Weir can feed and one that it cannot, and the same of outputs. */
const CONFIGS = {
  "fluent-bit": {
    "my.yaml": `pipeline:
  inputs:
    - { name: tail, path: /srv/app/*.log, tag: app }
    - { name: forward, port: 24225 }
    - { name: systemd, tag: host }
    - { name: cpu }
  outputs:
    - { name: s3, match: "*", bucket: archive, region: eu-west-3 }
    - { name: loki, match: app, host: loki.example.test }
    - { name: datadog, match: "*" }
`,
  },
  "otel-collector": {
    "my.yaml": `receivers:
  filelog: { include: [/srv/app/*.log] }
  fluentforward: { endpoint: "0.0.0.0:\${env:PORT:-24225}" }
  journald:
  hostmetrics:
exporters: \${file:exporters.yaml}
service:
  pipelines:
    logs: { receivers: [filelog, fluentforward, journald], exporters: [awss3, otlphttp, datadog] }
    metrics: { receivers: [hostmetrics], exporters: [datadog] }
`,
    "exporters.yaml": `awss3: { s3uploader: { s3_bucket: archive, region: eu-west-3 } }
otlphttp: { endpoint: "http://loki.example.test:3100/otlp" }
datadog: { api: { key: x } }
`,
  },
  vector: {
    "my.toml": `[sources.a]
type = "file"
include = ["/srv/app/*.log"]
[sources.b]
type = "fluent"
address = "0.0.0.0:\${PORT:-24225}"
[sources.c]
type = "journald"
[sinks.x]
type = "aws_s3"
inputs = ["*"]
bucket = "archive"
region = "eu-west-3"
[sinks.y]
type = "loki"
inputs = ["a"]
endpoint = "http://loki.example.test:3100"
[sinks.z]
type = "datadog_logs"
inputs = ["a", "c"]
`,
  },
  fluentd: {
    "my.conf": `<source>
  @type tail
  path /srv/app/*.log
  tag app
</source>
<source>
  @type forward
  port 24225
</source>
<source>
  @type systemd
  tag host
</source>
<match **>
  @type copy
  <store>
    @type s3
    s3_bucket archive
    s3_region eu-west-3
  </store>
  <store>
    @type elasticsearch
    host loki.example.test
    port 3100
  </store>
  <store>
    @type datadog
  </store>
</match>
`,
  },
};

test.for(Object.entries(CONFIGS))("each input and output of a config of %s is found", ([name, files]) => {
  const { subject, inputs, outputs, layout } = targetIn(files);
  expect([subject.name, inputs, outputs]).toMatchObject([
    name,
    [
      { source: "file", dir: "/srv/app" },
      { source: "forward", port: 24_225 },
    ],
    [
      { sink: "s3", listener: { port: 443, hosts: expect.arrayContaining(["archive.s3.eu-west-3.amazonaws.com"]) } },
      { listener: { port: 3100, tls: false, hosts: ["loki.example.test"] } },
      { isStandIn: true },
    ],
  ]);
  expect([[...layout.unfed.values()], [...layout.unserved.values()]]).toEqual([
    [expect.stringMatching(/cannot feed (systemd|journald)/)],
    [expect.stringMatching(/no mock of datadog/)],
  ]);
  expect(layout.fixed.text).not.toMatch(/systemd|journald|hostmetrics|(name|type):? "?datadog/);
  expect(layout.fixed.text).toContain(outputs[2].listener.address);
});

test.for([
  [
    "telegraf",
    "my.conf",
    '[[inputs.socket_listener]]\nservice_address = "tcp://:8094"\ndata_format = "value"\n[[outputs.cloudwatch_logs]]\nlog_group = "g"\n',
  ],
  ["tenzir", "my.tql", '// accept_http\naccept_tcp "0.0.0.0:8094" { read_lines }\nto_amazon_cloudwatch "g"'],
])("a config of %s is read", ([name, file, text]) => {
  expect(targetIn({ [file]: text })).toMatchObject({
    subject: { name },
    inputs: [{ source: "tcp", port: 8094 }],
    outputs: [{ sink: "cloudwatch-put" }],
  });
});

test("a parser's name is not taken for an input", () => {
  const files = {
    "fluent-bit.conf": `${section("SERVICE", "Parsers_File parsers.conf")}@INCLUDE app.conf\n`,
    "parsers.conf": section("PARSER", "Name syslog", "Format regex", "Regex ^(?<all>.*)$"),
    "app.conf": section("INPUT", "Name tail", "Path /var/log/app/app.log") + groupOutput("g"),
  };
  expect(targetIn(files).inputs).toMatchObject([{ source: "file", files: { name: "app.log" } }]);
});

test("a FireLens fragment gets the input that ECS would add, with a tag that it matches", () => {
  const { inputs, layout } = targetIn({ "extra.conf": groupOutput("g", "web-firelens*") });
  expect(inputs).toMatchObject([{ source: "forward", port: 24_224, tag: expect.stringMatching(/^web-firelens/) }]);
  expect(layout.fixed.text).toMatch(/\[INPUT\]\s+name forward/);
});

test.for([
  [
    "Fluent Bit",
    { "my.conf": section("FILTER", "Name aws", "Match *", "imds_version v2") + groupOutput("g") },
    /imds|Name aws/,
  ],
  [
    "the Collector",
    {
      "my.yaml":
        "receivers: { otlp: { protocols: { grpc: } } }\nprocessors: { resourcedetection: { detectors: [ec2] } }\nexporters: { debug: }\nservice: { pipelines: { logs: { receivers: [otlp], processors: [resourcedetection], exporters: [debug] } } }",
    },
    /ec2|resourcedetection/,
  ],
  [
    "Vector",
    {
      "vector.yaml":
        "sources: { a: { type: file, include: [/srv/a.log] } }\ntransforms: { b: { type: aws_ec2_metadata, inputs: [a] } }\nsinks: { c: { type: console, inputs: [b] } }",
    },
    /aws_ec2_metadata/,
  ],
])("what would make %s ask for instance metadata is left out of the copy, and that is said", ([, files, asking]) => {
  const { fixed, notes } = targetIn(files).layout;
  expect(fixed.text).not.toMatch(asking);
  expect(notes.join()).toContain("asks for instance metadata");
});

test("the Collector is built with the components that its logs pass through", () => {
  expect(targetIn(CONFIGS["otel-collector"]).layout.config.plugins).toEqual(
    expect.arrayContaining(["receivers.filelog", "receivers.fluentforward", "exporters.awss3"]),
  );
});

test("a Collector's component that was renamed runs under the name that its release knows", () => {
  const files = {
    ...CONFIGS["otel-collector"],
    "my.yaml": CONFIGS["otel-collector"]["my.yaml"].replaceAll("filelog", "file_log/app"),
  };
  const { request } = targetIn(files);
  const namesIn = (version) => layOut({ ...request, version }).fixed.text.match(/file_?log\S*/g);
  expect(["0.146.0", "0.165.0"].map(namesIn)).toEqual([
    ["filelog/app:", "filelog/app"],
    ["file_log/app:", "file_log/app"],
  ]);
});

test("one Kafka output with a fixed topic and no login gets the broker, and the others are named", () => {
  const kafka = (...lines) => section("OUTPUT", "Name kafka", "Match *", ...lines);
  const outputs = [
    kafka("Brokers a.example.test, b.example.test:9092", "Topics app"),
    kafka("Brokers c.example.test", "Topics more"),
    kafka("Brokers d.example.test", "rdkafka.security.protocol SASL_SSL"),
    kafka("Brokers e.example.test", "Topics one,two"),
  ];
  const { layout } = targetIn({ "my.conf": outputs.join("") });
  expect(layout.outputs[0]).toMatchObject({
    sink: "kafka",
    names: [["app"]],
    listener: { port: 9092, hosts: ["a.example.test", "b.example.test"] },
  });
  expect([...layout.unserved.values()].join("\n")).toMatch(/one broker.*\n.*no login\n.*one topic/);
});

test("Forward is also sent under each tag that only a filter matches", () => {
  const { inputs } = targetIn({
    "my.conf": section("INPUT", "Name forward") + section("FILTER", "Name nest", "Match web") + groupOutput("g"),
  });
  expect(inputs.map(({ tag }) => tag)).toEqual([expect.any(String), "web"]);
});
