import { basename, dirname, resolve } from "node:path";
import { UsageError } from "../../errors.ts";
import { CannotPatch, type Config, type Format, leftOutNote, type Reading, SHORT_TIMER_SECONDS } from "../config.ts";
import { isOn } from "../values.ts";
import { setInYaml } from "../yaml.ts";
import { curesFor, SERVICE } from "./cures.ts";
import { type Edit, type Values, withEdits, withSection, withSetting } from "./edits.ts";
import { inputOf, tagOf, tagsFor, takes } from "./inputs.ts";
import { outageModel } from "./limits.ts";
import { GO_PLUGINS, outputOf } from "./outputs.ts";
import { isYaml, pluginOf, type Section, sectionsOf, settingOf } from "./sections.ts";
import { STOCK_PARSERS } from "./stock-parsers.ts";

const AWS_IMAGE = "amazon/aws-for-fluent-bit:stable";
const LEFT_OUT: Record<string, "metadata" | "sampling"> = {
  aws: "metadata",
  ecs: "metadata",
  throttle: "sampling",
  throttle_size: "sampling",
};
const STOCK_FILES: Record<string, string> = { "parsers.conf": STOCK_PARSERS, "plugins.conf": "[PLUGINS]\n" };
/** The input that ECS puts before a FireLens fragment. */
const FIRELENS = { name: "forward", alias: "firelens", listen: "127.0.0.1", port: "24224" };
/** These would hide the shipper's own log, or detach it. */
const SERVICE_KEYS_LEFT_OUT = ["daemon", "log_file"];

/** Fluent Bit's own names: the alias, or the plugin and a count. */
const byName = (sections: Section[]) =>
  new Map(sections.map((section, index) => [settingOf(section, "alias") ?? `${pluginOf(section)}.${index}`, section]));

function readNamedFiles(sections: Section[], { mains, files }: Reading): void {
  for (const { file, kind, entries } of sections) {
    for (const { key, value, line } of entries) {
      if (!(kind === "service" ? /^(parsers|plugins|streams)_file$/ : /^script$/).test(key)) continue;
      const path = resolve(dirname(mains[0]), value);
      const stock = Object.hasOwn(STOCK_FILES, basename(path)) ? STOCK_FILES[basename(path)] : undefined;
      if (stock && files.find(path) === undefined) files.supply(path, stock);
      const where = files.describe(file, line === undefined ? undefined : line + 1);
      if (/\s#/.test(value))
        throw new UsageError(
          `${where}: Fluent Bit takes a comment after a value as a part of the file's name. Put it on a line of its own.`,
        );
      files.read(path, where);
    }
  }
}

function stateFoldersOf(sections: Section[]): string[] {
  return sections.flatMap((section) => {
    const database = settingOf(section, "db");
    return [database && dirname(database), settingOf(section, "storage.path"), settingOf(section, "store_dir")].flatMap(
      (path) => path ?? [],
    );
  });
}

function standInFor(section: Section, url: string): Values {
  const { hostname: host, port } = new URL(url);
  const routing = section.entries.filter(({ key }) => /^(match|match_regex|alias)$/.test(key));
  return {
    name: "http",
    ...Object.fromEntries(routing.map(({ key, value }) => [key, value])),
    host,
    port,
    format: "json_lines",
  };
}

function read(reading: Reading): Config {
  const { files, mains } = reading;
  const [main] = mains;
  const sections = sectionsOf(reading);
  const ofKind = (kind: string) => sections.filter((section) => section.kind === kind);
  const [service, filters] = [ofKind("service").at(-1), ofKind("filter")];
  const outputSections = new Map([...byName(ofKind("output"))].filter(([, section]) => pluginOf(section) !== "null"));
  const namesFireLens = sections.some((section) => /firelens/.test(settingOf(section, "match") ?? ""));
  const isFragment =
    !isYaml(main) &&
    (ofKind("input").length === 0 || (namesFireLens && !ofKind("input").some((each) => pluginOf(each) === "forward")));
  if (isFragment && outputSections.size === 0)
    throw new UsageError(
      `${files.describe(main)}: it has no [OUTPUT]. In FireLens, the task definition's log options add one: write those as an [OUTPUT] section.`,
    );
  const added = {
    kind: "input",
    file: main,
    at: -1,
    entries: Object.entries(FIRELENS).map(([key, value]) => ({ key, value })),
  };
  const inputSections = byName([...ofKind("input"), ...(isFragment ? [added] : [])]);

  const retaggers = filters.filter((filter) => pluginOf(filter) === "rewrite_tag");
  const matchers = [...outputSections.values(), ...retaggers];
  const tags = new Map([...inputSections].map(([name, section]) => [name, tagOf(section, name)]));
  const rewritten = retaggers.flatMap(({ entries }) =>
    entries.flatMap(({ key, value }) =>
      key === "rule" ? (value.split(/\s+/).at(-2)?.replace(/\$.*/, "*") ?? []) : [],
    ),
  );
  const toSend = tagsFor(
    [...matchers, ...filters],
    [...tags.values(), ...rewritten].filter((tag) => !tag.startsWith("*")),
  );
  const inputs = [...inputSections].map(([name, section], index) => ({
    ...inputOf(section, name, index, toSend),
    isRouted:
      section.data?.routes !== undefined || matchers.some((matcher) => takes(matcher, tags.get(name) as string)),
  }));
  const outputs = [...outputSections].map(([name, section]) => {
    const from = inputs.filter((input) => takes(section, tags.get(input.name) as string));
    const output = outputOf(section, name);
    return { ...output, hasNoLogs: output.hasNoLogs || (from.length > 0 && from.every(({ hasNoLogs }) => hasNoLogs)) };
  });
  const leftOut = filters.filter((filter) => Object.hasOwn(LEFT_OUT, pluginOf(filter)));
  const goPlugins = GO_PLUGINS.filter((plugin) => outputs.some(({ kind }) => kind === plugin));
  readNamedFiles(sections, reading);
  const named = new Map(
    [...inputSections, ...outputSections, ...(service ? [[SERVICE, service] as const] : [])].filter(
      ([, section]) => section !== added,
    ),
  );

  function editsFor(standIns: Map<string, string>): Edit[] {
    const ofInputs = inputs.flatMap(({ name, feeds: [feed] }): Edit[] => {
      const section = inputSections.get(name) as Section;
      if (!feed) return [{ section, values: null }];
      if (feed.port === undefined || section === added) return [];
      // On all addresses, it would take its port from an output that has the same.
      const onPort: Values = settingOf(section, "unix_path")
        ? { unix_path: null, unix_perm: null, port: `${feed.port}` }
        : {};
      return [{ section, values: { ...onPort, listen: "127.0.0.1" } }];
    });
    const ofOutputs = outputs.flatMap(({ name, hasNoLogs, slowTimer }): Edit[] => {
      const [section, url] = [outputSections.get(name) as Section, standIns.get(name)];
      if (url) return [{ section, values: standInFor(section, url), replacesAll: true }];
      if (hasNoLogs) return [{ section, values: null }];
      return slowTimer ? [{ section, values: { upload_timeout: `${SHORT_TIMER_SECONDS}s` } }] : [];
    });
    const ofService = ofKind("service").flatMap((section) => {
      const keys = SERVICE_KEYS_LEFT_OUT.filter((key) => settingOf(section, key));
      return keys.length > 0 ? { section, values: Object.fromEntries(keys.map((key) => [key, null])) } : [];
    });
    return [...ofInputs, ...ofOutputs, ...ofService, ...leftOut.map((section) => ({ section, values: null }))];
  }

  return {
    inputs,
    outputs,
    notes: [
      ...[...new Set(leftOut.map(pluginOf))].map((plugin) =>
        leftOutNote(`the filter ${plugin}`, LEFT_OUT[plugin] ?? "sampling"),
      ),
      ...(isFragment
        ? ["The config is taken for a FireLens fragment, so it gets the forward input that ECS would add."]
        : []),
    ],
    reloads: isOn(service && settingOf(service, "hot_reload")),
    stateFolders: stateFoldersOf(sections),
    image: goPlugins.length > 0 ? AWS_IMAGE : undefined,
    copy(standIns) {
      const texts = { [main]: files.texts[main] as string, ...withEdits(files.texts, editsFor(standIns)) };
      if (isFragment) texts[main] = withSection(texts[main] as string, "input", FIRELENS);
      // The image's own command loads them, and Weir's does not.
      const paths = goPlugins.map((plugin) => `    path /fluent-bit/${plugin}.so\n`);
      if (paths.length > 0 && !isYaml(main) && !Object.values(texts).some((text) => /\.so\s*$/m.test(text))) {
        texts[`${main}.plugins`] = `[PLUGINS]\n${paths.join("")}`;
        texts[main] = withSection(texts[main] as string, "service", { plugins_file: `${main}.plugins` });
      }
      return { main, texts };
    },
    outage: outageModel(named),
    curesFor: (symptom) => curesFor(symptom, named),
    change({ path: [name = "", key = ""], value }) {
      const [section, text] = [named.get(name), files.texts[main] as string];
      if (section) return withSetting(files.texts, section, key, `${value}`);
      if (name !== SERVICE) throw new CannotPatch();
      return {
        [main]: isYaml(main)
          ? setInYaml(text, ["service", key], value)
          : withSection(text, "service", { [key]: `${value}` }),
      };
    },
  };
}

export const format: Format = {
  read,
  mainNames: /^(fluent-?bit|td-agent-bit)\.(conf|ya?ml)$/,
  usualFolder: "/fluent-bit/etc",
  images: /fluent-?bit/,
  missingPlugin:
    /section '(\w+)' tried to instance a plugin|error (?:opening|loading) (?:proxy )?plugin:? \S*?(\w+)\.so/,
  imageWith: (plugin) => (GO_PLUGINS.includes(plugin) ? AWS_IMAGE : undefined),
  standInSink: "http",
};
