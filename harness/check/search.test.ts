import { setImmediate as yieldTurn } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { caseSchema } from "../catalog/case-schema.ts";
import { caseWarnings } from "../catalog/case-warnings.ts";
import { madeUpRun } from "../results/testing/rows.ts";
import { STEPS } from "../steps/index.ts";
import { describeMix } from "./awkward.ts";
import { caseFor } from "./case-file.ts";
import { confirm } from "./confirm.ts";
import { coverageOf } from "./coverage.ts";
import { planFor, stepsFor } from "./planner.ts";
import { contains, describeSchedule, faultsOf, lengthMsOf } from "./schedule.ts";
import { search } from "./search.ts";
import { shrink } from "./shrink.ts";

const WAY = { source: "tcp", sink: "cloudwatch-put", isDurable: false };
const scopeOf = (...ways) => ({ ways: ways.map((way) => ({ ...WAY, ...way })), lanes: 2 });
const SCOPE = scopeOf({});
const MANY = {
  ...scopeOf({}, { source: "container-logs", sink: "kinesis", isDurable: true }, { source: "otlp-grpc", sink: "tcp" }),
  outputs: ["main-logs", "archive"],
  services: ["kubernetes"],
};
const PASSED = madeUpRun();
const LOST = madeUpRun({ verdict: "fail", events: { ...PASSED.events, lost: 1 } });
const BROKEN = madeUpRun({ verdict: "error", reasons: ["The receiver died."] });
const having = (...steps) => ({ timeline: steps.map((step) => (step.do ? step : { do: step })) });
const planOf = (scope, seed = 1) => planFor(scope, { seed, longFaultMs: 60_000, hasSample: false });

function first(count, scope, seed) {
  const { core, search } = planOf(scope, seed);
  return [...core.long, ...core.short, ...Array.from({ length: count }, () => search.next().value)];
}

/** Tries the core, and so many `schedules` more, of a shipper whose runs `runOf` gives. */
async function searched(runOf, { seed = 1, schedules = 0, signal = new AbortController().signal, bails = false } = {}) {
  let left = schedules;
  const found = await search({
    calm: { schedule: having(), run: PASSED },
    plan: planOf(SCOPE, seed),
    async run(schedule, purpose, over) {
      await yieldTurn();
      if (purpose === "search" && left-- <= 0 && !over.aborted) vi.advanceTimersByTime(1);
      return over.aborted ? undefined : { schedule, run: runOf(schedule, purpose) };
    },
    sideBySide: 4,
    forMs: () => 1,
    bailsAt: () => bails,
    signal,
    onProgress() {},
    onFailed() {},
    onSeen() {},
    onShrunk() {},
    onConfirmed() {},
  });
  return { ...found, ...coverageOf(SCOPE, found) };
}

const failuresOf = async (fails, seed) =>
  (await searched((schedule) => (fails(schedule) ? LOST : PASSED), { seed, schedules: 200 })).failures;

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

describe.for([
  SCOPE,
  scopeOf({ isJson: true }),
  scopeOf({ source: "container-logs", isDurable: true }),
  scopeOf({ source: "otlp-grpc", sink: "otlp-http", isDurable: true }),
  scopeOf({ source: "file", sink: "tcp", isDurable: true }),
  MANY,
])("from $ways.0.source to $ways.0.sink (%#)", (scope) => {
  test("every schedule is a valid case, with no key that is ignored", () => {
    for (const schedule of first(200, scope, 3)) {
      const typed = caseFor("x", schedule, scope, "reference");
      expect([caseSchema.safeParse(typed).error?.message, ...caseWarnings(typed)]).toEqual([undefined]);
    }
  });
});

test("a seed decides the timelines, and a shipper with no disk buffer is never killed", () => {
  expect(first(60, SCOPE, 1)).toEqual(first(60, SCOPE, 1));
  expect(first(60, SCOPE, 1)).not.toEqual(first(60, SCOPE, 2));
  expect(JSON.stringify(first(300, SCOPE, 1))).not.toMatch(/kill|crash/);
});

test.for([
  [["reset", "error-503"]],
  [["restart", "sink-down"]],
  [["delete-stream", "throttle"]],
  [["reset", "slow", "expired-credentials"]],
])("a fault that needs %s is found under 9 seeds of 10, and shrunk to just that", async ([steps]) => {
  const found = [];
  for (let seed = 1; seed <= 10; seed++)
    found.push(...(await failuresOf((schedule) => contains(schedule, having(...steps)), seed)));
  expect(found.length).toBeGreaterThanOrEqual(9);
  for (const { schedule } of found)
    expect(schedule.timeline.map((step) => step.do).filter((name) => name !== "sink-up")).toEqual(steps);
});

test("a step that only keeps two others apart gives way to a pause", async () => {
  const areApart = ({ timeline }) => timeline.length > 2 || timeline[1].after === "1s";
  const fails = async (schedule) => contains(schedule, having("reset", "throttle")) && areApart(schedule);
  const found = { ...having("reset", "delete-stream", "throttle"), rate: 20, lanes: 1 };
  expect((await shrink(found, fails, () => true)).timeline).toEqual([{ do: "reset" }, { do: "throttle", after: "1s" }]);
});

describe("a failure that was shrunk too far, by one trial that failed by chance", () => {
  const seen = { schedule: having("slow", "reset", "error-503"), run: LOST };
  const needed = having("reset", "error-503");
  const confirmed = (fails) =>
    confirm(
      seen,
      having("error-503"),
      async (schedule) => ({ schedule, run: fails(schedule) ? LOST : PASSED }),
      async () => needed,
    );

  test("is shrunk again, to the steps that it needs", async () => {
    expect((await confirmed((schedule) => contains(schedule, needed))).schedule).toBe(needed);
  });

  test("keeps the timeline that found it, if only that fails again", async () => {
    expect(await confirmed((schedule) => schedule === seen.schedule)).toEqual({
      ...seen,
      reruns: { failed: 2, total: 2 },
    });
  });
});

test("a batch that is dropped after five refusals of any kind is one failure, at five requests", async () => {
  const isRefused = (step) => step.do !== "slow" && !STEPS[step.do].alone && (step.requests >= 5 || step.for);
  const failures = await failuresOf(({ timeline }) => timeline.some(isRefused));
  expect(failures.map(({ schedule }) => describeSchedule(schedule))).toEqual([expect.stringMatching(/^throttle \(/)]);
  expect(
    await shrink(
      { ...having({ do: "throttle", requests: 8 }), rate: 200 },
      async ({ timeline }) => timeline.some(isRefused),
      () => true,
    ),
  ).toEqual({
    rate: 20,
    lanes: 1,
    timeline: [{ do: "throttle", requests: 5 }],
  });
});

describe("with no time for a search", () => {
  const lasts = (name, ms) => (schedule) =>
    faultsOf(schedule).some((fault) => fault.do === name && lengthMsOf(fault) >= ms);

  test("the core is tried in full, and what was survived has its strength", async () => {
    const { survived, notTried, incomplete } = await searched(() => PASSED);
    expect([notTried, incomplete]).toEqual([
      [...stepsFor(SCOPE).filter((name) => STEPS[name].alone === "search"), expect.stringMatching(/^kill/)],
      [],
    ]);
    expect(survived).toEqual(
      expect.arrayContaining([
        "sink-down (for 60s, at 1,000 events/s)",
        "throttle (for 60s, at 1,000 events/s)",
        "error-500 (1 request)",
        "restart",
        "idle-close",
        "address-change",
        "sighup (2 times in a row)",
      ]),
    );
  });

  test.for(["sink-down", "throttle"])("a shipper that gives up after 20 s of %s fails", async (name) => {
    const { failures, survived } = await searched((schedule) => (lasts(name, 20_000)(schedule) ? LOST : PASSED));
    expect(failures.map(({ schedule }) => describeSchedule(schedule))).toEqual([`${name} (for 30s)`]);
    expect(survived.join()).not.toContain(name);
  });

  test("a core fault that ends in an error twice has no verdict, and one error is tried again", async () => {
    let tries = 0;
    const isBroken = (schedule) =>
      lasts("sink-down", 60_000)(schedule) || (contains(schedule, having("reset")) && tries++ === 0);
    const { incomplete, survived } = await searched((schedule) => (isBroken(schedule) ? BROKEN : PASSED));
    expect(incomplete).toEqual([{ after: "sink-down (for 60s)", reason: "The receiver died." }]);
    expect(survived.filter((name) => /^(reset|sink-down)/.test(name))).toEqual(["reset (1 request)"]);
  });

  test.for([
    ["never comes again", PASSED, { failed: 0, total: 2 }],
    ["cannot be run again", BROKEN, { failed: 0, total: 0 }],
  ])("a loss that %s is still a failure", async ([, later, reruns]) => {
    const runOf = (schedule, purpose) =>
      purpose !== "core"
        ? purpose === "long core"
          ? PASSED
          : later
        : contains(schedule, having("reset"))
          ? LOST
          : PASSED;
    expect((await searched(runOf)).failures).toMatchObject([{ run: LOST, schedule: having("reset"), reruns }]);
  });

  test("an interrupt keeps the failures that were seen, and names the core faults that were not run", async () => {
    const interrupt = new AbortController();
    const runOf = (schedule) => {
      if (!schedule.events) return PASSED;
      interrupt.abort();
      return LOST;
    };
    const { failures, incomplete } = await searched(runOf, { signal: interrupt.signal });
    expect(failures.map(({ schedule }) => describeSchedule(schedule))).toEqual(["blank lines"]);
    expect(incomplete).toContainEqual({ after: "delete-stream", reason: null });
  });

  const isLong = ({ bytes }) => bytes === "oversize" || bytes > 32 * 1024;
  test.for([
    ["a line of 64 KiB", isLong],
    ["invalid UTF-8", ({ invalidUtf8 }) => invalidUtf8],
    ["invalid UTF-8 in a line of 200 KiB", (event) => event.invalidUtf8 && isLong(event)],
    ["a line over the sink's limit", ({ bytes }) => bytes === "oversize"],
  ])("a failure is put down to %s alone, if that is its cause", async ([cause, breaks]) => {
    const { failures } = await searched(({ events = [] }) => (events.some(breaks) ? LOST : PASSED));
    expect(failures.map(({ schedule }) => describeMix(schedule.events))).toEqual([[cause]]);
  });
});

test("a shipper with state is killed in the core, and no line is oversize for a sink with no limit", () => {
  const coreOf = (scope) => first(0, scopeOf(scope)).map(describeSchedule);
  expect(coreOf({ source: "file", isDurable: true })).toEqual(
    expect.arrayContaining(["restart", "kill", "crash", "sink-down (for 2s), then kill, then sink-up"]),
  );
  expect(coreOf({ sink: "http" }).join()).not.toContain("limit");
});

test("the core breaks each of several outputs alone, and Kubernetes's API", () => {
  expect(first(0, MANY).map(describeSchedule)).toEqual(
    expect.arrayContaining([
      "sink-down (of main-logs alone, for 60s)",
      "sink-down (of archive alone, for 60s)",
      "api-down (for 60s), then churn (for 4s)",
      "partial-failure",
      "delete-stream",
    ]),
  );
  expect(first(300, SCOPE).map(describeSchedule).join()).not.toMatch(/alone|api-down/);
});
