import { matchesWildcards } from "../../../containers/common/wildcards.ts";
import type { LineForm } from "../../../containers/events/line-forms.ts";
import { type ConfigInput, type Feed, NO_BROKER, NO_TLS_INPUT } from "../config.ts";
import { isOn, mayOverlap } from "../values.ts";
import { pluginOf, type Section, settingOf } from "./sections.ts";

const METRICS = /metrics|^prometheus|^(cpu|mem|disk|netif|proc|thermal|health|docker|statsd|collectd)$/;
/** Their senders choose the tag. */
const TAGGED_BY_SENDER = ["forward", "http", "opentelemetry"];
const FIRELENS_TAG = "app-firelens-0123456789abcdef";
const FIRST_SPARE_PORT = 24_300;
const MOST_TAGS = 4;

const listOf = (text = "") =>
  text
    .split(",")
    .map((each) => each.trim())
    .filter(Boolean);

/** The tags that an input gives, with `*` for what is not known. */
export function tagOf(input: Section, name: string): string {
  const given = settingOf(input, "tag");
  if (pluginOf(input) === "http") return given ?? name;
  return (
    given?.replace(/<\w+>/g, "*") ??
    (TAGGED_BY_SENDER.includes(pluginOf(input)) ? `${settingOf(input, "tag_prefix") ?? ""}*` : name)
  );
}

export function takes(section: Section, tag: string): boolean {
  const match = settingOf(section, "match");
  if (match === undefined) return settingOf(section, "match_regex") !== undefined;
  return tag.includes("*") ? mayOverlap(match, tag) : matchesWildcards(match, tag);
}

/** A tag for each pattern that the config matches, and that none of `known` is for. */
export function tagsFor(matchers: Section[], known: string[]): string[] {
  const patterns = matchers
    .flatMap((section) => settingOf(section, "match") ?? [])
    .filter((pattern) => pattern === "*" || !known.some((tag) => mayOverlap(pattern, tag)));
  const tags = patterns.map((pattern) =>
    matchesWildcards(pattern, FIRELENS_TAG) ? FIRELENS_TAG : pattern.replace(/\*+/g, "app"),
  );
  return tags.length > 0 ? [...new Set(tags)].slice(0, MOST_TAGS) : [FIRELENS_TAG];
}

function tailFeeds(input: Section): Feed[] {
  const parsers = ["parser", "multiline.parser", "parser_firstline"].map((key) => settingOf(input, key) ?? "").join();
  const isDocker = (/docker/.test(parsers) || isOn(settingOf(input, "docker_mode"))) && !/cri|containerd/.test(parsers);
  const lineForm: LineForm | undefined = /json/.test(parsers) ? "json" : undefined;
  const excludes = listOf(settingOf(input, "exclude_path"));
  return listOf(settingOf(input, "path")).map((glob) => ({
    source: "file",
    variant: glob,
    glob,
    excludes,
    lineForm,
    logFormat: isDocker ? "docker" : undefined,
  }));
}

function feedsOf(input: Section, index: number, tags: string[]): Feed[] | string {
  const get = (key: string) => settingOf(input, key);
  const at = (usual: number) => ({ host: get("listen") ?? get("host"), port: Number(get("port") ?? usual) });
  if (isOn(get("tls"))) return NO_TLS_INPUT;
  switch (pluginOf(input)) {
    case "tail":
      return tailFeeds(input);
    case "tcp":
      return [{ source: "tcp", ...at(5170), lineForm: get("format")?.toLowerCase() === "none" ? "text" : "json" }];
    case "syslog":
      if (get("mode")?.toLowerCase() !== "tcp" || get("format") === "octet_counting")
        return "Weir sends syslog only as lines over TCP";
      return [
        { source: "tcp", ...at(5140), lineForm: /3164/.test(get("parser") ?? "") ? "syslog-3164" : "syslog-5424" },
      ];
    case "http":
      return [{ source: "http", ...at(9880), path: "/" }];
    case "opentelemetry":
      return [{ source: "otlp-http", ...at(4318) }];
    case "forward": {
      if (get("shared_key") || get("security.users")) return "Weir's generator does not log in";
      const place = get("unix_path") ? { port: FIRST_SPARE_PORT + index } : at(24_224);
      return (get("tag") ? tags.slice(0, 1) : tags).map((tag) => ({ source: "forward", ...place, tag, variant: tag }));
    }
    case "kafka":
      return NO_BROKER;
    default:
      return [];
  }
}

/** `tags` are those to send to an input that takes any. */
export function inputOf(section: Section, name: string, index: number, tags: string[]): Omit<ConfigInput, "isRouted"> {
  const found = feedsOf(section, index, tags);
  const feeds = typeof found === "string" ? [] : found;
  const tag = settingOf(section, "tag");
  return {
    name,
    kind: pluginOf(section),
    label: tag && `tag ${tag}`,
    feeds,
    whyUnchecked: typeof found === "string" ? found : undefined,
    hasNoLogs: METRICS.test(pluginOf(section)),
    hasDiskBuffer: settingOf(section, "storage.type")?.toLowerCase() === "filesystem",
  };
}
