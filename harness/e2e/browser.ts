import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { expect } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { packageDir } from "../paths.ts";
import { HOST, serveSite } from "../site/server.ts";
import { skipIfMissing } from "./needs.ts";

const CHROMIUM = process.env.WEIR_CHROMIUM || "/usr/bin/chromium";
const SUB_PATH = "some/where/";

let launched = null;

/** For `afterAll`. */
export async function closeBrowser() {
  await (await launched)?.close();
  launched = null;
}

export function needsBrowser(context) {
  skipIfMissing(context, !existsSync(CHROMIUM) && `there is no ${CHROMIUM}. WEIR_CHROMIUM names another browser.`);
}

/** Serves a written site under a sub-path, as a plain web server would. */
export async function hostFolder(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const files = new Map(names.map((name) => [SUB_PATH + name, () => readFileSync(join(folder, name))]));
  const server = await serveSite(0, files, () => files);
  return { url: `http://${HOST}:${server.address().port}/${SUB_PATH}index.html`, close: () => server.close() };
}

/** Writes the site of the results that `writeResults` makes, and serves it until `onEnd`. */
export async function hostSiteOf(writeResults, onEnd) {
  const folder = folderWith({}, onEnd);
  writeResults(join(folder, "results"));
  const command = [join(packageDir, "harness/bin.js"), "site", "--out", "site"];
  execFileSync(process.execPath, command, { cwd: folder, stdio: "pipe" });
  const site = await hostFolder(join(folder, "site"));
  onEnd(() => site.close());
  return site;
}

/** The test fails if the page logs an error, throws, or asks for anything outside the site. */
export async function openPage(context, url, options = {}) {
  needsBrowser(context);
  launched ??= chromium.launch({ executablePath: CHROMIUM });
  const page = await (await launched).newPage(options);
  const root = new URL(".", url).href;
  const [troubles, requested] = [[], []];
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("request", (request) => (request.url().startsWith(root) ? requested : troubles).push(request.url()));
  context.onTestFinished(async () => {
    await page.close();
    expect(troubles).toEqual([]);
  });
  await page.goto(url);
  await page.locator("h1").waitFor();
  return { page, requested };
}

/** For `expect`: retries until the texts match, as the page draws after a click. */
export const textsOf = (locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim()), {
    timeout: 20_000,
  });

export async function seriousFindings(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"], preload: false }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}: ${nodes[0].failureSummary}`);
}
