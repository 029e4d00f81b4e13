import picomatch from "picomatch";
import { expect, test } from "vitest";
import { pathsOf } from "../../../containers/protocols/container-logs/names.ts";
import { configMap, daemonSet, groupOutput, section, TCP_INPUT, targetIn } from "../testing/targets.ts";
import { parseSource } from "./source-flag.ts";

const tailing = (glob, ...more) => section("INPUT", "Name tail", `Path ${glob}`, ...more);
const sending = (host, port, ...more) =>
  section("OUTPUT", "Name http", "Match *", `Host ${host}`, `Port ${port}`, "Format json", ...more);
const laidOut = (...sections) => targetIn({ "my.conf": sections.join("") });

function writtenBy({ source, dir, files }) {
  if (source === "file") return [`${dir}/${files.name.replace("*", "3")}`];
  const { file, link = file } = pathsOf(dir, { seed: 1, lane: 3, pod: 2, restarts: 0, names: files.containers });
  return [file, link];
}

test.for([
  "/var/log/containers/*_prod_*.log",
  "/var/log/containers/web-*_shop_nginx-*.log",
  "/var/log/containers/aws-node*",
  "/var/log/pods/payments_*/*/*.log",
  "/var/lib/docker/containers/*/*-json.log",
  "/opt/app/*/logs/**/app-??.[0-9].log",
  "/usr/local/app/access*.log",
])("a file is made that %s matches", (glob) => {
  const [input] = laidOut(tailing(glob), groupOutput("g")).inputs;
  expect(writtenBy(input).filter((path) => picomatch.isMatch(path, glob))).toHaveLength(
    glob.includes("docker") ? 2 : 1,
  );
});

test("a pattern that its own exclusion cancels, or that is in a folder of the system, is named and not fed", () => {
  const { layout } = laidOut(
    tailing("/srv/*.log", "Exclude_Path *.log"),
    tailing("/etc/*.log"),
    TCP_INPUT,
    groupOutput("g"),
  );
  expect([...layout.unfed]).toEqual([
    ["tail.0", expect.stringContaining("--source file:PATH")],
    ["tail.1", expect.stringContaining("folder of the system")],
  ]);
});

test("two inputs that tail one file share it", () => {
  expect(laidOut(tailing("/srv/a.log"), tailing("/srv/a.log"), groupOutput("g")).inputs).toMatchObject([
    { parts: ["tail.0", "tail.1"] },
  ]);
});

test("two log groups are two outputs on one port, and outputs that look alike are one", () => {
  const { outputs } = laidOut(TCP_INPUT, groupOutput("one"), groupOutput("two"), groupOutput("two", "other"));
  expect(outputs.map(({ name }) => name)).toEqual(["cloudwatch_logs.0", "cloudwatch_logs.1+cloudwatch_logs.2"]);
  expect(outputs[0].listener).toEqual(outputs[1].listener);
});

test("each host has an address of its own on loopback, whatever address the config gives", () => {
  const { outputs, layout } = laidOut(TCP_INPUT, sending("a.example.test", 5170), sending("10.1.2.3", 5170));
  const addresses = outputs.map(({ listener }) => listener.address);
  expect(addresses).toEqual(["127.0.1.1", "127.0.1.2"]);
  expect(layout.sandbox.hosts["a.example.test"]).toBe(addresses[0]);
  expect(layout.fixed.text).toMatch(/Listen 127.0.0.1\n.*Host 127.0.1.2\n/s);
});

test("a Collector may listen on the port that it also sends to", () => {
  const { layout } = targetIn({
    "otel.yaml": `receivers: { otlp: { protocols: { grpc: { endpoint: "0.0.0.0:4317" } } } }
exporters: { otlp: { endpoint: "gateway:4317" } }
service: { pipelines: { logs: { receivers: [otlp], exporters: [otlp] } } }`,
  });
  expect(layout.fixed.text).toMatch(/127.0.0.1:4317.*gateway:4317/s);
});

test("a config that asks Kubernetes gets a service account, the API and the kubelet", () => {
  const kindsOf = ({ layout }) => layout.services.map(({ kind, port }) => `${kind} ${port}`);
  const asking = laidOut(TCP_INPUT, section("FILTER", "Name kubernetes", "Match *"), groupOutput("g"));
  expect(kindsOf(asking)).toEqual(["sts 443", "kubernetes 443", "kubernetes 10250"]);
  expect(Object.keys(asking.layout.sandbox.files)).toContain("/var/run/secrets/kubernetes.io/serviceaccount/token");
  expect(kindsOf(laidOut(TCP_INPUT, groupOutput("g")))).toEqual(["sts 443"]);
});

test("the user's own certificates and keys are not read", () => {
  const files = {
    "my.conf": TCP_INPUT + sending("a.test", 443, "tls on", "tls.key_file client.key"),
    "client.key": "mine",
  };
  const { layout, folder } = targetIn(files);
  expect([layout.sandbox.keyFiles, Object.values(layout.sandbox.files).includes("mine")]).toEqual([
    [`${folder}/client.key`],
    false,
  ]);
});

test("state under a relative path is inside the sandbox's working folder", () => {
  const { layout, folder } = laidOut(section("SERVICE", "storage.path ./data"), TCP_INPUT, groupOutput("g"));
  expect(layout.sandbox.folders).toContain(`${folder}/data`);
});

test("--source corrects the input that is most like it, and leaves the others", () => {
  const files = { "my.conf": TCP_INPUT + tailing("/srv/*.log") + groupOutput("g") };
  expect(targetIn(files, { source: parseSource("file:/srv/mine.log") }).inputs).toMatchObject([
    { port: 5170 },
    { files: { name: "mine.log" } },
  ]);
  expect(() => targetIn({ "my.conf": TCP_INPUT + groupOutput("g") }, { source: parseSource("file") })).toThrow(
    /--source file:PATTERN/,
  );
  expect(() => parseSource("tcp:http")).toThrow(/not a port/);
});

test("a general output that is aimed at a destination's API meets that destination", () => {
  const outputs = [
    sending("splunk", 8088, "URI /services/collector/event"),
    sending("logs.eu-west-3.amazonaws.com", 443),
  ];
  expect(laidOut(TCP_INPUT, ...outputs, sending("mine", 80)).outputs.map(({ sink }) => sink)).toEqual([
    "splunk-hec",
    expect.stringMatching(/^cloudwatch/),
    "http",
  ]);
});

test.for([
  [{ runAsUser: 1000, runAsGroup: 1000 }, /mode 0640/],
  [{ runAsUser: 1000, runAsGroup: 0 }, /^$/],
  [{ runAsUser: 0, runAsGroup: 1000 }, /^$/],
])("a pod that runs as %j is fed containers' logs only if it could read them", ([securityContext, why]) => {
  const config = configMap("c", { "fluent-bit.conf": tailing("/var/log/containers/*.log") + groupOutput("g") });
  const container = {
    image: "fluent/fluent-bit:5.1.1",
    securityContext,
    volumeMounts: [{ name: "c", mountPath: "/fluent-bit/etc" }],
  };
  const workload = daemonSet("logs", container, [{ name: "c", configMap: { name: "c" } }]);
  expect(targetIn({ "all.yaml": `${config}---\n${workload}` }).layout.unfed.get("tail.0") ?? "").toMatch(why);
});

test("a step that a config gives nothing to act on is named with the reason", () => {
  const plain = laidOut(TCP_INPUT, sending("10.0.0.7", 80)).scope.needless;
  expect(Object.keys(plain).sort()).toEqual([
    "address-change",
    "disk-full",
    "dns-down",
    "power-cut",
    "renew-certificate",
    "sighup",
  ]);
  const service = section("SERVICE", "hot_reload on", "storage.path /var/lib/buffer");
  const full = laidOut(service, TCP_INPUT, sending("logs.example", 443, "tls on", "tls.ca_file /certs/ca.pem"));
  expect(full.scope.needless).toEqual({});
});
