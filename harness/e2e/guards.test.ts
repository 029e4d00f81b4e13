import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { CASE, SUBJECT } from "../catalog/testing/files.ts";
import { HARDWARE, madeUpRow } from "../results/testing/rows.ts";
import { runCli } from "./cli.ts";

const resultsWith = (head, hardware = {}) => {
  const row = madeUpRow({ subject: "reference", case: "mine", params: { parallel: 1, serviceTimeMs: 50 }, ...head });
  return JSON.stringify({
    formatVersion: 1,
    hardware: { ...HARDWARE, ...hardware },
    subject: row.subject,
    results: [row],
  });
};
const UP = "../../../out";

const files = {
  "cases/mine.yaml": `${CASE}  codec: none\n`,
  "climber.yaml": CASE.replace("mine", UP),
  "climber/subject.yaml": SUBJECT.replace("my-shipper", UP),
  "reader/subject.yaml": SUBJECT,
  "reader/config.json.liquid": "{% include '../secret' %}",
  secret: "private text",
  "tuned.liquid": "{}",
  "a/b/names/box/ship.json": resultsWith({ subject: UP, case: UP, variant: UP }, { id: UP }),
  "paths.json": resultsWith({ subject: "./reader" }),
  "words.json": resultsWith({ params: { parallel: 1, serviceTimeMs: 50, codec: 'x" --flag' } }),
  "cut.json": resultsWith({}).slice(0, 99),
};

async function harness(context, line, env = {}) {
  const result = await runCli(context, line, { files, env, emptyCache: true });
  const said = result.stdout + result.stderr;
  expect(said).not.toMatch(/^\s+at |bug in Weir|private text/m);
  const entries = readdirSync(result.folder, { recursive: true }).filter((name) => name !== "tmp");
  const made = entries.filter((name) => !Object.keys(files).some((file) => `${file}/`.startsWith(`${name}/`)));
  return { ...result, said, made };
}

const RUN = "run --runtime process --case";

test.concurrent.for([
  [`${RUN} mine --hardware ${UP}`, 2, /--hardware: .* is not a name/],
  [`${RUN} mine --config tuned.liquid --variant ${UP}`, 2, /--variant: .* is not a name/],
  [`${RUN} climber.yaml`, 2, /climber.yaml:1:1: name: .* is not a name/],
  [`${RUN} mine --subject climber`, 2, /subject.yaml:1:1: name: .* is not a name/],
  [`${RUN} mine --subject reader`, 2, /outside the template's folder/],
  [`${RUN} mine --set codec=a";b`, 2, /not a plain word/],
  [`${RUN} mine --subject-version 1;x`, 2, /not a plain word/],
  [`${RUN} mine --results secret`, 2, /secret is not a folder/],
  ["validate climber.yaml climber reader", 1, /not a name.*not a name.*outside the template's folder/s],
  ["validate a/b/names cut.json", 1, /belong in .*not valid JSON/s],
  ["reproduce a/b/names/box/ship.json", 2, /is not in the catalog/],
  ["reproduce paths.json", 2, /"\.\/reader" is not in the catalog/],
  ["reproduce words.json", 2, /not a plain word/],
  ["reproduce cut.json", 2, /cut.json: it is not valid JSON/],
  ["compare a/b/names a/b/names", 3, /\.\.\/out/],
  ["compare cut.json", 2, /cut.json: it is not valid JSON/],
  ["site --out secret", 2, /secret is not a folder/],
])("%s writes nothing, and gives no stack trace", async ([line, status, message], context) => {
  const result = await harness(context, line);
  expect(result.said).toMatch(message);
  expect(result).toMatchObject({ status, made: [] });
});

test.concurrent("the site names no file after a row", async (context) => {
  const { status, said, made } = await harness(context, "site --results a/b/names --out a/b/site");
  expect(said).toContain("1 row");
  expect(status).toBe(0);
  expect(made.filter((name) => !name.startsWith("a/b/site") || name.includes("out"))).toEqual([]);
});

test.concurrent("a temporary folder that is missing is named, and is no bug", async (context) => {
  const { status, said } = await harness(context, `${RUN} mine`, { TMPDIR: "/absent/tmp" });
  expect(said).toContain("/absent/tmp");
  expect(status).toBe(3);
});
