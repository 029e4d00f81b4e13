import { distance } from "fastest-levenshtein";
import {
  type Parser,
  parseCount,
  parseMilliseconds,
  parseRate,
  parseSize,
  within,
} from "../../containers/common/units.ts";
import { MAX_EVENT_BYTES, MAX_LANES, MIN_EVENT_BYTES } from "../../containers/events/sizes.ts";
import { ENDPOINTS } from "../../containers/protocols/registry.ts";
import { UsageError } from "../errors.ts";
import { suggest } from "./suggest.ts";

export type Value = string | number | boolean;

const MAX_VALUES = 1000;

function parseEndpoint(text: string): string {
  if (ENDPOINTS.some((endpoint) => endpoint === text)) return text;
  throw new UsageError(`unknown endpoint "${text}". ${suggest(text, [...ENDPOINTS])}`);
}

function parseSwitch(text: string): boolean {
  if (text === "true" || text === "false") return text === "true";
  throw new UsageError(`"${text}" is neither true nor false.`);
}

/** How a runtime writes a container's lines. The first is the default. */
export const LOG_FORMATS = ["cri", "docker"] as const;

function parseLogFormat(text: string): string {
  if (LOG_FORMATS.some((format) => format === text)) return text;
  throw new UsageError(`unknown format "${text}". Give cri, or docker for Docker's json-file format.`);
}

export function orWord<Word extends string>(word: Word, parse: Parser<number>): Parser<number | Word> {
  return (text) => {
    if (text.toLowerCase() === word) return word;
    if (/^[a-z]+$/i.test(text)) throw new UsageError(`"${text}" is neither a number nor "${word}".`);
    return parse(text);
  };
}

/** The parameters that the harness knows. Any case takes those that have a default. */
const KNOWN: Record<string, { parse: Parser<Value>; default?: Value }> = {
  eventBytes: { parse: within(parseSize, MIN_EVENT_BYTES, MAX_EVENT_BYTES), default: 256 },
  lanes: { parse: within(parseCount, 1, MAX_LANES), default: 4 },
  rate: { parse: orWord("max", within(parseRate, 1, "100M")), default: "max" },
  backlog: { parse: orWord("off", within(parseCount, 1, "1000M")), default: 50_000 },
  serviceTimeMs: { parse: within(parseMilliseconds, 0, "60s"), default: 0 },
  guards: { parse: parseSwitch, default: true },
  maxFileBytes: { parse: within(parseSize, "1KiB", "1TiB") },
  maxFiles: { parse: within(parseCount, 2, 1000) },
  rotateCheckMs: { parse: within(parseMilliseconds, 10, "1h") },
  backslashName: { parse: parseSwitch },
  logFormat: { parse: parseLogFormat },
  endpoint: { parse: parseEndpoint },
  parallel: { parse: within(parseCount, 1, 1024) },
  batchSize: { parse: within(parseCount, 1, "1M") },
};

export const LOAD_DEFAULTS: Readonly<Record<string, Value>> = Object.fromEntries(
  Object.entries(KNOWN).flatMap(([name, known]) => (known.default === undefined ? [] : [[name, known.default]])),
);

/** Rows record these among their parameters, but only their flags set them. */
const LIMIT_FLAGS = new Map([
  ["cpuLimit", "--cpu-limit"],
  ["memoryLimitBytes", "--mem-limit"],
  ["sample", "--sample"],
  ["findRate", "--find-rate"],
  ["maxP99Ms", "--max-p99"],
]);

/** Any case whose source writes files takes these. Their defaults are the source's. */
export const FILE_PARAMETERS = ["maxFileBytes", "maxFiles", "rotateCheckMs", "backslashName", "logFormat"];

/** Any case takes these too. Where one is not given, the template chooses. */
export const TUNING_PARAMETERS = ["parallel", "batchSize"];

/** The known parameter of which this unknown name is likely a misspelling. */
export function nearestParameter(name: string): string | undefined {
  if (Object.hasOwn(KNOWN, name)) return undefined;
  const plain = (text: string) => text.toLowerCase().replaceAll("_", "");
  return Object.keys(KNOWN).find((known) => distance(plain(known), plain(name)) <= (known.length > 5 ? 1 : 0));
}

export function commaWarning(text: string): string | undefined {
  const [, thousands, rest] = /^\s*(\d{1,2}),(\d{3})\s*$/.exec(text) ?? [];
  return (
    thousands &&
    `the comma in "${text}" separates two values, ${thousands} and ${rest}. For one, write ${thousands}_${rest}.`
  );
}

export function isLoadParameter(name: string): boolean {
  return Object.hasOwn(LOAD_DEFAULTS, name);
}

/** No space, quote, separator or leading dash, so that it stays one value in any command and any config format. */
export function parseWord(text: string): string {
  if (/^\w[\w.+-]{0,127}$/.test(text)) return text;
  throw new UsageError(
    `${JSON.stringify(text)} is not a plain word: use up to 128 letters, digits and _ . + -, starting with a letter or digit.`,
  );
}

function parseOwn(text: string): Value {
  if (text === "true" || text === "false") return text === "true";
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : parseWord(text);
}

function expand(item: string, parse: Parser<Value>): Value[] {
  if (item === "") throw new UsageError("a value is missing.");
  const ends = item.split("..");
  if (ends.length === 1) return [parse(item)];
  const [first, last] = ends.map((end) => parse(end.trim()));
  if (ends.length > 2 || !Number.isInteger(first) || !Number.isInteger(last) || Number(first) > Number(last)) {
    throw new UsageError(`"${item}" is not a range: write two whole numbers, the lower first, such as 1..8.`);
  }
  const length = Number(last) - Number(first) + 1;
  if (length > MAX_VALUES) throw new UsageError(`"${item}" has ${length} values; the limit is ${MAX_VALUES}.`);
  return Array.from({ length }, (_, index) => Number(first) + index);
}

/** Reads one value, a list such as `1,4` or a range such as `1..8`, for a case file and for `--set` alike. */
export function parseValues(name: string, text: string): Value[] {
  if (LIMIT_FLAGS.has(name)) throw new UsageError(`this is set with ${LIMIT_FLAGS.get(name)}.`);
  if (!/^[A-Za-z]\w*$/.test(name)) throw new UsageError("a parameter's name is letters, digits and _.");
  if (/\d,0\d\d\b/.test(text)) {
    throw new UsageError(`"${text}" is ambiguous: a comma separates values. Write thousands as 50_000 or 50k.`);
  }
  const parse = KNOWN[name]?.parse ?? parseOwn;
  const values = new Set<Value>();
  for (const item of text.split(",")) {
    for (const value of expand(item.trim(), parse)) values.add(value);
    if (values.size > MAX_VALUES) throw new UsageError(`there are more values than the limit of ${MAX_VALUES}.`);
  }
  return [...values];
}

/** The values that each parameter takes. */
export type Axes = Record<string, Value[]>;
