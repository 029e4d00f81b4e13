import { dirname } from "node:path";
import { stringify } from "smol-toml";
import type { SinkKind } from "../../../containers/protocols/registry.ts";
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
} from "../config.ts";
import { atAws, atBroker, atServer, type Labelled, servedAt } from "../endpoints.ts";
import { beginsWith, tablesOf, tomlData } from "../toml.ts";
import { isOn, listenerOf, pathOf, patternsOf, type Table, tableOf, textAt, textsAt, valueAt } from "../values.ts";

const VARIABLE = /\$\$|\$\{(?<name>\w+)(?::?-(?<fallback>[^}]*)|:?\?[^}]*)?\}/g;
/** Any other input gathers metrics. */
const LOG_INPUTS =
  /^(tail|syslog|socket_listener|http_listener_v2|docker_log|logparser|directory_monitor|win_eventlog|\w+_consumer)$/;
const METRIC_OUTPUTS = /^(prometheus|influxdb|graphite|cloudwatch$|health|opentsdb|timestream|wavefront)/;
const SELECTORS = ["namepass", "namedrop", "tagpass", "tagdrop", "metricpass"];
const STATE_SETTING = /^\s*(statefile|buffer_directory)\s*=\s*["']([^"'$]+)["']/gm;
const METADATA_PROCESSOR = "aws_ec2";

/** One `[[role.kind]]` of a file: the `index`th of that kind there. */
interface Plugin {
  file: string;
  role: string;
  kind: string;
  index: number;
  name: string;
  settings: Table;
}

function feedsOf({ kind, settings }: Plugin): Feed[] | string {
  const get = (key: string) => textAt(settings, key);
  const lineForm = /json/.test(get("data_format") ?? "") ? "json" : "text";
  const address = get("service_address") ?? get("server") ?? "";
  if (get("tls_cert")) return NO_TLS_INPUT;
  if (kind === "tail")
    return textsAt(settings, "files").map((glob) => ({ source: "file", variant: glob, glob, lineForm }));
  if (kind === "http_listener_v2")
    return [{ source: "http", ...listenerOf(address), path: textsAt(settings, "paths")[0] ?? "/telegraf" }];
  if (kind === "kafka_consumer") return NO_BROKER;
  if (kind !== "socket_listener" && kind !== "syslog") return [];
  if (!address.startsWith("tcp") || (kind === "syslog" && get("framing") !== "non-transparent"))
    return "Weir sends only lines over TCP";
  const syslog = get("syslog_standard") === "RFC3164" ? "syslog-3164" : "syslog-5424";
  return [{ source: "tcp", ...listenerOf(address), lineForm: kind === "syslog" ? syslog : lineForm }];
}

function endpointOf({ kind, settings }: Plugin): Labelled | string | undefined {
  const get = (key: string) => textAt(settings, key);
  const aws = (sink: SinkKind, ...names: string[][]) => ({
    ...atAws(sink, textAt(settings, "endpoint_url"), ...names),
    resources: names[0],
  });
  const urls = ["urls", "url", "domain", "address"].flatMap((key) => textsAt(settings, key));
  const path = pathOf(urls[0] ?? "");
  if (kind === "cloudwatch_logs") return aws("cloudwatch-put", patternsOf(get("log_group")));
  if (kind === "kinesis") return aws("kinesis", patternsOf(get("streamname")));
  if (kind === "kafka") {
    const isSecured = isOn(get("enable_tls")) || Boolean(get("tls_ca") ?? get("sasl_username"));
    return atBroker(textsAt(settings, "brokers"), get("topic_tag") ? undefined : get("topic"), isSecured);
  }
  if (kind === "loki") return atServer("loki", urls);
  if (kind === "elasticsearch" || kind === "opensearch")
    return { ...atServer("opensearch", urls, patternsOf(get("index_name"))), basePath: path };
  if (kind === "http")
    return atServer(
      get("data_format") === "splunkmetric" ? "splunk-hec" : "http",
      urls,
      get("data_format") === "splunkmetric" ? [] : [path || "/"],
    );
  return kind === "socket_writer" && urls[0]?.startsWith("tcp")
    ? atServer("tcp", [urls[0].replace(/^\w+/, "http")])
    : undefined;
}

/** The text without these plugins' tables. */
function without(text: string, plugins: Plugin[]): string {
  const lines = text.split("\n");
  const counts = new Map<string, number>();
  let gone: string[] | undefined;
  for (const { path, start, end } of tablesOf(lines)) {
    if (!gone || path.length <= 2 || !beginsWith(path, gone)) {
      const index = counts.get(path.join()) ?? 0;
      counts.set(path.join(), index + 1);
      gone = plugins.some(({ role, kind, index: its }) => `${role},${kind}` === path.join() && its === index)
        ? path
        : undefined;
    }
    if (gone) lines.fill("", start, end);
  }
  return lines.join("\n");
}

function read({ mains, files, variables }: Reading): Config {
  const counts = new Map<string, number>();
  const plugins = mains.flatMap((file) => {
    const data = tomlData(files.describe(file), variables.fillLines(files.read(file, "the command"), VARIABLE));
    return ["inputs", "outputs", "processors", "aggregators"].flatMap((role) =>
      Object.entries(tableOf(data[role])).flatMap(([kind, list]) =>
        [list].flat().map((settings, index): Plugin => {
          const count = counts.get(`${role}.${kind}`) ?? 0;
          counts.set(`${role}.${kind}`, count + 1);
          return {
            file,
            role,
            kind,
            index,
            settings: tableOf(settings),
            name: textAt(settings, "alias") ?? `${role}.${kind}${count > 0 ? `.${count}` : ""}`,
          };
        }),
      ),
    );
  });
  const ofRole = (role: string) => plugins.filter((plugin) => plugin.role === role && plugin.kind !== "discard");
  const inputs = ofRole("inputs").map((plugin): ConfigInput => {
    const { name, kind, settings } = plugin;
    const hasNoLogs =
      !LOG_INPUTS.test(kind) ||
      (/^(tail|socket_|http_)/.test(kind) &&
        /^(influx|graphite|prometheus)/.test(textAt(settings, "data_format") ?? "influx"));
    const found = hasNoLogs ? [] : feedsOf(plugin);
    const hasDiskBuffer = mains.some((file) => /^\s*buffer_strategy\s*=\s*"disk/m.test(files.texts[file] as string));
    return {
      name,
      kind,
      hasNoLogs,
      ...(typeof found === "string" ? { feeds: [], whyUnchecked: found } : { feeds: found }),
      isRouted: ofRole("outputs").length > 0,
      hasDiskBuffer,
    };
  });
  const outputs = ofRole("outputs").map((plugin): ConfigOutput => {
    const [{ name, kind }, endpoint] = [plugin, endpointOf(plugin)];
    return {
      name,
      kind,
      hasNoLogs: METRIC_OUTPUTS.test(kind),
      ...servedAt(endpoint),
    };
  });
  const isUnused = ({ name, kind }: Plugin) =>
    kind === METADATA_PROCESSOR ||
    inputs.some((input) => input.name === name && input.feeds.length === 0) ||
    outputs.some((output) => output.name === name && output.hasNoLogs);
  const isServed = (plugin: Plugin) => !isUnused(plugin) && (plugin.role !== "outputs" || endpointOf(plugin));
  const formats = (role: string, kind: string) =>
    ofRole(role)
      .filter(isServed)
      .flatMap(({ settings }) => textsAt(settings, "data_format").map((name) => `${kind}.${name}`));

  return {
    inputs,
    outputs,
    notes: plugins.some(({ kind }) => kind === METADATA_PROCESSOR)
      ? [leftOutNote(`the processor ${METADATA_PROCESSOR}`, "metadata")]
      : [],
    reloads: true,
    stateFolders: mains.flatMap((file) =>
      Array.from((files.texts[file] as string).matchAll(STATE_SETTING), ([, key, path = ""]) =>
        key === "statefile" ? dirname(path) : path,
      ),
    ),
    plugins: [
      ...plugins.filter(isServed).map(({ role, kind }) => `${role}.${kind}`),
      ...formats("inputs", "parsers"),
      ...formats("processors", "parsers"),
      ...formats("outputs", "serializers"),
    ],
    copy(standIns) {
      const gone = plugins.filter((plugin) => isUnused(plugin) || standIns.has(plugin.name));
      const texts = mains.map((file) =>
        without(
          files.texts[file] as string,
          gone.filter((plugin) => plugin.file === file),
        ),
      );
      const http = ofRole("outputs")
        .filter(({ name }) => standIns.has(name))
        .map(({ name, settings }) => ({
          url: standIns.get(name),
          data_format: "json",
          ...Object.fromEntries(SELECTORS.flatMap((key) => (valueAt(settings, key) ? [[key, settings[key]]] : []))),
        }));
      return {
        main: mains[0],
        texts: { [mains[0]]: [...texts, http.length > 0 ? stringify({ outputs: { http } }) : ""].join("\n") },
      };
    },
  };
}

export const format: Format = {
  read,
  mainNames: /\.(conf|toml)$/,
  usualFolder: "/etc/telegraf",
  mergesFiles: true,
  images: /telegraf/,
  missingPlugin: /undefined but requested \w+: (\w+)/,
  standInSink: "http",
};
