import type { SinkKind } from "../../../containers/protocols/registry.ts";
import {
  type Config,
  type ConfigInput,
  type ConfigOutput,
  type Feed,
  type Format,
  NO_BROKER,
  type Reading,
} from "../config.ts";
import { atAws, atBroker, atServer, type Labelled, servedAt } from "../endpoints.ts";
import { hostOf, listenerOf, pathOf, patternsOf, withScheme } from "../values.ts";

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const COMMENT = new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, "g");
const OPERATOR = /(?<=(?:^|[|{])[ \t]*)(?:accept|from|load|to|save)_\w+\b(?![ \t]*[=:(])/gm;
const TOKEN = new RegExp(`${STRING}|[^]`, "g");
const VARIABLE = /\benv\("(?<name>\w+)"\)/g;

/** An operator that reads or writes, with its arguments and its inner pipeline. */
interface Operator {
  kind: string;
  name: string;
  start: number;
  end: number;
  text: string;
}

/** An operator ends at the first line end that follows no comma and is inside no bracket. */
function endOf(text: string, start: number): number {
  let [depth, last] = [0, ""];
  for (const { 0: token, index } of text.slice(start).matchAll(TOKEN)) {
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth--;
    if (depth < 0 || (depth === 0 && (token === "|" || (token === "\n" && last !== ",")))) return start + index;
    if (token.trim() !== "") last = token;
  }
  return text.length;
}

const firstOf = ({ text }: Operator) => /^\w+\s+"([^"]*)"/.exec(text)?.[1] ?? "";
const optionOf = ({ text }: Operator, key: string) => new RegExp(String.raw`\b${key}\s*=\s*"([^"]*)"`).exec(text)?.[1];

function feedsOf(operator: Operator): Feed[] {
  const { kind, text } = operator;
  const lineForm = /read_(nd)?json/.test(text) ? "json" : /read_syslog/.test(text) ? "syslog-5424" : "text";
  const at = listenerOf(firstOf(operator));
  const place = at.port ? at : { likelyPorts: [] };
  if (/\btls\s*=\s*(?!false)/.test(text)) return [];
  if (kind === "accept_tcp" || kind === "load_tcp") return [{ source: "tcp", ...place, lineForm }];
  return kind === "accept_http" ? [{ source: "http", ...place }] : [];
}

function endpointOf(operator: Operator): Labelled | string | undefined {
  const first = firstOf(operator);
  const server = (sink: SinkKind, ...names: string[][]) =>
    atServer(sink, [withScheme(first, sink === "tcp" ? "http" : "https")], ...names);
  const endpoint = optionOf(operator, "endpoint");
  switch (operator.kind) {
    case "to_amazon_cloudwatch":
      return {
        ...atAws("cloudwatch-put", endpoint, patternsOf(first || undefined), patternsOf(optionOf(operator, "stream"))),
        resources: first ? [first] : [],
      };
    case "to_amazon_kinesis":
      return atAws("kinesis", endpoint, patternsOf(first));
    case "to_s3": {
      const query = new URLSearchParams(first.split("?")[1]);
      const override = query.get("endpoint_override");
      return atAws("s3", override ? withScheme(override, query.get("scheme") ?? "https") : undefined, [hostOf(first)]);
    }
    case "to_opensearch":
    case "to_elasticsearch":
      return server("opensearch", patternsOf(optionOf(operator, "index")));
    case "to_splunk":
      return server("splunk-hec", patternsOf(optionOf(operator, "hec_token")));
    case "to_http":
      return server("http", [pathOf(first) || "/"]);
    case "to_kafka": {
      const brokers = /"bootstrap\.servers"\s*:\s*"([^"]*)"/.exec(operator.text)?.slice(1) ?? [];
      return atBroker(brokers, first, /"(sasl_)?ssl"|sasl\.|aws_iam/i.test(operator.text));
    }
    case "to_tcp":
      return server("tcp");
    default:
      return undefined;
  }
}

function read({ mains: [main], files, variables }: Reading): Config {
  const original = files.read(main, "the command");
  const text = original.replace(COMMENT, (comment, string) => string ?? comment.replace(/./g, " "));
  const found = [...text.replace(new RegExp(STRING, "g"), (string) => string.replace(/./g, '"')).matchAll(OPERATOR)];
  const fill = (part: string) =>
    part.replace(VARIABLE, (_, name, at) =>
      JSON.stringify(
        variables.valueOf(name, { key: /(\w+)\s*=\s*$/.exec(part.slice(0, at))?.[1] ?? "", before: "", after: "" }),
      ),
    );
  const operators = found.map(({ 0: kind, index: start }, at): Operator => {
    const count = found.slice(0, at).filter(([other]) => other === kind).length;
    const end = endOf(text, start);
    return { kind, name: count > 0 ? `${kind}.${count}` : kind, start, end, text: fill(text.slice(start, end)) };
  });
  const whyUnchecked = ({ kind }: Operator) => (kind.endsWith("_kafka") ? NO_BROKER : undefined);
  const writers = operators.filter(({ kind }) => /^(to|save)_/.test(kind));
  const outputs = writers.map(
    (operator): ConfigOutput => ({ name: operator.name, kind: operator.kind, ...servedAt(endpointOf(operator)) }),
  );
  const inputs = operators
    .filter((operator) => !writers.includes(operator))
    .map(
      (operator): ConfigInput => ({
        name: operator.name,
        kind: operator.kind,
        feeds: feedsOf(operator),
        whyUnchecked: whyUnchecked(operator),
        isRouted: writers.length > 0,
        hasDiskBuffer: false,
      }),
    );
  return {
    inputs,
    outputs,
    notes: [],
    stateFolders: [],
    reloads: false,
    copy(standIns) {
      const standIn = (url: string) => `every 1s { to_http "${url}", buffer_all=true { write_ndjson } }`;
      const replaced = writers.filter(({ name }) => standIns.has(name));
      const copy = replaced.reduceRight(
        (rest, { name, start, end }) => rest.slice(0, start) + standIn(standIns.get(name) as string) + rest.slice(end),
        original,
      );
      return { main, texts: { [main]: copy } };
    },
  };
}

export const format: Format = {
  read,
  mainNames: /\.tql$/,
  usualFolder: "/etc/tenzir",
  images: /tenzir/,
  missingPlugin: /operator `(\w+)` not found/,
  standInSink: "http",
};
