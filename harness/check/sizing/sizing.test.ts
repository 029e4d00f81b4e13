import { describe, expect, test } from "vitest";
import { madeUpRun } from "../../results/testing/rows.ts";
import { applyCures } from "../cure/apply.ts";
import { section, TCP_INPUT, targetIn } from "../testing/targets.ts";
import { limitsOf } from "./limits.ts";
import { readOutage } from "./outage-run.ts";
import { project } from "./project.ts";
import { outcomeOf } from "./size.ts";

const RATE = 1000;
const HTTP = (...more) => section("OUTPUT", "Name http", "Match *", "Host logs.example.test", ...more);
const fluentBit = (...parts) => ({ "fluent-bit.conf": parts.join("") });
const collector = (exporter) => ({
  "otel.yaml": `receivers: { tcplog: { listen_address: "0.0.0.0:5170" } }
processors: { batch: {} }
exporters: { otlphttp: { endpoint: "http://logs.example.test", ${exporter} } }
service: { pipelines: { logs: { receivers: [tcplog], processors: [batch], exporters: [otlphttp] } } }
`,
});
const vector = (sink) => ({
  "vector.yaml": `sources: { in: { type: socket, mode: tcp, address: "0.0.0.0:5170" } }
sinks: { out: { type: http, inputs: [in], uri: "http://logs.example.test", encoding: { codec: json }, ${sink} } }
`,
});

/** An outage of 60 s, in which memory and disk grow by so much for each event. The backlog then goes in 6 s. */
function outage({ memory = 0, disk = 0 }, run = {}) {
  const points = Array.from({ length: 80 }, (_, index) => {
    const seconds = index - 5;
    const backlog = RATE * Math.max(0, seconds <= 60 ? seconds : 60 - 10 * (seconds - 60));
    return { seconds, backlog, unsent: 0, memoryBytes: 20e6 + memory * backlog, diskBytes: disk * backlog };
  });
  return readOutage({ points, run: madeUpRun(run) }, 60, RATE, RATE);
}

function configOf(files) {
  const target = targetIn(files);
  const [input, output] = [target.inputs[0].name, target.outputs[0].name];
  return { ...target.userConfig, routes: [{ input, output, text: "unchanged" }], input, output };
}

function figuresOf(files, growth, askedSeconds = 600) {
  const config = configOf(files);
  const survived = outage(growth);
  const load = { rate: RATE, eventBytes: 250, routes: [{ input: config.input, output: config.output, share: 1 }] };
  return project({ askedSeconds, survived, limits: limitsOf(config, load, survived), sparePerSecond: 20_000 });
}

describe("what gives way first", () => {
  const onDisk = `${section("SERVICE", "storage.path /var/buffer")}${TCP_INPUT}    storage.type filesystem\n`;
  test.each([
    ["retry limit", 90, 140, fluentBit(section("SERVICE", "scheduler.cap 10"), TCP_INPUT, HTTP("Retry_Limit 15")), {}],
    [
      "full buffer",
      205,
      220,
      fluentBit(onDisk, HTTP("Retry_Limit False", "storage.total_limit_size 100M")),
      { disk: 500 },
    ],
    ["retry limit", 250, 300, collector("sending_queue: { queue_size: 9000 }"), {}],
    ["full buffer", 200, 200, collector("retry_on_failure: { max_elapsed_time: 0 }"), {}],
    ["full buffer", 100, 100, vector("buffer: { max_events: 100000 }"), {}],
  ])("%s, after %d to %d s", (kind, least, most, files, growth) => {
    const figures = figuresOf(files, growth);
    expect(figures.givesWay.kind).toBe(kind);
    expect(figures.outageSecondsSurvived).toBeGreaterThanOrEqual(least);
    expect(figures.outageSecondsSurvived).toBeLessThanOrEqual(most);
    expect(outcomeOf({ ...figures, outageSecondsAsked: 600 })).toBe("fail");
  });
});

test("a figure beyond the outage that was run is a projection, with a range around it", () => {
  const files = fluentBit(TCP_INPUT, HTTP("Retry_Limit no_limits"));
  const figures = figuresOf(files, { memory: 400 });
  expect(figures).toMatchObject({
    givesWay: null,
    outageSecondsMeasured: 60,
    memoryPeakBytes: 20e6 + 400 * RATE * 600,
  });
  const [least, most] = figures.projections.memoryPeakBytes;
  expect(least < figures.memoryPeakBytes && figures.memoryPeakBytes < most).toBe(true);
  expect(figuresOf(files, { memory: 400 }, 60)).toMatchObject({ memoryPeakBytes: 44e6, catchUpSeconds: 6 });
  expect(figuresOf(files, { memory: 400 }, 60).projections).toEqual({});
});

test("a loss that no limit explains leaves only the outages that were run without harm", () => {
  const failed = outage({}, { verdict: "fail", events: { ...madeUpRun().events, sent: 80_000, lost: 2000 } });
  expect(project({ askedSeconds: 60, failed, sparePerSecond: 0 })).toMatchObject({
    outageSecondsSurvived: 0,
    givesWay: { kind: "unknown" },
    projections: { outageSecondsSurvived: [0, 58] },
  });
});

test("a config whose limits are unknown is not passed beyond what was run", () => {
  const figures = project({ askedSeconds: 600, survived: outage({}), sparePerSecond: 0 });
  expect(figures.outageSecondsSurvived).toBe(60);
  expect(outcomeOf({ ...figures, outageSecondsAsked: 600 })).toBe("incomplete");
});

test.each([
  ["fluent-bit", fluentBit(TCP_INPUT, HTTP("Retry_Limit 3"))],
  ["otel-collector", collector("timeout: 5s")],
  ["vector", vector("request: { retry_attempts: 3 }")],
])("the settings for %s reach the outage that was asked for", (_, files) => {
  const config = configOf(files);
  const need = { seconds: 3600, inputs: [config.input], outputs: new Map([[config.output, RATE]]), eventBytes: 650 };
  const cures = config.layout.config.outage.settingsFor({ ...need, stateFolder: "/var/state" });
  const [patched] = Object.values(applyCures(config, cures));
  expect(figuresOf(files, { disk: 500 }, 3600).outageSecondsSurvived).toBeLessThan(3600);
  expect(
    figuresOf({ [Object.keys(files)[0]]: patched }, { disk: 500 }, 3600).outageSecondsSurvived,
  ).toBeGreaterThanOrEqual(3600);
});
