import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { MARKUP, writeShowcase } from "../site/testing/showcase.ts";
import { closeBrowser, hostSiteOf, openPage, seriousFindings, textsOf } from "./browser.ts";

const site = await hostSiteOf(writeShowcase, afterAll);
afterAll(closeBrowser);

const open = async (context, query = "view=ranking", options) =>
  (await openPage(context, `${site.url}?${query}`, options)).page;
const ranking = (page) => page.getByRole("table", { name: "Ranking" });
const names = (page) => textsOf(ranking(page).locator("tbody th a"));
const line = (page, name) => ranking(page).getByRole("row").filter({ hasText: name });
const link = (page, name) => page.getByRole("link", { name }).first();

test("tabs are in size order, open on results, and follow the arrow keys", async (context) => {
  const page = await open(context);
  await textsOf(page.locator("[role=tab] strong")).toEqual(["c7i.xlarge", "sample-2cpu"]);
  const chosen = page.getByRole("tab", { selected: true });
  await textsOf(chosen).toEqual(["c7i.xlarge 4 vCPU · 8 GiB $0.1785/h 6 subjects"]);
  await textsOf(page.locator(".notice")).toEqual([expect.stringContaining("c7i.xlarge/damaged.json")]);
  await link(page, /^c7i.large$/).click();
  await textsOf(page.locator("h1, pre")).toEqual([
    "No results for c7i.large yet",
    expect.stringMatching(/^harness run /),
  ]);
  await chosen.press("ArrowRight");
  await names(page).toHaveLength(4);
  await page.keyboard.press("End");
  await names(page).toEqual(["gamma"]);
  await page.getByText("a shared 2-core machine").waitFor();
});

test("it opens on a decision, whose failures lead to their evidence", async (context) => {
  const page = await open(context, "");
  await textsOf(page.locator("h1")).toEqual([expect.stringMatching(/^TCP to CloudWatch NDJSON: alpha /)]);
  const lossy = page.getByRole("table", { name: "Decision" }).getByRole("row").filter({ hasText: "lossy" });
  await textsOf(lossy.locator(".words")).toEqual([
    expect.stringMatching(/passes 0 of \d+, 1 failed.* logs lost: CloudWatch outage/),
  ]);
  const { y, height } = await lossy.boundingBox();
  expect(y + height, "the table is in the first screen").toBeLessThan(page.viewportSize().height);
  await page.getByLabel("of logs a month").fill("250");
  await page.keyboard.press("Enter");
  await page.waitForURL(/volume=250/);
  await lossy.getByRole("link", { name: "outage" }).click();
  await page.getByText("cloudwatch_outage_correctness", { exact: true }).waitFor();
  await page.getByRole("img", { name: "Events sent and delivered over time" }).waitFor();
  await textsOf(page.locator(".delivery li")).toEqual([`throttle at 1 s: ${MARKUP}.`]);
  expect(await page.locator("main img").count()).toBe(0);
  expect(await seriousFindings(page)).toEqual([]);
});

test("the ranking ties close ranges, keeps a failure in view, and mixes no runtimes", async (context) => {
  const page = await open(context);
  await names(page).toEqual(["alpha", "beta", MARKUP, "lossy"]);
  await textsOf(ranking(page).locator(".rank")).toEqual(["1", "1", "3", "–"]);
  await textsOf(page.locator("h1")).toEqual(["alpha and beta tie on throughput in the CloudWatch cases"]);
  await textsOf(line(page, "lossy")).toEqual([
    expect.stringMatching(/peak: 10 of 1,000 events were lost.*passes 0 of \d+/),
  ]);
  await textsOf(line(page, "beta").locator(".label")).toEqual(["harness-limited", "stale"]);
  await textsOf(line(page, MARKUP).locator(".label")).toEqual(["vendor-submitted", "local build"]);
  await page.getByLabel("Profile and runtime").selectOption("quick profile, docker runtime");
  await names(page).toEqual(["elsewhere"]);
  await link(page, "quick profile and the process runtime").click();
  await names(page).toHaveLength(4);
});

test("subjects with no case in common open on one case, and the score says why there is none", async (context) => {
  const page = await open(context, "hardware=sample-2cpu&family=tcp");
  await textsOf(page.locator("h1")).toEqual([expect.stringMatching(/^gamma .* in one$/)]);
  await page.getByLabel("Case", { exact: true }).selectOption("Overall");
  await page.getByText("Select fewer, or choose one case").waitFor();
});

test("every choice is in the URL, and outlasts a reload and the back button", async (context) => {
  const page = await open(context);
  await page.getByLabel("Case", { exact: true }).selectOption("ndjson_throughput");
  await names(page).toEqual(["lossy", "alpha", "beta", MARKUP]);
  await textsOf(line(page, "alpha")).toEqual([expect.stringMatching(/parallel=4 40k 39.2k–40.8k/)]);
  await page.getByRole("button", { name: "Dark theme" }).click();
  await page.getByText("4 of 4 subjects").click();
  await page.getByRole("checkbox", { name: "lossy" }).uncheck();
  await page.keyboard.press("Escape");
  await link(page, "Least CPU").click();
  await page.reload();
  await names(page).toEqual([MARKUP, "alpha", "beta"]);
  await page.getByRole("button", { name: "Light theme" }).waitFor();
  await page.goBack();
  await names(page).toEqual(["alpha", "beta", MARKUP]);
});

test("a row's page has the evidence, and markup stays text there and in the CSV", async (context) => {
  const page = await open(context, "case=ndjson_throughput&metric=dollars");
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download CSV").click()]);
  expect(readFileSync(await download.path(), "utf8")).toContain(
    `4,dollars,c7i.xlarge,"'${MARKUP.replaceAll('"', '""')}",`,
  );
  await line(page, MARKUP).getByRole("link").first().click();
  await textsOf(page.getByRole("figure").locator("pre")).toEqual([
    expect.stringMatching(
      /^harness reproduce results\/c7i.xlarge\/\S+ --case ndjson_throughput --set parallel=4 --binary/,
    ),
    MARKUP,
  ]);
  await page.getByText(`${MARKUP}, the subject's vendor`).waitFor();
  await page.getByRole("img", { name: "Throughput: between 0.00 and 20,000 events/s" }).waitFor();
  expect(await page.locator("main img").count()).toBe(0);
});

test("the matrix tells four outcomes apart in words, and leads to a failure's ledger", async (context) => {
  const page = await open(context, "view=correctness");
  const cells = page.getByRole("row", { name: "CloudWatch outage CloudWatch NDJSON" }).locator(".unseen:not(th *)");
  await textsOf(cells).toEqual(expect.arrayContaining(["pass", "not run", expect.stringMatching(/^unsupported: \w/)]));
  await page.getByText(/^No results here: .*vector/).waitFor();
  await link(page, "fail: logs lost. 10 of 1,000").click();
  await textsOf(page.locator(".facts .fail")).toEqual(["+ lost 10", "batchBytes 2 requests"]);
  await page.goto(`${site.url}?family=blackhole`);
  await link(page, /^alpha$/).click();
  await page.getByText("Nothing was verified").waitFor();
});

test("scaling draws a line for each subject, the ceiling, and CPU", async (context) => {
  const page = await open(context, "view=scaling&hide=beta");
  await textsOf(page.getByRole("list", { name: "Lines" }).locator("li")).toHaveLength(3);
  await textsOf(page.locator("h3")).toEqual(["Throughput higher is better", "CPU lower is better"]);
  for (const figures of await page.getByText("Figures", { exact: true }).all()) await figures.click();
  await textsOf(page.getByRole("row", { name: /^(alpha|ceiling)/ })).toEqual([
    "alpha 10k 20k 40k",
    "ceiling 20k 40k 80k",
    "alpha 2.50 2.50 2.50",
  ]);
  await page.waitForFunction(() => {
    const canvas = document.querySelector("canvas");
    return canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
  });
});

test.for([
  ["light", 1280],
  ["dark", 360],
])("no view has a serious axe finding or overflows, in %s at %i px", async ([colorScheme, width], context) => {
  const page = await open(context, "", { colorScheme, viewport: { width, height: 800 } });
  const steps = [
    [/^Choose/, "Does it lose logs"],
    [/^lossy$/, "Failures on"],
    [/^Ranking/, "Case by case"],
    [/^lossy$/, "Provenance"],
    [/^Scaling/, "Figures"],
    [/^Subjects/, "have results"],
    [/^Correctness/, "arrive intact"],
  ];
  for (const [name, landmark] of steps) {
    await link(page, name).click();
    await page.getByText(landmark).first().waitFor();
    expect(await seriousFindings(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), landmark).toBeLessThanOrEqual(width);
  }
});
