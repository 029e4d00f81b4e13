import { expect, test } from "vitest";
import { CASE, caseFrom, SUBJECT, subjectFrom } from "../catalog/testing/files.ts";
import { parseSettings } from "./combinations.ts";
import { estimateMs } from "./estimate.ts";
import { placeCpus } from "./placement.ts";
import { describeUnsupported, planTrials } from "./plan.ts";

function plan({ set = [], subject = SUBJECT, yaml = CASE, ...options } = {}) {
  const pair = { case: caseFrom(yaml), subject: subjectFrom(subject) };
  return planTrials([pair], { settings: parseSettings(set, [pair.case]), ...options });
}

test("a quick plan is one round in the case's order", () => {
  const { trials } = plan();
  expect(trials.map(({ params }) => params.parallel)).toEqual([1, 2, 3]);
  expect(trials[0]).toMatchObject({ profile: "quick", warmupMs: 1000, windowMs: 3000, seed: 1, variant: "default" });
  expect(trials[0].load).toEqual({ eventBytes: 256, lanes: 4, rate: "max", backlog: 50_000, serviceTimeMs: 50 });
  expect(estimateMs(trials)).toBe(3 * 8500);
});

test("the estimate has the wait for the containers' log streams, where the sink has a quota on them", () => {
  const [trial] = plan().trials;
  const secondsOf = (source, sink) =>
    estimateMs([{ ...trial, job: { ...trial.job, source, sink }, load: { ...trial.load, lanes: 1000, rate: 1000 } }]) /
    1000;
  expect(secondsOf("container-logs", "cloudwatch-put")).toBe(27.5);
  expect(secondsOf("container-logs", "http")).toBe(8.5);
  expect(secondsOf("tcp", "cloudwatch-put")).toBe(6.5);
});

test("Docker's format of logs is planned only for a subject that reads it, and only for containers", () => {
  const planned = (source, otherLogFormats) => {
    const subject = subjectFrom(SUBJECT);
    const supports = { ...subject.supports, sources: [source], sinks: ["http"], otherLogFormats };
    const testCase = caseFrom(JSON.stringify({ name: "mine", source, sink: "http" }));
    const settings = parseSettings(["logFormat=cri,docker"], [testCase]);
    const { trials, unsupported } = planTrials([{ case: testCase, subject: { ...subject, supports } }], { settings });
    return [...trials.map(({ params }) => params.logFormat), ...unsupported.map(describeUnsupported)];
  };
  expect(planned("container-logs", ["docker"])).toEqual(["cri", "docker"]);
  expect(planned("container-logs")).toEqual([
    "cri",
    expect.stringMatching(/does not support mine with logFormat=docker: its template reads no .* format docker\.$/),
  ]);
  expect(() => planned("file", ["docker"])).toThrow(/unknown parameter "logFormat"/);
});

test("publish runs every row once a round, in an order that the seed decides", () => {
  const order = (seed) =>
    plan({ profile: "publish", seed }).trials.map((trial) => `${trial.round}:${trial.params.parallel}`);
  expect(order(7)).toEqual(order(7));
  expect(order(7)).not.toEqual(order(8));
  expect(
    order(7)
      .map((entry) => entry[0])
      .join(""),
  ).toBe("000111222333444");
  expect(new Set(order(7)).size).toBe(15);
  const { trials } = plan({ profile: "publish", seed: 2 ** 32 - 1 });
  expect(trials[0]).toMatchObject({ warmupMs: 15_000, windowMs: 60_000 });
  expect(new Set(trials.map(({ seed }) => seed).filter((seed) => seed === seed >>> 0)).size).toBe(5);
});

test("a warm-up or a window of the user's makes the profile custom", () => {
  expect(plan({ warmupMs: 0 }).trials[0]).toMatchObject({ profile: "custom", warmupMs: 0, windowMs: 3000 });
});

test("records limits and what was set, but no unlisted default and nothing ignored", () => {
  const { trials } = plan({ set: ["lanes=4", "lanes=2"], subject: `${SUBJECT}ignores: [parallel]`, cpuLimit: 1.5 });
  expect(trials.map(({ params }) => params)).toEqual([
    { serviceTimeMs: 50, cpuLimit: 1.5 },
    { serviceTimeMs: 50, lanes: 2, cpuLimit: 1.5 },
  ]);
});

test("a parameter reaches only the cases that list it, but parallel and batchSize reach all", () => {
  const cases = ["params: { mine: 1 }", ""].map((params) => caseFrom(CASE.replace(/params.*/s, params)));
  const pairs = cases.map((one) => ({ case: one, subject: subjectFrom() }));
  const { trials } = planTrials(pairs, { settings: parseSettings(["parallel=8", "mine=2"], cases) });
  expect(trials.map(({ params }) => [params.parallel, params.mine])).toEqual([
    [8, 2],
    [8, undefined],
  ]);
  expect(() => plan({ set: ["mine=5"] })).toThrow(/unknown parameter "mine"/);
  expect(() => plan({ set: ["paralel=5"] })).toThrow('Did you mean "parallel"?');
});

test.each([
  ["its template has no tcp source", SUBJECT.replace("[tcp]", "[file]")],
  ["not yet", SUBJECT.replace("config:", "  except: [{source: tcp, reason: not yet}]\nconfig:")],
  [undefined, SUBJECT.replace("config:", "  except: [{source: tcp, feature: reload, reason: no}]\nconfig:")],
])("reports support: %s", (reason, subject) => {
  const { trials, unsupported } = plan({ subject });
  expect([unsupported[0]?.reason, trials.length]).toEqual([reason, reason ? 0 : 3]);
});

test("refuses too many trials before it lists them", () => {
  expect(() => plan({ set: ["parallel=1..1000", "rate=1..1000", "lanes=1..200"] })).toThrow(/200000000 trials/);
});

test.each([
  ["0", null],
  ["0,1", { subject: [1], harness: [0] }],
  ["0 1 2", { subject: [2], harness: [0, 1] }],
  ["0,2 1,3", { subject: [1, 3], harness: [0, 2] }],
])("places the cores %s", (layout, split) => {
  const cores = layout.split(" ").map((core) => core.split(",").map(Number));
  expect(placeCpus({ cores, canPin: true })).toEqual(split);
  expect(placeCpus({ cores, canPin: false })).toBeNull();
});
