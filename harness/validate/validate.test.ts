import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCatalog } from "../catalog/catalog.ts";
import { CASE, caseFrom, folderWith, SUBJECT } from "../catalog/testing/files.ts";
import { packageDir } from "../paths.ts";
import { searchOutcome } from "../plan/rate-search.ts";
import { seedOfRound } from "../plan/rounds.ts";
import { buildRow } from "../results/row.ts";
import { HARDWARE, madeUpRow, madeUpRun } from "../results/testing/rows.ts";
import { styleFor } from "../terminal/style.ts";
import { validationReport } from "../terminal/validation.ts";
import { errorRun } from "../trial/run-record.ts";
import { findTargets } from "./targets.ts";
import { validateTargets } from "./validate.ts";

const SUBJECT_FILE = "containers/subjects/my-shipper/subject.yaml";
const TEMPLATE = "containers/subjects/my-shipper/config.json.liquid";
const PROJECT = { "cases/mine.yaml": CASE, [SUBJECT_FILE]: SUBJECT, [TEMPLATE]: "{{ params.parallel }}" };
const C7I_LARGE = {
  ...HARDWARE,
  id: "c7i.large",
  instanceType: "c7i.large",
  cpuModel: "Intel(R) Xeon(R) Platinum 8488C",
  memoryBytes: 3800 * 2 ** 20,
};

function soundRun(rate, round, { warmupSeconds = 1, windowSeconds = 3, ...changes } = {}) {
  const { events, requests } = madeUpRun();
  const sent = rate * (warmupSeconds + windowSeconds);
  return madeUpRun({
    seed: seedOfRound(1, round),
    warmupSeconds,
    windowSeconds,
    events: { ...events, sent, delivered: sent },
    requests: { ...requests, total: sent / 100 },
    billedBytes: sent * 282,
    limitedBy: "subject",
    eventsPerSecond: rate,
    bytesPerSecond: rate * 256,
    cpuSeconds: windowSeconds / 2,
    cpuSecondsPerMillionEvents: Number((5e5 / rate).toFixed(3)),
    ...changes,
  });
}

function rowOf(runs, head = {}) {
  const provenance = { ...madeUpRow().provenance, caseHash: caseFrom().hash, config: "1" };
  const each = (run, value) => new Array(run.windowSeconds).fill(value);
  const seriesOf = (run) => ({
    eventsPerSecond: each(run, run.eventsPerSecond),
    cpuCores: each(run, 0.5),
    memoryBytes: each(run, 1e6),
  });
  return buildRow(
    { ...madeUpRow(), subject: "my-shipper", params: { parallel: 1, serviceTimeMs: 50 }, provenance, ...head },
    runs.map((run) => ({ run, series: run.eventsPerSecond === null ? null : seriesOf(run) })),
  );
}

const soundRow = () => rowOf([1000, 1100, 1050].map((rate, round) => soundRun(rate, round)));
const publishRow = (runs, windowSeconds = 60) =>
  rowOf(
    Array.from({ length: runs }, (_, round) => soundRun(1000, round, { warmupSeconds: 15, windowSeconds })),
    { profile: "publish" },
  );

function searchRow() {
  const step = (rate, fullLength, shortfall = null) => {
    return { rate, fullLength, shortfall, eventsPerSecond: 1000, limitedBy: rate === 1000 ? "rate" : "subject" };
  };
  const rateSearch = searchOutcome([step("max", false), step(1040, false, "Too slow."), step(1000, true)]);
  const params = { parallel: 1, serviceTimeMs: 50, findRate: true, maxP99Ms: 2000 };
  return rowOf([soundRun(1000, 0, { limitedBy: "rate", rateSearch })], { params });
}

function validated(files) {
  const folder = folderWith({ ...PROJECT, ...files });
  const validation = validateTargets(findTargets([folder]), { cases: [], subjects: [], broken: [] });
  // The case's default subject is a built-in one, and this catalog has none.
  const findings = validation.findings.filter(({ message }) => !message.includes('"reference"'));
  const report = validationReport({ ...validation, findings }, styleFor({}));
  return { ...validation, findings, report };
}

function withRows(results, hardware = HARDWARE, folder = hardware.id) {
  const contents = { formatVersion: 1, hardware, subject: "my-shipper", results };
  return validated({ [`results/${folder}/my-shipper.json`]: JSON.stringify(contents) });
}

test("the committed results, cases and subjects have no fault", () => {
  const { findings, checked } = validateTargets(findTargets([packageDir]), loadCatalog(packageDir));
  expect(findings.filter(({ level }) => level === "fault")).toEqual([]);
  expect(checked.cases * checked.subjects).toBeGreaterThan(0);
});

test("sound rows of each kind have no finding", () => {
  const broken = errorRun({ seed: 1, warmupMs: 1000, windowMs: 3000 }, "No probe came through.");
  const rows = [soundRow(), publishRow(5), searchRow(), rowOf([broken], { variant: "tuned" })];
  expect(withRows(rows, C7I_LARGE)).toMatchObject({ valid: true, findings: [], checked: { rows: 4 } });
});

test("refuses the rows of a subject whose licence limits publishing, and only those", () => {
  const results = JSON.stringify({
    formatVersion: 1,
    hardware: HARDWARE,
    subject: "my-shipper",
    results: [soundRow()],
  });
  const under = (more) =>
    validated({
      [SUBJECT_FILE]: `${SUBJECT}license: { url: "https://example.com/terms"${more} }`,
      [`results/${HARDWARE.id}/my-shipper.json`]: results,
    });
  expect(under("").valid).toBe(true);
  expect(under(", restrictsPublishing: true")).toMatchObject({
    valid: false,
    findings: [{ message: expect.stringContaining("limits the publishing of benchmarks") }],
  });
});

const lose = (run) => Object.assign(run.events, { lost: 1, delivered: run.events.delivered - 1 });

test.each([
  [(row) => (row.eventsPerSecond.median *= 2), /eventsPerSecond.median is 2100, but its runs give 1050/],
  [(row) => (row.verdict = "fail"), /verdict is "fail", but its runs give "pass"/],
  [(row) => (row.limitedBy = "harness"), /limitedBy is "harness", but its runs give "subject"/],
  [(row) => (row.runs[0].limitedBy = "harness"), /runs\[0\]: limitedBy is "harness"/],
  [(row) => row.runs[1].events.delivered--, /runs\[1\]: events.sent is 4400, but .* is 4399/],
  [(row) => lose(row.runs[0]), /runs\[0\]: verdict is "pass", but .* "fail". 1 of 4,000 events was lost/],
  [(row) => lose(Object.assign(row.runs[0], { verdict: "error" })), /verdict is "error", but .* "fail"/],
  [(row) => (row.runs[0].reasons = ["Fine."]), /runs\[0\]: reasons is/],
  [(row) => (row.runs[0].events = null), /events is null/],
  [(row) => (row.runs[0].requests = null), /requests is null/],
  [(row) => (row.runs[0].requests.maxInFlight = 2), /exceeded is \[\], but its runs give \["parallel"\]/],
  [(row) => (row.runs[0].requests.total = 1), /cannot have delivered/],
  [(row) => (row.runs[0].requests.excused = 1), /excused is 1, but 0 broke/],
  [(row) => (row.runs[1].eventsPerSecond = 9000), /more than the 4400 delivered/],
  [(row) => (row.runs[0].cpuSecondsPerMillionEvents = 490), /is 490, but .* give 500.000/],
  [(row) => (row.runs[0].bytesPerSecond *= 2), /bytesPerSecond is not 1000 events of 256 bytes/],
  [(row) => (row.runs[0].latencyMs = { p50: 9, p99: 1, max: 10 }), /latencyMs is not in the order/],
  [(row) => (row.runs[0].allowsDuplicates = true), /allowsDuplicates is true, but the case has false/],
  [(row) => (row.runs[0].host = { stealShare: 0.5, otherLoadShare: 0 }), /warnings is \[\], but .*steal/],
  [(row) => (row.runs[1] = row.runs[0]), /seeds are not those of successive rounds/],
  [(row) => (row.series.eventsPerSecond[0] += 30), /series.eventsPerSecond averages 1060/],
  [(row) => row.series.cpuCores.fill(0.1), /series.cpuCores/],
  [(row) => (row.runs[2].memoryPeakBytes = 5), /series.memoryBytes goes above/],
  [(row) => (row.series = null), /a value for each second/],
  [(row) => (row.profile = "publish"), /warms up for 15 s, not 1 s.*needs 5 runs, and this has 3.*60 s, not 3 s/s],
  [(row) => (row.job = { ...row.job, sink: "cloudwatch-put" }), /job.sink is "cloudwatch-put", but the case has/],
  [(row) => (row.runs[0].requests.meanInFlight = 0.1), /1000 events\/s cannot be: 0.1 requests in flight/],
  [(row) => (row.runs[0].latencyMs = { p50: 9, p99: 10, max: 10 }), /latency of 9 ms cannot be/],
  [(row) => (row.runs[0].cpuSeconds = 7), /7 CPU seconds cannot be: the subject had 2 CPUs/],
  [(row) => (row.runs[0].billedBytes = 100), /billedBytes is 100, too few/],
  [(row) => (row.runs[0].rulesVersion = 2), /judged by rules 2, and its row by rules \d/],
  [(row) => (row.runs[0].billedBytes = null), /billedBytes is missing/],
  [
    (row) => (Object.assign(row, { measuredDifferently: ["memory"] }).runs[0].memoryPeakBytes = 2 ** 40),
    /but the machine has/,
  ],
  [(row) => (row.runs[0].explainedDuplicates = 1), /explainedDuplicates must be a part of the 0 duplicates/],
  [(row) => (row.raised = ["parallel"]), /raised is \["parallel"\], but the case's values give \[\]/],
  [(row) => (row.runs[0].memoryPeakBytes = 1), /memoryPeakBytes is 1, and no process runs in less/],
  [(row) => (row.runs[0].memoryIdleBytes = 0), /memoryIdleBytes is 0, and no process/],
  [(row) => (row.runs[0].harness.receiver.memoryPeakBytes = 1), /receiver.memoryPeakBytes is 1, and no process/],
  [(row) => (row.runs[0].harness.receiver.cpuSeconds = 5), /7.5 CPU seconds cannot be: the subject and the helpers/],
  [(row) => Object.assign(row.runs[0], { cpuSeconds: null, subjectBusyShare: 0.5 }), /CPU time was measured/],
  [(row) => (row.baseline = true), /baseline is true/],
  [(row) => (row.subject = "other"), /subject is "other", but the file has "my-shipper"/],
  [(row) => (row.provenance.vendor = true), /must say who submitted it/],
])("the edit %s is a fault", (edit, message) => {
  const row = soundRow();
  edit(row);
  const { valid, report } = withRows([row]);
  expect(report).toMatch(message);
  expect(report).toMatch(/^fault: .*box\/my-shipper.json: results\[0\] \(mine \S+ parallel=1 serviceTimeMs=50, /m);
  expect(valid).toBe(false);
});

test("a short publish row, a bracket that its steps do not give, and a row that is there twice are faults", () => {
  expect(withRows([publishRow(5, 30)]).report).toMatch(/fault: .*publish window is 60 s, not 30 s/);
  const search = searchRow();
  search.rateSearch.sustainedRate = search.runs[0].rateSearch.sustainedRate = 1030;
  expect(withRows([search]).report).toMatch(/fault: .*sustainedRate is 1030, but the search's steps give 1000/);
  expect(withRows([soundRow(), soundRow()]).report).toMatch(/fault: .*results\[1\].*rerun of results\[0\]/);
});

test.each([
  [C7I_LARGE, "c7i.xlarge", /belong in c7i.large\/.*not run on a c7i.xlarge.*2 CPUs, not 4; 3.7 GiB of memory, not 8/s],
  [{ ...C7I_LARGE, id: "c7g.large", instanceType: null }, "c7g.large", /x64, not arm64/],
  [{ ...C7I_LARGE, cpuModel: "AMD EPYC 9R14" }, "c7i.large", /AMD EPYC 9R14, which that tier does not have/],
  [{ ...HARDWARE, id: "box-8cpu" }, "box-8cpu", /hardware.cpus is 2/],
])("hardware that is not what its folder says is a fault", (hardware, folder, message) => {
  expect(withRows([soundRow()], hardware, folder)).toMatchObject({
    valid: false,
    report: expect.stringMatching(message),
  });
});

test.each([
  [(row) => (row.case = "gone\x1b[2J\nfault: x"), /the case "gone\\x1b\[2J fault: x" is not in the catalog/],
  [(row) => (row.provenance.caseHash = "sha256:0"), /the case mine has changed since/],
  [(row) => (row.provenance.config = "old"), /not what the template of my-shipper gives today/],
  [(row) => (row.params.gone = 1), /could not be run today: .*unknown parameter "gone"/],
])("the edit %s is only a warning", (edit, message) => {
  const row = soundRow();
  edit(row);
  expect(withRows([row])).toMatchObject({ valid: true, report: expect.stringMatching(message) });
});

test.each([
  [{ "results/box/a.json": "<<<<<<< HEAD\n" }, /a.json: it has merge-conflict marks/],
  [{ "cases/bad.yaml": `${CASE}durration: 1s` }, /bad.yaml:7:1: unknown key "durration"/],
  [{ "cases/twin.yaml": CASE }, /twin.yaml: the name "mine" is taken by/],
  [{ [TEMPLATE]: "{% if params.parallel == 3 %}{{ oops }}{% endif %}" }, /unknown variable "oops"/],
  [{ [SUBJECT_FILE]: SUBJECT.replace("config.json", "absent") }, /absent.liquid: cannot be read/],
])("a broken file is a fault, and the others are still checked", (files, message) => {
  const { valid, report, checked } = validated(files);
  expect(report).toMatch(message);
  expect([valid, checked.subjects]).toEqual([false, 1]);
});

test("a path is taken for what it holds, and one that holds nothing is refused", () => {
  const folder = folderWith({ ...PROJECT, "package.json": "{}", "docs/a.md": "" });
  const kindsAt = (...paths) => findTargets(paths.map((path) => join(folder, path))).map(({ kind }) => kind);
  expect(kindsAt(".", "cases")).toEqual(["case", "subject"]);
  expect(kindsAt(TEMPLATE)).toEqual(["subject"]);
  expect(() => kindsAt("docs")).toThrow(/found no results/);
  expect(() => kindsAt("absent")).toThrow(/no such file/);
});

test("a row cannot have run on a CPU that its tier lacks", () => {
  const row = soundRow();
  row.provenance.cpuSplit = { subject: [7], harness: [0] };
  expect(withRows([row], C7I_LARGE).report).toMatch(/ran on the CPUs 7, 0, but the machine has 2/);
});

test("a machine has a CPU and memory", () => {
  const { report } = withRows([soundRow()], { ...HARDWARE, cpus: 0, memoryBytes: 1 });
  expect(report).toMatch(/fault: .*hardware.cpus is 0.*fault: .*hardware.memoryBytes is 1/s);
});

test("two versions are two rows, and an unfinished rerun is a warning", () => {
  const newer = soundRow();
  newer.provenance.subjectVersion = "2.0";
  const contents = { formatVersion: 1, hardware: HARDWARE, subject: "my-shipper", results: [soundRow(), newer] };
  const files = { "results/box/my-shipper.json": JSON.stringify({ ...contents, unfinishedReruns: [newer] }) };
  expect(validated(files)).toMatchObject({
    valid: true,
    findings: [{ level: "warning", message: expect.stringMatching(/version 2.0 is unfinished.*--resume/) }],
  });
});

test("the bytes of a short window may differ from its events by a part of one event", () => {
  const run = soundRun(1000, 0, { windowSeconds: 1, bytesPerSecond: 1001.4 * 256 });
  expect(withRows([rowOf([run], { profile: "custom" })]).findings).toEqual([]);
});
