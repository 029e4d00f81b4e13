import { stringify } from "yaml";
import { matchesWildcards } from "../../../containers/common/wildcards.ts";
import {
  type Config,
  type ConfigInput,
  type ConfigOutput,
  type Format,
  leftOutNote,
  type Reading,
  SHORT_TIMER_SECONDS,
  SLOW_TIMER_SECONDS,
} from "../config.ts";
import { ownerOf } from "../cures.ts";
import { servedAt } from "../endpoints.ts";
import { setInToml, tomlData } from "../toml.ts";
import { mapTexts, merged, type Table, tableOf, textAt, textsAt, valueAt } from "../values.ts";
import { setInYaml, yamlData } from "../yaml.ts";
import { endpointOf, feedsOf } from "./components.ts";
import { curesFor } from "./cures.ts";
import { outageModel } from "./limits.ts";

const VARIABLE = /\$\$|\$\{(?<name>[A-Za-z_][\w.]*)(?::?-(?<fallback>[^}]*)|:?\?[^}]*)?\}|\$(?<bare>[A-Za-z_]\w*)/g;
const METRICS = /metrics|^prometheus|^statsd|^log_to_metric$|_traces$/;
const LEFT_OUT: Record<string, "metadata" | "sampling"> = {
  aws_ec2_metadata: "metadata",
  sample: "sampling",
  throttle: "sampling",
  dedupe: "sampling",
};
const USUAL_DATA_DIR = "/var/lib/vector";
const S3_BATCH_SECONDS = "300";

const isToml = (path: string, text: string) =>
  /\.(ya?ml|json)$/.test(path) ? false : /\.toml$/.test(path) || /^\s*\[(sources|sinks)\b/m.test(text);

function read({ mains, files, variables }: Reading): Config {
  const fill = (text: string) => variables.fillLines(text, VARIABLE).replace(/SECRET\[[\w.-]+\]/g, "weir-secret");
  const documents = mains.map((path) => {
    const text = files.read(path, "the command");
    return { path, data: (isToml(path, text) ? tomlData : yamlData)(files.describe(path), fill(text)) };
  });
  const root = merged(...documents.map(({ data }) => tableOf(data)));
  const [sources, transforms, sinks] = [tableOf(root.sources), tableOf(root.transforms), tableOf(root.sinks)];
  const typeOf = (id: string) => textAt(sources[id] ?? transforms[id] ?? sinks[id], "type") ?? "";
  const upstream = [...Object.keys(sources), ...Object.keys(transforms)];
  /** The ids that an entry of `inputs` stands for. It may have wildcards, and name one of a component's outputs. */
  const idsOf = (input: string) => upstream.filter((id) => matchesWildcards(input.split(".")[0] as string, id));
  /** The sources whose logs reach a component. */
  function sourcesOf(id: string): string[] {
    const found = new Set([id]);
    for (const each of found) {
      const inputs = METRICS.test(typeOf(each)) ? [] : textsAt(transforms[each] ?? sinks[each], "inputs");
      for (const from of inputs.flatMap(idsOf)) found.add(from);
    }
    return [...found].filter((each) => Object.hasOwn(sources, each) && !METRICS.test(typeOf(each)));
  }
  const sinkSources = new Map(
    Object.keys(sinks)
      .filter((id) => typeOf(id) !== "blackhole")
      .map((id) => [id, sourcesOf(id)]),
  );

  const outputs = [...sinkSources].map(([name, from]): ConfigOutput => {
    const found = endpointOf(sinks[name]);
    const timer = textAt(sinks[name], "batch", "timeout_secs") ?? (typeOf(name) === "aws_s3" ? S3_BATCH_SECONDS : "0");
    const inputs = textsAt(sinks[name], "inputs");
    return {
      name,
      kind: typeOf(name),
      // One whose inputs name nothing is a mistake, which Vector reports.
      hasNoLogs: from.length === 0 && inputs.some((input) => idsOf(input).some((id) => !isBroken(id))),
      ...servedAt(found),
      slowTimer: Number(timer) > SLOW_TIMER_SECONDS ? `batch.timeout_secs ${timer}` : undefined,
    };
  });
  function isBroken(id: string): boolean {
    return textsAt(transforms[id], "inputs").some((input) => idsOf(input).length === 0);
  }
  const inputs = Object.keys(sources).map((name): ConfigInput => {
    const found = feedsOf(sources[name]);
    const ends = [...sinkSources].filter(([, from]) => from.includes(name)).map(([id]) => id);
    return {
      name,
      kind: typeOf(name),
      hasNoLogs: METRICS.test(typeOf(name)),
      ...(typeof found === "string" ? { feeds: [], whyUnchecked: found } : { feeds: found }),
      isRouted: ends.length > 0,
      hasDiskBuffer:
        ends.length > 0 &&
        ends.every((id) => [valueAt(sinks[id], "buffer")].flat().some((buffer) => textAt(buffer, "type") === "disk")),
    };
  });
  const leftOut = Object.keys(transforms).filter((id) => Object.hasOwn(LEFT_OUT, typeOf(id)));

  function copyWith(standIns: Map<string, string>): Table {
    const fed = inputs.filter(({ feeds }) => feeds.length > 0).map(({ name }) => name);
    const isKept = (id: string) => isBroken(id) || sourcesOf(id).some((source) => fed.includes(source));
    const inputsOf = (part: unknown) =>
      textsAt(part, "inputs").filter((input) => idsOf(input).length === 0 || idsOf(input).some(isKept));
    const transformOf = (id: string) =>
      leftOut.includes(id) ? { type: "filter", condition: "true" } : tableOf(transforms[id]);
    const sinkOf = ({ name, slowTimer }: ConfigOutput) => {
      if (standIns.has(name)) return { type: "http", uri: standIns.get(name), encoding: { codec: "json" } };
      return merged(tableOf(sinks[name]), slowTimer ? { batch: { timeout_secs: SHORT_TIMER_SECONDS } } : {});
    };
    const keptSinks = outputs.filter(({ name, hasNoLogs }) => !hasNoLogs && inputsOf(sinks[name]).length > 0);
    const { api, tests, secret, ...rest } = root;
    return {
      ...rest,
      sources: Object.fromEntries(fed.map((id) => [id, sources[id]])),
      transforms: Object.fromEntries(
        Object.keys(transforms)
          .filter(isKept)
          .map((id) => [id, { ...transformOf(id), inputs: inputsOf(transforms[id]) }]),
      ),
      sinks: Object.fromEntries(
        keptSinks.map((output) => [output.name, { ...sinkOf(output), inputs: inputsOf(sinks[output.name]) }]),
      ),
    };
  }

  return {
    inputs,
    outputs,
    notes: leftOut.map((id) => leftOutNote(`the transform ${id}`, LEFT_OUT[typeOf(id)] ?? "sampling")),
    reloads: true,
    stateFolders: [
      textAt(root, "data_dir") ?? USUAL_DATA_DIR,
      ...Object.values(sources).flatMap((source) => textsAt(source, "data_dir")),
    ],
    copy(standIns) {
      const main = `${mains[0]}.weir.yaml`;
      const data = mapTexts(copyWith(standIns), (text) => text.replaceAll("$", "$$$$"));
      return { main, texts: { [main]: stringify(data, { lineWidth: 0, aliasDuplicateObjects: false }) } };
    },
    outage: outageModel(root),
    curesFor: (symptom) => curesFor(symptom, root),
    change(setting) {
      const { path } = ownerOf(documents as [(typeof documents)[number]], setting.path);
      const text = files.texts[path] as string;
      return {
        [path]: isToml(path, text) ? setInToml(text, setting, fill) : setInYaml(text, setting.path, setting.value),
      };
    },
  };
}

export const format: Format = {
  read,
  mainNames: /\.(toml|ya?ml|json)$/,
  usualFolder: "/etc/vector",
  mergesFiles: true,
  images: /(^|\/)vector$/,
  missingPlugin: /unknown variant `(\w+)`/,
  standInSink: "http",
};
