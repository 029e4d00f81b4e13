import { dirname } from "node:path";
import {
  type Config,
  type ConfigInput,
  type ConfigOutput,
  type Feed,
  type Format,
  leftOutNote,
  NO_BROKER,
  NO_TLS_INPUT,
  type Reading,
  SHORT_TIMER_SECONDS,
} from "../config.ts";
import { atAws, atServer, type Labelled } from "../endpoints.ts";
import { isOn, mayOverlap, pathOf, patternsOf, withScheme } from "../values.ts";
import { type Directive, directivesOf, flattened } from "./directives.ts";

const METRICS = /^prometheus|^(monitor|debug)_agent$/;
/** These pass events on inside Fluentd, or drop them. */
const INNER =
  /^(null|copy|relabel|route|rewrite_tag_filter|detect_exceptions|record_reformer|record_modifier|label_router|roundrobin)$/;
const LEFT_OUT: Record<string, "metadata" | "sampling"> = {
  ec2_metadata: "metadata",
  ecs_metadata: "metadata",
  throttle: "sampling",
  sampling: "sampling",
};

const typeOf = ({ values }: Directive) => values.get("@type") ?? values.get("type") ?? "";
const innerOf = ({ inner }: Directive, name: string) => inner.find((each) => each.name === name);
/** Of `a, b` or `["a", "b"]`. */
const listOf = (text = "") =>
  text
    .split(",")
    .map((each) => each.replace(/^[\s["']+|[\s\]"']+$/g, ""))
    .filter(Boolean);
const patternsIn = ({ argument }: Directive) =>
  (argument || "**").split(/\s+/).map((pattern) => pattern.replace(/\.\*\*$|\{.*|^\/.*/, "*"));

function feedsOf(source: Directive, tag: string): Feed[] | string {
  const get = (key: string) => source.values.get(key);
  const at = (usual: number) => ({ host: get("bind"), port: Number(get("port") ?? usual) });
  const parse = innerOf(source, "parse");
  const parser = (parse && typeOf(parse)) ?? get("format") ?? "";
  const transport = innerOf(source, "transport")?.argument ?? get("protocol_type");
  if (transport === "tls" || innerOf(source, "security")) return `${NO_TLS_INPUT}, and does not log in`;
  const lineForm = parser === "json" ? "json" : /syslog/.test(parser) ? "syslog-3164" : "text";
  switch (typeOf(source)) {
    case "tail":
      return listOf(get("path")).map((glob) => {
        const isDocker = parser === "json" && /\/(containers|pods)\//.test(glob);
        return {
          source: "file",
          variant: glob,
          glob,
          excludes: listOf(get("exclude_path")),
          ...(isDocker ? { logFormat: "docker" } : { lineForm }),
        };
      });
    case "tcp":
      return [{ source: "tcp", ...at(5170), lineForm }];
    case "syslog":
      return transport === "tcp"
        ? [{ source: "tcp", ...at(5140), lineForm: "syslog-3164" }]
        : "Weir sends syslog only as lines over TCP";
    case "forward":
      return [{ source: "forward", ...at(24_224), tag }];
    case "http":
      return [{ source: "http", ...at(9880), path: `/${tag}` }];
    default:
      return typeOf(source).startsWith("kafka") ? NO_BROKER : [];
  }
}

function endpointOf(match: Directive): Labelled | undefined {
  const get = (key: string) => match.values.get(key);
  switch (typeOf(match)) {
    case "cloudwatch_logs":
      return {
        ...atAws(
          "cloudwatch-put",
          get("endpoint"),
          patternsOf(get("log_group_name")),
          patternsOf(get("log_stream_name")),
        ),
        resources: listOf(get("log_group_name")),
      };
    case "s3":
      return atAws(
        "s3",
        get("s3_endpoint"),
        patternsOf(get("s3_bucket")),
        patternsOf(get("path")).map((path) => `*${path}*`),
      );
    case "kinesis_firehose":
      return atAws("firehose", get("endpoint"), patternsOf(get("delivery_stream_name")));
    case "kinesis_streams":
      return atAws("kinesis", get("endpoint"), patternsOf(get("stream_name")));
    case "elasticsearch":
    case "opensearch": {
      const hosts = get("hosts")
        ? listOf(get("hosts"))
        : [innerOf(match, "endpoint")?.values.get("url") ?? `${get("host") ?? "localhost"}:${get("port") ?? 9200}`];
      const index = isOn(get("logstash_format"))
        ? `${get("logstash_prefix") ?? "logstash"}*`
        : (get("index_name") ?? "fluentd");
      return {
        ...atServer(
          "opensearch",
          hosts.map((host) => withScheme(host, get("scheme") ?? "http")),
          patternsOf(index),
        ),
        basePath: get("path")?.replace(/\/$/, ""),
      };
    }
    case "loki":
      return atServer("loki", [get("url") ?? ""], patternsOf(get("tenant")));
    case "splunk_hec":
      return atServer(
        "splunk-hec",
        [`${get("protocol") ?? "https"}://${get("hec_host")}:${get("hec_port") ?? 8088}`],
        patternsOf(get("hec_token")),
      );
    case "http":
      return atServer("http", [get("endpoint") ?? ""], patternsOf(pathOf(get("endpoint") ?? "") || "/"));
    default:
      return undefined;
  }
}

const named = (directives: Directive[]) =>
  new Map(directives.map((each, index) => [each.values.get("@id") ?? `${typeOf(each)}.${index}`, each]));

function read(reading: Reading): Config {
  const { mains, files } = reading;
  const all = flattened(directivesOf(reading));
  const ofName = (...names: string[]) => all.filter(({ name }) => names.includes(name));
  const sources = named(ofName("source"));
  const matches = named(ofName("match", "store").filter((each) => !INNER.test(typeOf(each))));
  const patterns = ofName("match")
    .filter((each) => typeOf(each) !== "null")
    .flatMap(patternsIn);
  const tag = patterns.find((pattern) => !pattern.startsWith("fluent"))?.replace(/\*+/g, "app") ?? "app";
  const buffers = [...matches.values()].map((match) => innerOf(match, "buffer"));
  const hasDiskBuffer = buffers.every((buffer) => buffer && typeOf(buffer).startsWith("file"));

  const inputs = [...sources].map(([name, source]): ConfigInput => {
    const [found, own] = [feedsOf(source, tag), source.values.get("tag")];
    return {
      name,
      kind: typeOf(source),
      label: own && `tag ${own}`,
      hasNoLogs: METRICS.test(typeOf(source)),
      ...(typeof found === "string" ? { feeds: [], whyUnchecked: found } : { feeds: found }),
      isRouted: patterns.some((pattern) => mayOverlap(pattern, own && typeOf(source) !== "syslog" ? own : "*")),
      hasDiskBuffer,
    };
  });
  const outputs = [...matches].map(([name, match]): ConfigOutput => {
    const [kind, endpoint, buffer] = [typeOf(match), endpointOf(match), innerOf(match, "buffer")];
    const waitsForItsHour =
      buffer &&
      (kind === "s3" || /\btime\b/.test(buffer.argument)) &&
      !/interval|immediate/.test(buffer.values.get("flush_mode") ?? "");
    const slowTimer = waitsForItsHour ? `timekey ${buffer.values.get("timekey") ?? "1d"}` : undefined;
    return {
      name,
      kind,
      hasNoLogs: METRICS.test(kind),
      endpoint,
      label: endpoint?.label,
      slowTimer,
      whyUnchecked: /kafka/.test(kind) ? "Weir does not read the settings of Fluentd's Kafka outputs" : undefined,
    };
  });
  const leftOut = ofName("filter").filter((each) => Object.hasOwn(LEFT_OUT, typeOf(each)));

  return {
    inputs,
    outputs,
    notes: leftOut.map((each) => leftOutNote(`the filter ${typeOf(each)}`, LEFT_OUT[typeOf(each)] ?? "sampling")),
    reloads: true,
    stateFolders: all.flatMap(({ name, values }) => {
      const path = values.get(name === "buffer" ? "path" : "pos_file");
      return path ? dirname(path) : [];
    }),
    copy(standIns) {
      const lines = Object.fromEntries(Object.entries(files.texts).map(([path, text]) => [path, text.split("\n")]));
      const replace = ({ file, start, end }: Directive, inside?: string) => {
        const own = lines[file] as string[];
        own.fill("", inside ? start + 1 : start, inside ? end : end + 1);
        if (inside) own[start] += `\n${inside}`;
      };
      for (const { name, feeds } of inputs) if (feeds.length === 0) replace(sources.get(name) as Directive);
      for (const filter of leftOut) replace(filter);
      for (const { name, hasNoLogs, slowTimer } of outputs) {
        const match = matches.get(name) as Directive;
        const buffer = innerOf(match, "buffer");
        if (standIns.has(name))
          replace(match, `@type http\nendpoint ${standIns.get(name)}\n<buffer>\nflush_interval 1s\n</buffer>`);
        else if (hasNoLogs) replace(match, "@type null");
        else if (slowTimer && buffer)
          (lines[buffer.file] as string[])[buffer.end] =
            `flush_mode interval\nflush_interval ${SHORT_TIMER_SECONDS}s\n</buffer>`;
      }
      return {
        main: mains[0],
        texts: Object.fromEntries(Object.entries(lines).map(([path, own]) => [path, own.join("\n")])),
      };
    },
  };
}

export const format: Format = {
  read,
  mainNames: /^(fluentd?|td-agent)\.conf$/,
  usualFolder: "/fluentd/etc",
  images: /fluentd/,
  missingPlugin: /Unknown \w+ plugin '(\w+)'/,
  standInSink: "http",
};
