import { LOGS_FOLDER } from "../../../containers/protocols/kubernetes/traits.ts";
import type { SinkKind } from "../../../containers/protocols/registry.ts";
import { type Feed, NO_BROKER, NO_TLS_INPUT } from "../config.ts";
import { atAws, atBroker, atServer, type Labelled } from "../endpoints.ts";
import { isOn, listenerOf, pathOf, patternsOf, textAt, textsAt, valueAt, withScheme } from "../values.ts";

const NOT_TEXT = "Weir reads it only as JSON or lines";

/** Or why Weir cannot feed it. */
export function feedsOf(source: unknown): Feed[] | string {
  const get = (...path: string[]) => textAt(source, ...path);
  const at = listenerOf(get("address") ?? "");
  if (isOn(get("tls", "enabled")) || valueAt(source, "auth")) return `${NO_TLS_INPUT}, and does not log in`;
  switch (get("type")) {
    case "file":
      return textsAt(source, "include").map((glob) => ({
        source: "file",
        variant: glob,
        glob,
        excludes: textsAt(source, "exclude"),
      }));
    case "kubernetes_logs":
      return [
        {
          source: "file",
          glob: `${LOGS_FOLDER}/pods/*/*/*.log`,
          excludes: textsAt(source, "exclude_paths_glob_patterns"),
        },
      ];
    case "socket":
    case "syslog": {
      if (get("mode") !== "tcp" || !at.port) return "Weir sends lines only over TCP";
      const codec = get("type") === "syslog" ? "syslog" : get("decoding", "codec");
      return [
        { source: "tcp", ...at, lineForm: codec === "syslog" ? "syslog-5424" : codec === "json" ? "json" : "text" },
      ];
    }
    case "http":
    case "http_server":
      return [{ source: "http", ...at, path: get("path") ?? "/" }];
    case "fluent":
      return at.port ? [{ source: "forward", ...at }] : "Weir sends Forward only over TCP";
    case "opentelemetry":
      return (["grpc", "http"] as const).map((variant) => ({
        source: `otlp-${variant}` as const,
        variant,
        ...listenerOf(get(variant, "address") ?? ""),
      }));
    case "kafka":
      return NO_BROKER;
    default:
      return [];
  }
}

/** Or why Weir cannot serve it. */
export function endpointOf(sink: unknown): Labelled | string | undefined {
  const get = (...path: string[]) => textAt(sink, ...path);
  const aws = (kind: SinkKind, ...names: string[][]) => atAws(kind, get("endpoint"), ...names);
  const server = (kind: SinkKind, urls: string[], ...names: string[][]) =>
    atServer(
      kind,
      urls.map((url) => withScheme(url, "http")),
      ...names,
    );
  const [endpoint = "", uri = ""] = [get("endpoint"), get("uri") ?? get("protocol", "uri")];
  if (/^(avro|native|protobuf|parquet|gelf)$/.test(get("encoding", "codec") ?? "") || get("batch_encoding", "codec"))
    return NOT_TEXT;
  switch (get("type")) {
    case "aws_cloudwatch_logs": {
      const groups = patternsOf(get("group_name"));
      return {
        ...aws("cloudwatch-put", groups, patternsOf(get("stream_name"))),
        resources: groups.filter((name) => !name.includes("*")),
      };
    }
    case "aws_s3":
      return get("compression") === "snappy"
        ? NOT_TEXT
        : aws(
            "s3",
            patternsOf(get("bucket")),
            patternsOf(get("key_prefix")).map((prefix) => `*${prefix}*`),
          );
    case "aws_kinesis_firehose":
      return aws("firehose", patternsOf(get("stream_name")));
    case "aws_kinesis_streams":
      return aws("kinesis", patternsOf(get("stream_name")));
    case "elasticsearch": {
      const urls = [...textsAt(sink, "endpoints"), ...textsAt(sink, "endpoint")];
      return { ...server("opensearch", urls, patternsOf(get("bulk", "index"))), basePath: pathOf(urls[0] ?? "") };
    }
    case "loki":
      return server("loki", [endpoint], patternsOf(get("tenant_id")));
    case "splunk_hec_logs":
      return {
        ...server("splunk-hec", [endpoint], patternsOf(get("default_token")), patternsOf(get("index"))),
        basePath: pathOf(endpoint),
      };
    case "http":
    case "opentelemetry":
      return server(
        get("type") === "http" && get("encoding", "codec") !== "otlp" ? "http" : "otlp-http",
        [uri],
        patternsOf(pathOf(uri) || "/"),
      );
    case "socket":
      return get("mode") === "tcp"
        ? server("tcp", [`${isOn(get("tls", "enabled")) ? "https" : "http"}://${get("address")}`])
        : undefined;
    case "kafka":
      return atBroker(
        textsAt(sink, "bootstrap_servers"),
        get("topic"),
        isOn(get("tls", "enabled")) || isOn(get("sasl", "enabled")),
      );
    default:
      return undefined;
  }
}
