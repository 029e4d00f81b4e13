import type { SinkKind } from "../../../containers/protocols/registry.ts";
import { type ConfigOutput, SLOW_TIMER_SECONDS } from "../config.ts";
import { atBroker, type Labelled, servedAt } from "../endpoints.ts";
import { isOn, pathOf, patternsOf, secondsOf, withScheme } from "../values.ts";
import { pluginOf, type Section, settingOf } from "./sections.ts";

/** AWS's plugins in Go, which only its own image has. */
export const GO_PLUGINS = ["cloudwatch", "firehose", "kinesis"];
const NOT_JSON = "Weir reads it only as JSON or lines";

function endpointOf(output: Section): Labelled | string | undefined {
  const get = (key: string) => settingOf(output, key);
  const aws = (sink: SinkKind, ...names: string[][]) => {
    const [endpoint, port] = [get("endpoint"), get("port")];
    const urls = endpoint
      ? [withScheme(port && !/:\d+/.test(endpoint) ? `${endpoint}:${port}` : endpoint, "https")]
      : [];
    return { sink, urls, names, label: names[0]?.[0] };
  };
  const server = (sink: SinkKind, port: number, ...names: string[][]) => {
    const label = get("host") ?? "127.0.0.1";
    return { sink, urls: [`${isOn(get("tls")) ? "https" : "http"}://${label}:${get("port") ?? port}`], names, label };
  };
  const prefixed = (key: string) => get(key)?.concat("*");
  if (get("proxy")) return "it sends through a proxy";
  switch (pluginOf(output)) {
    case "cloudwatch_logs":
    case "cloudwatch": {
      const groups = patternsOf(get("log_group_name"), get("log_group_template"), get("default_log_group_name"));
      const streams = patternsOf(
        get("log_stream_name"),
        prefixed("log_stream_prefix"),
        get("log_stream_template"),
        get("default_log_stream_name"),
      );
      return { ...aws("cloudwatch-put", groups, streams), resources: groups.filter((name) => !name.includes("*")) };
    }
    case "kinesis_firehose":
    case "firehose":
      return aws("firehose", patternsOf(get("delivery_stream")));
    case "kinesis_streams":
    case "kinesis":
      return aws("kinesis", patternsOf(get("stream")));
    case "s3":
      if (/parquet|arrow|snappy/i.test(`${get("compression")} ${get("format")}`)) return NOT_JSON;
      return aws(
        "s3",
        patternsOf(get("bucket")),
        patternsOf(get("s3_key_format")).map((key) => `*${key}*`),
      );
    case "es":
    case "opensearch": {
      if (get("cloud_id")) return "Weir does not read a cloud_id";
      const daily = get("logstash_prefix_key") ? "*" : `${get("logstash_prefix") ?? "logstash"}*`;
      const indexes = patternsOf(isOn(get("logstash_format")) ? daily : (get("index") ?? "fluent-bit"));
      return {
        ...server("opensearch", 9200, indexes),
        basePath: pathOf(`host/${get("path")?.replace(/^\//, "") ?? ""}`),
      };
    }
    case "loki": {
      const [, key, value] = /([\w.]+)=([^,$\s]+)/.exec(get("labels") ?? "") ?? [];
      return server("loki", 3100, patternsOf(get("tenant_id")), key ? [`*"${key}":"${value}"*`] : []);
    }
    case "splunk":
      return server("splunk-hec", 8088, patternsOf(get("splunk_token")), patternsOf(get("event_index")));
    case "opentelemetry":
      return isOn(get("grpc")) ? server("otlp-grpc", 80) : server("otlp-http", 80, [get("logs_uri") ?? "/v1/logs"]);
    case "http":
      return /^(msgpack|gelf)/i.test(get("format") ?? "")
        ? NOT_JSON
        : server("http", 80, [get("uri")?.split("?")[0] ?? "/"]);
    case "tcp":
      return /^json_lines/i.test(get("format") ?? "") || get("raw_message_key") ? server("tcp", 5170) : NOT_JSON;
    case "kafka":
      if (!/^(json|raw)$/i.test(get("format") ?? "json")) return NOT_JSON;
      return atBroker(
        [get("brokers") ?? []].flat(),
        isOn(get("dynamic_topic")) ? undefined : (get("topics") ?? "fluent-bit"),
        /ssl|sasl/i.test(get("rdkafka.security.protocol") ?? "") || get("aws_msk_iam") !== undefined,
      );
    default:
      return undefined;
  }
}

export function outputOf(section: Section, name: string): ConfigOutput {
  const [kind, found] = [pluginOf(section), endpointOf(section)];
  const timer = settingOf(section, "upload_timeout") ?? "10m";
  return {
    name,
    kind,
    hasNoLogs: kind.startsWith("prometheus"),
    ...servedAt(found),
    slowTimer: kind === "s3" && secondsOf(timer) > SLOW_TIMER_SECONDS ? `upload_timeout ${timer}` : undefined,
  };
}
