import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TRANSFORMS } from "../transforms/registry.ts";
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
  /from "[./]*(containers\/)?protocols\/(?!aws\/|kubernetes\/)\w+\/(?!standalone\/)/,
];
const offends = (line) => !/^\s*(\/\/|\/?\*)/.test(line) && OFFENCES.some((offence) => offence.test(line));

test.each([
  'if (job.source === "file") return;',
  'case "http":',
  'sink.startsWith("otlp")',
  '["netflow"].includes(name)',
  'import { LIMITS } from "../../containers/protocols/cloudwatch/limits.ts";',
])("the check below finds %s", (line) => expect(offends(line)).toBe(true));

/** The lines for which `offends`, of all source files but tests and those that are `exempt`. */
function offencesOutside(exempt, offends) {
  const files = ["containers", "harness", "web/src"]
    .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((path) => `${top}/${path}`))
    .filter((path) => /\.tsx?$/.test(path) && !exempt.test(path) && !/\.test\.ts$|\/(testing|e2e)\//.test(path));
  expect(files.length).toBeGreaterThan(100);
  const linesOf = (path) => readFileSync(join(ROOT, path), "utf8").split("\n");
  return files.flatMap((path) =>
    linesOf(path)
      .filter(offends)
      .map((line) => `${path}: ${line.trim()}`),
  );
}

test("only the protocols, the shippers and the readers of their configs name a source or a sink, or import from a protocol's folder", () => {
  expect(offencesOutside(/^(containers\/(protocols|subjects)|harness\/formats)\//, offends)).toEqual([]);
});

const CLOUDWATCH_WORDS =
  /log[ _-]?(group|stream)|delete-stream|\b(Throttling|ExpiredToken|Resource\w+|InvalidParameter|Serialization|ServiceUnavailable|AccessDenied|RequestTimeout)Exception|InternalFailure|x-amz/i;

test.each(["logGroupName", "// a log stream", '"ThrottlingException"', "x-amzn-RequestId"])(
  "%s is one of CloudWatch's words",
  (line) => expect(line).toMatch(CLOUDWATCH_WORDS),
);

test("outside CloudWatch's folder, only AWS's other services, the shippers and the readers of their configs know of its groups, streams and errors", () => {
  const exempt = /^(containers\/(protocols\/(cloudwatch|aws|s3|firehose)|subjects)|harness\/formats)\//;
  expect(offencesOutside(exempt, (line) => CLOUDWATCH_WORDS.test(line))).toEqual([]);
});

test("outside transforms/, only the calibration's shapes and the shippers name a transform", () => {
  const name = new RegExp(`"(${TRANSFORMS.join("|")})"`);
  const exempt = /^containers\/(transforms|subjects)\/|^containers\/protocols\/(shapes|\w+\/traits)\.ts/;
  expect(offencesOutside(exempt, (line) => name.test(line))).toEqual([]);
});

test("a name from a later release has no traits", () => {
  expect([sourceTraits("pigeon"), sinkTraits("constructor")]).toEqual([undefined, undefined]);
});
