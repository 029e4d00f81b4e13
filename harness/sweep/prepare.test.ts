import { expect, test, vi } from "vitest";
import { findCase, findSubject, loadCatalog } from "../catalog/catalog.ts";
import { folderWith } from "../catalog/testing/files.ts";
import { prepareSubjects } from "./prepare.ts";

vi.mock("../runtime/process/bubblewrap.ts", () => ({ whyNoBubblewrap: () => "bubblewrap is not installed" }));

test.for([
  ["a user's template is refused", { name: "mine", templateFile: "mine.liquid" }, 0],
  ["a subject's own template runs", undefined, 1],
])("where there is no sandbox, %s", async ([, variant, ready]) => {
  const catalog = loadCatalog();
  const pairs = [{ case: findCase(catalog, "ndjson_throughput"), subject: findSubject(catalog, "reference") }];
  const request = { pairs, plan: { variant }, choice: {}, runtime: "process", resultsDir: folderWith({}) };
  const warn = vi.fn();
  const prepared = await prepareSubjects(request, { signal: new AbortController().signal, warn });
  const refusals = warn.mock.calls.filter(([text]) => /reach nothing real.*bubblewrap is not installed/.test(text));
  expect([prepared.pairs.length, refusals.length]).toEqual([ready, 1 - ready]);
});
