import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madeUpRun } from "../../results/testing/rows.ts";
import { entryOf } from "../failure-entries.ts";
import { configMap, daemonSet, groupOutput, section, TCP_INPUT, targetIn } from "../testing/targets.ts";
import { Curer } from "./curer.ts";
import { prescribe } from "./prescribe.ts";

const PASSED = madeUpRun();
const LOST = madeUpRun({ verdict: "fail", events: { ...PASSED.events, lost: 1 } });
const OUTAGE = [{ do: "sink-down" }, { do: "sink-up", after: "15s" }];
const RESTART = [{ do: "restart" }];
const PLAIN = `# Ships the shop's logs.\n${TCP_INPUT}\n${groupOutput("app")}`;
const TAIL = section("INPUT", "Name tail", "Path /srv/*.log") + groupOutput("app");

/** The config fails after `timeline`, until its copy matches `helps`. Applies the patch, as its owner would. */
async function cured(files, timeline, helps, { reruns = { failed: 2, total: 2 } } = {}) {
  const target = targetIn(files);
  const runnerFor = (patched) => async (schedule) => ({
    schedule,
    run: helps.test(Object.values(patched.userConfig.layout.sandbox.files).join("\n")) ? PASSED : LOST,
  });
  const failure = { schedule: { timeline }, run: LOST, others: [], reruns };
  const out = { writePatch: (text) => text };
  const curer = new Curer(target, runnerFor, new AbortController().signal);
  curer.add(failure);
  const { advice, patch: diff } = await prescribe(curer, [failure], out);
  const read = () => Object.keys(files).map((name) => readFileSync(join(target.folder, name), "utf8"));
  expect(read(), "the user's own files").toEqual(Object.values(files));
  if (diff) execFileSync("git", ["apply", "--unidiff-zero"], { cwd: target.folder, input: diff, stdio: "pipe" });
  return { ...advice.get(failure), diff, patched: read()[0] };
}

const added = (diff) =>
  diff
    .match(/^\+(?!\+).*/gm)
    .map((line) => line.slice(1).trim())
    .filter(Boolean);
const removed = (diff) => diff.match(/^-(?!-).*/gm) ?? [];

test("only the cures that the case needs are offered, with their cost", async () => {
  const { diff, ...advice } = await cured({ "my.conf": PLAIN }, OUTAGE, /no_limits/);
  expect(advice).toMatchObject({
    cureTried: true,
    cure: expect.stringMatching(/^Retry[^.]*\.$/),
    cureCost: expect.stringContaining("memory"),
  });
  expect([added(diff), removed(diff)]).toEqual([["Retry_Limit no_limits", "[SERVICE]", "scheduler.cap 30"], []]);
});

test("a failure is not cured while the same steps still fail at another rate", async () => {
  const target = targetIn({ "my.conf": PLAIN });
  const runnerFor = (patched) => async (schedule) => {
    const retries = /no_limits/.test(Object.values(patched.userConfig.layout.sandbox.files).join());
    return { schedule, run: retries && schedule.rate === 20 ? PASSED : LOST };
  };
  const failures = [20, 5000].map((rate) => ({
    schedule: { timeline: OUTAGE, rate },
    run: LOST,
    others: [],
    reruns: { failed: 2, total: 2 },
  }));
  const adviceFor = async (some) => {
    const curer = new Curer(target, runnerFor, new AbortController().signal);
    for (const failure of some) curer.add(failure);
    return (await prescribe(curer, some, { writePatch: (text) => text })).advice.get(failures[0]);
  };
  expect((await adviceFor(failures.slice(0, 1))).cureTried).toBe(true);
  expect((await adviceFor(failures)).cureTried).toBe(false);
});

test("a cure that needs a second one comes with it", async () => {
  const { cure, cureCost } = await cured({ "my.conf": PLAIN }, OUTAGE, /storage.type filesystem/);
  expect([cure, cureCost]).toEqual([
    expect.stringMatching(/^Retry.*Buffer on disk/),
    expect.stringMatching(/1 GB.*has to exist/),
  ]);
});

test("a cure that does not help is not offered, and one that the config has is not tried", async () => {
  expect(await cured({ "my.conf": PLAIN }, OUTAGE, /nothing helps/)).toMatchObject({
    cure: null,
    cureTried: false,
    diff: null,
    whyNoCure: expect.stringMatching(/still failed with this: Retry/),
  });
  const { whyNoCure } = await cured(
    { "my.conf": TCP_INPUT + groupOutput("app", "*", "Retry_Limit False") },
    [{ do: "throttle" }, { do: "reset" }],
    /nothing helps/,
  );
  expect(whyNoCure).not.toContain("Retry");
});

test("a failure that never came again gets no cure, as a pass would prove nothing", async () => {
  const { cureTried, diff } = await cured({ "my.conf": PLAIN }, OUTAGE, /no_limits/, {
    reruns: { failed: 0, total: 2 },
  });
  expect([cureTried, diff]).toEqual([undefined, null]);
});

test("a pod with no volume is offered no cure that keeps state", async () => {
  const workload = daemonSet(
    "fb",
    { image: "fluent/fluent-bit", volumeMounts: [{ name: "c", mountPath: "/fluent-bit/etc" }] },
    [{ name: "c", configMap: { name: "fb" } }],
  );
  const { whyNoCure } = await cured(
    { "all.yaml": `${configMap("fb", { "fluent-bit.conf": TAIL })}---\n${workload}` },
    RESTART,
    /\bDB\b/,
  );
  expect(whyNoCure).toContain("no writable volume");
});

const COLLECTOR = `# The node's agent.
receivers:
  filelog:
    include: [/srv/*.log]   # ours
exporters:
  otlphttp:
    endpoint: https://backend.example.test
service:
  pipelines:
    logs:
      receivers: [filelog]
      exporters: [otlphttp]
`;
const VECTOR =
  '# Ours.\n[sources.in]\ntype = "file"\ninclude = ["/srv/*.log"]\n\n[sinks.out]\ntype = "loki"  # for now\ninputs = ["in"]\nendpoint = "http://loki:3100"\n';
const OPERATOR = `apiVersion: opentelemetry.io/v1beta1\nkind: OpenTelemetryCollector\nmetadata: { name: a }\nspec:\n  volumeMounts: [{ name: s, mountPath: /state }]\n  config:\n${COLLECTOR.replace(/^(?=.)/gm, "    ")}  mode: daemonset\n`;

test.for([
  ["a file with CRLF and a byte-order mark", "my.conf", `\ufeff${TAIL.replaceAll("\n", "\r\n")}`, /\bDB /],
  ["a file with no last newline", "my.conf", TAIL.trimEnd(), /\bDB /],
  [
    "a ConfigMap",
    "map.yaml",
    `# Ours.\n${configMap("fb", { "fluent-bit.conf": "@INCLUDE a.conf\n", "a.conf": TAIL, "b.lua": "-- x\n" })}`,
    /\bDB /,
  ],
  [
    "Fluent Bit's YAML",
    "my.yaml",
    "pipeline:\n  inputs:\n    - name: tail # ours\n      path: /srv/*.log\n  outputs:\n    - name: loki\n      match: '*'\n",
    /\bdb: /,
  ],
  ["the Collector's YAML", "otel.yaml", COLLECTOR, /storage: file_storage/],
  ["the operator's resource", "cr.yaml", OPERATOR, /storage: file_storage/],
  ["Vector's TOML", "vector.toml", VECTOR, /acknowledgements/],
])("the patch of %s only adds lines, and what it makes has the cure", async ([, name, text, cure]) => {
  const { diff, patched } = await cured({ [name]: text }, RESTART, cure);
  expect(removed(diff)).toEqual([]);
  expect(targetIn({ [name]: patched }).layout.sandbox.files).toSatisfy((files) =>
    cure.test(Object.values(files).join()),
  );
  expect(/(?<!\r)\n/.test(patched)).toBe(!text.includes("\r"));
});

test("a patch shows no secret beside the lines that it adds", async () => {
  const output = section("OUTPUT", "Name es", "Match *", "Host search.example.test", "HTTP_Passwd made-up-pw-1");
  const { diff, patched } = await cured({ "my.conf": TCP_INPUT + output }, OUTAGE, /no_limits/);
  expect(diff).not.toContain("made-up-pw-1");
  expect(patched).toMatch(/made-up-pw-1\n +Retry_Limit no_limits/);
});

test("an S3 output gets a number of retries, and its failure says that its timer was shortened", async () => {
  const files = { "my.conf": TCP_INPUT + section("OUTPUT", "Name s3", "Match *", "bucket b") };
  expect(added((await cured(files, OUTAGE, /Retry_Limit 1000/)).diff)).toEqual(["Retry_Limit 1000"]);
  const reasonsAfter = (timeline) => {
    const failure = { schedule: { timeline }, run: LOST, others: [], harmed: [{ input: "tcp.0", output: "s3.0" }] };
    return entryOf({ target: targetIn(files), allowed: [], commandFor: String }, failure, "").reasons.join();
  };
  expect(reasonsAfter(OUTAGE)).toContain("shortens the upload_timeout 10m of s3.0");
  expect(reasonsAfter(RESTART)).not.toContain("shortens");
});
