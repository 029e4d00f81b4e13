import { existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { STEP_KEYS } from "../../containers/protocols/aws/standalone/steps.ts";
import { folderWith } from "../catalog/testing/files.ts";
import * as weir from "../index.ts";
import { STEPS } from "../steps/index.ts";
import { PROXY_STEPS } from "../steps/proxy.ts";

test("the exports are the three that are promised", () => {
  expect(Object.keys(weir).sort()).toEqual(["check", "run", "startMock"]);
});

test("the library loads nothing of the command line, by any path", async () => {
  const entryPoints = [join(import.meta.dirname, "../index.ts")];
  const options = { bundle: true, platform: "node", format: "esm", packages: "external", metafile: true, write: false };
  const { metafile } = await build({ entryPoints, ...options });
  const loaded = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  expect(loaded).toContain("harness/request/run-request.ts");
  expect(loaded.filter((path) => /^commander$|^harness\/cli\//.test(path))).toEqual([]);
});

test("the mock alone reads a fault on requests as a case does", () => {
  const notOfAws = ["mapping-conflict", "not-indexed", ...Object.keys(PROXY_STEPS)];
  const onRequests = Object.entries(STEPS).filter(([, step]) => step.reads.includes("requests"));
  for (const [name, { reads }] of onRequests.filter(([name]) => !notOfAws.includes(name))) {
    expect(STEP_KEYS[name], name).toEqual(reads.filter((key) => !["overlap", "output"].includes(key)));
  }
});

test("two mocks share nothing, and one that is disposed of stops listening", async (context) => {
  const options = { logGroup: "g", logStream: "s", token: "t" };
  const mocks = [await weir.startMock({ ...options, throttle: true }), await weir.startMock(options)];
  context.onTestFinished(() => Promise.all(mocks.map((mock) => mock.close())));
  const headers = { authorization: "Bearer t", "content-type": "application/json" };
  const write = async ({ url }) =>
    (await fetch(`${url}/ingest/bulk?logGroup=g&logStream=s`, { method: "POST", headers, body: "1" })).status;
  expect(await Promise.all(mocks.map(write))).toEqual([429, 200]);
  expect(mocks.map((mock) => mock.events())).toMatchObject([
    [],
    [{ logGroupName: "g", logStreamName: "s", message: "1" }],
  ]);
  await mocks[1][Symbol.asyncDispose]();
  await expect(write(mocks[1])).rejects.toThrow();
});

test.for([
  ["startMock", { logGrop: "a" }, /no option "logGrop"/],
  ["startMock", { slow: 5 }, /with its unit/],
  ["startMock", { error503: "often" }, /'--error-503' argument 'often' is invalid. It must be a share/],
  ["run", { case: "ndjson_throughput", keep: "yes" }, /'--keep' takes true or false/],
  ["startMock", { logStream: "a" }, /needs --log-group/],
  ["run", { case: "--json" }, /"--json"/],
  ["run", { case: "ndjson_throughput", repeats: 0 }, /--repeats/],
  ["check", { subject: "reference", for: "soon" }, /--for/],
  ["check", { subject: "reference", signal: AbortSignal.abort(new Error("mine")) }, /^mine$/],
])("%s rejects %j", async ([name, options, message]) => {
  await expect({ ...weir }[name](options)).rejects.toThrow(message);
});

test("a dry run gives the trials, and writes nothing", async (context) => {
  const results = join(folderWith({}, context.onTestFinished), "results");
  const trials = await weir.run({
    case: "ndjson_throughput",
    subject: ["reference"],
    set: { parallel: [1, 4] },
    results,
    dryRun: true,
  });
  expect([trials.map(({ params }) => params.parallel), existsSync(results)]).toEqual([[1, 4], false]);
});
