import { type Feed, NO_BROKER, NO_TLS_INPUT } from "../config.ts";
import { atAws, atBroker, atServer, type Labelled } from "../endpoints.ts";
import { isOn, listenerOf, pathOf, patternsOf, tableOf, textAt, textsAt, valueAt } from "../values.ts";

/** The type of `type/name`. Later releases spell some with underscores, as `file_log`. */
export const typeOf = (id: string) => (id.split("/")[0] as string).replaceAll("_", "");

function fileFeeds(settings: unknown): Feed[] {
  const operators = [valueAt(settings, "operators")].flat();
  const [first] = operators.map((operator) => textAt(operator, "type"));
  const isDocker =
    first === "json_parser" ||
    operators.some((each) => textAt(each, "type") === "container" && textAt(each, "format") === "docker");
  const shared = { excludes: textsAt(settings, "exclude"), ...(isDocker && ({ logFormat: "docker" } as const)) };
  const isPlainJson = (glob: string) => first === "json_parser" && !/\/(containers|pods)\//.test(glob);
  return textsAt(settings, "include").map((glob) => ({
    source: "file",
    variant: glob,
    glob,
    ...shared,
    ...(isPlainJson(glob) && { lineForm: "json" }),
  }));
}

/** Or why Weir cannot feed it. */
export function feedsOf(id: string, settings: unknown): Feed[] | string {
  const listening = (table: unknown, key: string, usual = "") =>
    valueAt(table, "tls") || valueAt(table, "auth") ? undefined : listenerOf(textAt(table, key) ?? usual);
  const orNoTls = (feeds: (Feed | undefined)[]) =>
    feeds.every(Boolean) ? (feeds as Feed[]) : `${NO_TLS_INPUT}, and does not log in`;
  switch (typeOf(id)) {
    case "filelog":
      return fileFeeds(settings);
    case "tcplog": {
      const at = listening(settings, "listen_address");
      return orNoTls([at && { source: "tcp", ...at }]);
    }
    case "syslog": {
      if (!valueAt(settings, "tcp") || isOn(valueAt(settings, "enable_octet_counting")))
        return "Weir sends syslog only as lines over TCP";
      const at = listening(valueAt(settings, "tcp"), "listen_address");
      return orNoTls([
        at && {
          source: "tcp",
          ...at,
          lineForm: textAt(settings, "protocol") === "rfc3164" ? "syslog-3164" : "syslog-5424",
        },
      ]);
    }
    case "fluentforward": {
      const at = listenerOf(textAt(settings, "endpoint") ?? "");
      return at.port ? [{ source: "forward", ...at }] : "Weir sends Forward only over TCP";
    }
    case "otlp":
      return orNoTls(
        Object.entries(tableOf(valueAt(settings, "protocols"))).map(([variant, protocol]) => {
          const at = listening(protocol, "endpoint", variant === "grpc" ? "localhost:4317" : "localhost:4318");
          return at && { source: variant === "grpc" ? "otlp-grpc" : "otlp-http", variant, ...at };
        }),
      );
    case "kafka":
      return NO_BROKER;
    default:
      return [];
  }
}

/** Or why Weir cannot serve it. */
export function endpointOf(id: string, settings: unknown): Labelled | string | undefined {
  const get = (...path: string[]) => textAt(settings, ...path);
  const endpoint = get("endpoint") ?? "";
  switch (typeOf(id)) {
    case "otlp":
    case "otlpgrpc": {
      const address = endpoint.replace(/^dns:\/+/, "");
      const isTls = address.startsWith("https://") || !isOn(get("tls", "insecure"));
      return atServer("otlp-grpc", [`${isTls ? "https" : "http"}://${address.replace(/^\w+:\/\//, "")}`]);
    }
    case "otlphttp": {
      const url = get("logs_endpoint") ?? `${endpoint.replace(/\/$/, "")}/v1/logs`;
      const group = get("headers", "x-aws-log-group");
      return { ...atServer("otlp-http", [url], [group ?? pathOf(url)]), resources: group ? [group] : [] };
    }
    case "awscloudwatchlogs":
      return atAws(
        "cloudwatch-put",
        get("endpoint"),
        patternsOf(get("log_group_name")),
        patternsOf(get("log_stream_name")),
      );
    case "awskinesis":
      return atAws("kinesis", get("aws", "kinesis_endpoint"), patternsOf(get("aws", "stream_name")));
    case "awss3":
      if (get("marshaler") === "otlp_proto") return "Weir reads an object only as JSON or lines";
      return atAws(
        "s3",
        get("s3uploader", "endpoint"),
        patternsOf(get("s3uploader", "s3_bucket")),
        patternsOf(get("s3uploader", "s3_prefix")).map((prefix) => `*${prefix}*`),
      );
    case "elasticsearch":
    case "opensearch": {
      const urls = [
        ...textsAt(settings, "endpoints"),
        ...textsAt(settings, "endpoint"),
        ...textsAt(settings, "http", "endpoint"),
      ];
      if (!urls[0]) return "Weir does not read a cloudid";
      return { ...atServer("opensearch", urls, patternsOf(get("logs_index")?.concat("*"))), basePath: pathOf(urls[0]) };
    }
    case "splunkhec":
      return {
        ...atServer("splunk-hec", [endpoint], patternsOf(get("token"))),
        basePath: pathOf(endpoint).replace(/\/services\/collector.*/, ""),
      };
    case "kafka": {
      const isDynamic = get("topic_from_attribute") ?? get("logs", "topic_from_metadata_key");
      const topic = isDynamic ? undefined : (get("logs", "topic") ?? get("topic") ?? "otlp_logs");
      const hasTls = valueAt(settings, "tls") !== undefined && !isOn(get("tls", "insecure"));
      return atBroker(textsAt(settings, "brokers"), topic, hasTls || valueAt(settings, "auth") !== undefined);
    }
    default:
      return undefined;
  }
}
