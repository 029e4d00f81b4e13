import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { CASE, folderWith, SUBJECT } from "../catalog/testing/files.ts";
import { UsageError } from "../errors.ts";
import { asRunFlags } from "./pipebench.ts";
import { buildProgram } from "./program.ts";

afterEach(() => vi.restoreAllMocks());

/** Runs a command in a folder with a case and two subjects of the user's own, and returns its stdout. */
async function harness(line) {
  const folder = folderWith({
    "cases/mine.yaml": `${CASE}subjects: [my-shipper]`,
    "containers/subjects/my-shipper/subject.yaml": SUBJECT,
    "containers/subjects/my-shipper/config.json.liquid": "{{ sink.url }} {{ params.parallel }}",
    "containers/subjects/second/subject.yaml": SUBJECT.replace("my-shipper", "second"),
    "licensed/subject.yaml": `${SUBJECT}license: { url: "https://example.com/terms" }`,
    "licensed/config.json.liquid": "{{ params.sample | default: 0 }}",
    "lines.log": "one\ntwo\n",
    "tuned.liquid": "tuned {{ version }}",
  });
  let stdout = "";
  vi.spyOn(process, "cwd").mockReturnValue(folder);
  vi.spyOn(process.stdout, "write").mockImplementation((text) => (stdout += text));
  const words = line.split(" ").map((word) => (word.startsWith("./") ? join(folder, word) : word));
  await buildProgram((status) => expect(status).toBe(0)).parseAsync(words, { from: "user" });
  return stdout;
}

test("lists the user's own, as JSON and for people", async () => {
  expect(JSON.parse(await harness("list subjects --json")).map(({ name }) => name)).toContain("my-shipper");
  expect(await harness("list --long")).toMatch(/mine \(performance\)\n.*parallel=1\.\.3.*my-shipper 1.0.0/s);
});

test("list fits two screens, and its filters narrow cases and subjects alike", async () => {
  for (const what of ["list", "list subjects"]) expect((await harness(what)).split("\n").length).toBeLessThan(100);
  const names = async (line) => JSON.parse(await harness(`list ${line} --json`)).map(({ name }) => name);
  expect(await names("cases --source container-logs --type performance")).toEqual([
    "container_logs_footprint",
    "container_logs_throughput",
  ]);
  expect(await names("subjects --source container-logs")).not.toContain("my-shipper");
  expect(await names("cases --subject my-shipper --case throughput --sink cloudwatch-n")).toEqual([
    "cloudwatch_peak_throughput",
    "ndjson_throughput",
  ]);
  expect(await harness("list --case nothing")).toBe("No case fits these filters.\n");
});

test("run takes cases as arguments too", async () => {
  expect(await planned("run mine")).toEqual(await planned("run --case mine"));
});

const planned = async (line) => JSON.parse(await harness(`${line} --dry-run --json`));

test("says which subjects have been run, and which can do which case", async () => {
  const { subjects, coverage } = JSON.parse(await harness("list --json"));
  expect(subjects.find(({ name }) => name === "my-shipper")).toMatchObject({ tried: null, documentationOnly: true });
  expect(subjects.find(({ name }) => name === "reference").documentationOnly).toBe(false);
  const of = (name) => coverage.find((cell) => cell.subject === "my-shipper" && cell.case === name);
  expect(of("mine")).toMatchObject({ supported: true, tried: false, gap: null });
  expect(of("tcp_to_tcp_performance")).toMatchObject({ supported: false, gap: "Its template has no tcp sink." });
  expect(of("cloudwatch_peak_throughput")).toMatchObject({ supported: true, gap: expect.stringMatching(/On put: /) });
  expect(await harness("list subjects")).toMatch(/my-shipper +1.0.0: written from doc.*reference +\S+: run at /s);
});

test("the matrix fits the page, and each letter leads to its reason", async () => {
  const text = await harness("list coverage");
  expect(text.split("\n").filter((line) => line.length > 100)).toEqual([]);
  const band = text.split("\n\n").find((block) => /^my-shipper ─/m.test(block));
  const column = /^my-shipper ─.*/m.exec(band)[0].indexOf("┐");
  expect(/^mine .*/m.exec(band)[0][column]).toBe("?");
  const letter = /^tcp_to_tcp_performance .*/m.exec(band)[0][column];
  expect(text).toMatch(new RegExp(`^my-shipper\\n(  .*\\n)*?  ${letter} +Its template has no tcp sink`, "m"));
});

test("--type selects cases, alone or among those given", async () => {
  const casesOf = async (flags) => [...new Set((await planned(`run -s reference ${flags}`)).map((one) => one.case))];
  const alone = await casesOf("--type correctness");
  expect(alone).toContain("sighup_correctness");
  expect(alone).not.toContain("mine");
  expect(await casesOf("--type correctness --all-cases")).toEqual(alone);
  expect(await casesOf("--type performance --case mine,sighup_correctness")).toEqual(["mine"]);
});

test("test plans what run plans", async () => {
  expect(await planned("test -t mine -s reference --version 2 --cpu-limit 1 --no-cleanup")).toEqual(
    await planned("run --case mine --subject reference --subject-version 2 --cpu-limit 1 --keep"),
  );
  expect(asRunFlags({ allTests: true, version: "2", cleanup: false })).toEqual({
    allCases: true,
    subjectVersion: "2",
    keep: true,
  });
});

test("a licence that is accepted lets its subject run", async () => {
  expect(await planned("run --case mine --subject ./licensed --accept-license")).toHaveLength(3);
});

test("a config needs no licence, and takes a sample", async () => {
  expect(await harness("config --case mine --subject ./licensed --sample ./lines.log")).toMatch(/^sha256-\w{12}$/);
});

test("prints a config", async () => {
  expect(await harness("config --case mine --set parallel=4")).toBe("http://127.0.0.1:9001 4");
  expect(await harness("config --case mine --set parallel=4 --config ./tuned.liquid --subject-version 2.0")).toBe(
    "tuned 2.0",
  );
});

test("a dry run shows the trials and their time", async () => {
  const line = "run --case mine --dry-run --runtime process --duration 1m --set parallel=1,4";
  expect(await harness(line)).toMatch(/parallel=4 .*2 trials with the custom profile: about 2 min 11 s/s);
  const [first] = JSON.parse(await harness(`${line} --json --mem-limit 2g`));
  expect(first.params).toEqual({ parallel: 1, serviceTimeMs: 50, memoryLimitBytes: 2 ** 31 });
});

test("a dry run shows a search, whose bound is among the row's parameters", async () => {
  const text = await harness("run --case mine --dry-run --runtime process --find-rate --max-p99 0.5s");
  expect(text).toMatch(/findRate=true maxP99Ms=500\n.*3 rate searches \(about 18 trials\) .* about 2 min 3 s/s);
});

test.each([
  ["--case mien", /unknown case "mien". Did you mean "mine"/],
  ["--subject my-shiper", /Did you mean "my-shipper"/],
  ["--subject second", /config.json.liquid: cannot be read: there is no such file/],
  ["--set parallel", /expected NAME=VALUES/],
  ["--profile quik", /Did you mean "quick"/],
  ["--runtime dokcer", /Did you mean "docker"/],
  ["--duration 5", /--duration: "5" is ambiguous/],
  ["--repeats 0", /--repeats: .*from 1/],
  ["--mem-limit 512", /--mem-limit: .*from 6MiB/],
  ["--hardware ../up", /--hardware: .*not a name/],
  ["--config ./tuned.liquid", /needs --variant/],
  ["--variant tuned", /needs --config/],
  ["--binary ./absent", /--binary: there is no file/],
  ["--image a:1 --runtime process", /needs Docker/],
  ["--subject my-shipper,second --subject-version 2", /is for one subject/],
  ["--all-cases", /not both/],
  ["--type corectness", /Did you mean "correctness"/],
  ["--type correctness", /none of these is a correctness case/],
  ["--subject ./licensed", /example.com\/terms, then give --accept-license/],
  ["--vendor", /needs --submitted-by/],
  ["--submitted-by a\nb", /--submitted-by: .*on one line/],
  ["--max-p99 1s", /needs --find-rate/],
  ["--find-rate --set rate=5k", /chooses the rate/],
  ["--set findRate=true", /set with --find-rate/],
])("refuses run %s", async (flags, message) => {
  const error = await harness(`run --dry-run --case mine ${flags}`).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(message);
});

test("every command's help has an example", () => {
  for (const command of buildProgram(() => {}).commands) {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toContain(`Examples:\n  harness ${command.name()}`);
  }
});
