// What the site must not let a buyer conclude.
import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { writeBuyersResults } from "../site/testing/buyer.ts";
import { closeBrowser, hostSiteOf, openPage, seriousFindings, textsOf } from "./browser.ts";

const site = await hostSiteOf(writeBuyersResults, afterAll);
afterAll(closeBrowser);

const open = async (context, query = "", options) => (await openPage(context, `${site.url}?${query}`, options)).page;
const table = (page, name) => page.getByRole("table", { name });
const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const PEAK = "case=cloudwatch_peak_throughput&work=endpoint%3Dput";

async function type(page, label, text) {
  await page.getByLabel(label).fill(text);
  await page.keyboard.press("Enter");
}

test("Choose answers in a sentence, says how sure it is, and gives the config in one click", async (context) => {
  const page = await open(context);
  await textsOf(page.locator(".headline > *")).toEqual(
    like(
      /^TCP to PutLogEvents: otel-collector 1.0 with Weir's settings .* \$512 a month$/,
      /passed 2 of 2 .* 1 to 3 runs each. As shipped, it fails 1 more/,
    ),
  );
  await page.getByRole("button", { name: "Show the config" }).click();
  await textsOf(page.getByRole("figure", { name: "The config to copy" }).locator("pre")).toEqual(["[ 1, 2]"]);
  await textsOf(table(page, "Decision").locator("tbody th a")).toEqual([
    "otel-collector",
    "slow",
    "a-untested",
    "hoarder",
  ]);
  await textsOf(table(page, "Decision").locator("td.words")).toEqual(
    like(
      /passes 2 of 2 as shipped, it also fails: .*\(1 run\)/,
      /passes 1 of 2, 1 failed logs lost: .*\(failed 2 of 10\)/,
      /^not tested$/,
      /^not tested$/,
    ),
  );
  await page.getByRole("columnheader", { name: "Peak events/s" }).waitFor();
  expect(await seriousFindings(page)).toEqual([]);
});

test("the bill is for the visitor's volume and line size, and nonsense gets a message", async (context) => {
  const page = await open(context);
  await textsOf(table(page, "Destinations").locator("tbody th")).toEqual(["S3", "PutLogEvents"]);
  await type(page, "of logs a month", "1.5 TB");
  await textsOf(page.locator("h1")).toEqual(like(/\$768 a month/));
  await type(page, "bytes a line", "64");
  await textsOf(page.locator("h1")).toEqual(like(/\$978 a month/));
  await type(page, "of logs a month", "lots");
  await textsOf(page.getByRole("alert")).toEqual(like(/"lots" is not a size/));
  await textsOf(page.locator("main")).not.toEqual(like(/\$\d{3}/));
});

test("the overall throughput leaves a fixed rate out, and workloads go by their names", async (context) => {
  const page = await open(context, "family=cloudwatch&case=*&hide=a-untested&hide=hoarder");
  await textsOf(table(page, "Ranking").locator(".figure strong")).toEqual(["100%", "38%"]);
  await textsOf(page.getByLabel("Case", { exact: true }).locator("option")).toEqual(
    expect.arrayContaining(["TCP to PutLogEvents at 10,000 events/s", "Peak throughput to CloudWatch · PutLogEvents"]),
  );
});

test("a tie names no leader, and a missing shipper gets the true reason", async (context) => {
  const page = await open(context, "case=tie");
  await textsOf(page.locator("h1")).toEqual(like(/^twin-1 and twin-2 tie on throughput/));
  await textsOf(page.locator(".metric-card strong").first()).toEqual(["A tie"]);
  await page.goto(`${site.url}?${PEAK}+rate%3D10000`);
  await textsOf(page.locator(".facts > div").filter({ hasText: /a-untested|twin-1/ })).toEqual([
    "a-untested Run only with endpoint=put eventBytes=256.",
    "twin-1 Not run.",
  ]);
});

test("the CSV says why the fastest row has no rank", async (context) => {
  const page = await open(context, PEAK);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download CSV").click()]);
  const lines = readFileSync(await download.path(), "utf8")
    .trim()
    .split("\r\n");
  expect([lines[0], lines.at(-1)]).toEqual(
    like(/^rank,.*,verdict,counts,reason,/, /^,throughput,box,hoarder,.*,pass,no,"Events were still pending/),
  );
});

test("a subject's page charts its releases, and each claim names its version", async (context) => {
  const page = await open(context, "subject=otel-collector");
  await page.getByText("None.", { exact: true }).waitFor();
  await page
    .getByRole("img", { name: "Throughput by release, in events/s. 0.8: 120k, 0.9 ✕: 80k, 1.0 ✓: 100k" })
    .waitFor();
  await textsOf(page.locator(".releases li")).toEqual(like(/0.9: .* began to fail/, /1.0: .* ceased to fail/));
  expect(await seriousFindings(page)).toEqual([]);
  await page.getByRole("link", { name: "Seen here in 1.0." }).click();
  await textsOf(page.locator(".verdict h2")).toEqual(like(/Failed: logs lost \(1 run; as shipped\)/));
  expect(await page.getByText("harness-limited").count()).toBe(0);
  await page.goto(`${site.url}?view=subjects`);
  const status = (name) =>
    textsOf(
      page
        .locator(".subject")
        .filter({ hasText: `configs of ${name}` })
        .locator(".label"),
    );
  await status("otel-collector").toEqual(["measured here: 1.0"]);
  await status("vector").toEqual(like(/^no results here/));
});

test("the matrix shows repeats and runs, and a loss leads to its step and to the subject's death", async (context) => {
  const page = await open(context, "view=correctness");
  const cells = page.getByRole("grid").getByRole("link");
  await textsOf(cells.filter({ hasText: "repeated of" })).toEqual(like(/^≈ .* 700 repeated of 1k · 1 run$/));
  await textsOf(cells.filter({ hasText: /as shipped|with settings/ })).toEqual(
    like(/^as shipped ✕/, /^with settings ✓/),
  );
  await cells.filter({ hasText: "failed 2 of 10" }).click();
  await textsOf(page.locator(".delivery figcaption p")).toEqual(like(/step 2 \(kill\).*The subject had died by 4 s/));
});

test("the matrix is one tab stop with arrow keys, and both ways back keep the place", async (context) => {
  const page = await open(context, "view=correctness");
  const focused = () =>
    page.evaluate(() => [
      document.activeElement.closest("tr")?.rowIndex,
      document.activeElement.closest("td")?.cellIndex,
      Math.round(scrollY),
    ]);
  const stops = page.getByRole("grid").locator("a:not([tabindex='-1']), [tabindex='0']");
  expect(await stops.count()).toBe(1);
  await page.getByRole("row", { name: "case_38" }).getByRole("link").focus();
  const [row, column] = await focused();
  for (const key of ["ArrowLeft", "ArrowUp", "ArrowRight"]) await page.keyboard.press(key);
  const place = await focused();
  expect([...place.slice(0, 2), place[2] > 0, await stops.count()]).toEqual([row - 1, column, true, 1]);
  for (const back of [() => page.goBack(), () => page.getByRole("link", { name: "Back to" }).click()]) {
    await page.keyboard.press("Enter");
    await page.getByText("Provenance").waitFor();
    await back();
    await expect.poll(focused).toEqual(place);
  }
});

test("on a phone, the names stay as a table scrolls", async (context) => {
  const page = await open(context, "", { viewport: { width: 360, height: 800 } });
  const scrolled = await page
    .locator(".scroller")
    .first()
    .evaluate((scroller) => {
      scroller.scrollTo(1000, 0);
      return scroller.scrollLeft;
    });
  const { x } = await table(page, "Decision").getByRole("link", { name: "slow" }).boundingBox();
  expect([scrolled > 0, x >= 0]).toEqual([true, true]);
});
