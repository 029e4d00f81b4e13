import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ANY_ENDPOINT, SINKS, SOURCES, sinkTraits, sourceTraits } from "./registry.ts";

const ROOT = join(import.meta.dirname, "../..");
const NAME = [...SOURCES, ...SINKS, ANY_ENDPOINT].join("|");
/** Words such as "file" and "http" have other meanings, so those are sought only beside a source or a sink. */
const OWN_NAME = NAME.replace(/\b(?<!-)(tcp|http|file)\|/g, "");
const OFFENCES = [
  new RegExp(`(source|sink|kind)\\w* [!=]==? "(${NAME})"`, "i"),
  new RegExp(`case "(${NAME})":`),
  /(source|sink)\w*\.(startsWith|endsWith|replace|match)\(/i,
  new RegExp(`["'\`](${OWN_NAME})-?["'\`](?! (leaves|and the))`),
  /from "[./]*(containers\/)?protocols\/(?!aws\/)\w+\/(?!standalone\/)/,
];
const offends = (line) => !/^\s*(\/\/|\/?\*)/.test(line) && OFFENCES.some((offence) => offence.test(line));

test.each([
  'if (job.source === "file") return;',
  'case "http":',
  'sink.startsWith("otlp")',
  '["netflow"].includes(name)',
  'import { LIMITS } from "../../containers/protocols/cloudwatch/limits.ts";',
])("the check below finds %s", (line) => expect(offends(line)).toBe(true));

test("outside protocols/, no code names a source or a sink, or imports from a protocol's folder", () => {
  const exempt = /^containers\/(protocols|subjects)\/|\.test\.ts$|\/(testing|e2e)\//;
  const files = ["containers", "harness", "web/src"]
    .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((path) => `${top}/${path}`))
    .filter((path) => /\.tsx?$/.test(path) && !exempt.test(path));
  expect(files.length).toBeGreaterThan(100);
  const linesOf = (path) => readFileSync(join(ROOT, path), "utf8").split("\n");
  expect(
    files.flatMap((path) =>
      linesOf(path)
        .filter(offends)
        .map((line) => `${path}: ${line.trim()}`),
    ),
  ).toEqual([]);
});

test("a name from a later release has no traits", () => {
  expect([sourceTraits("kafka"), sinkTraits("constructor")]).toEqual([undefined, undefined]);
});
