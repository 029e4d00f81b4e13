import { dirname, resolve } from "node:path";
import { stringify } from "yaml";
import { UsageError } from "../../errors.ts";
import { type Config, type ConfigInput, type ConfigOutput, type Format, leftOutNote, type Reading } from "../config.ts";
import { ownerOf } from "../cures.ts";
import { servedAt } from "../endpoints.ts";
import { mapTexts, merged, type Table, tableOf, textAt, textsAt, valueAt } from "../values.ts";
import { setInYaml, yamlData } from "../yaml.ts";
import { endpointOf, feedsOf, typeOf } from "./components.ts";
import { curesFor } from "./cures.ts";
import { outageModel } from "./limits.ts";
import { idsIn, type Pipeline, pipelinesAfter, pipelinesOf, pruned } from "./pipelines.ts";

const VARIABLE = /\$\$|\$\{(?:env:)?(?<name>\w+)(?::-(?<fallback>[^}]*))?\}/g;
const FILE = /(?<!\$)\$\{file:([^}$]+)\}/g;
const LEFT_OUT: Record<string, "metadata" | "sampling"> = {
  resourcedetection: "metadata",
  probabilisticsampler: "sampling",
  logdedup: "sampling",
};
/** Those that only watch the Collector, and that a config may start although no component names them. */
const WATCHERS = ["healthcheck", "pprof", "zpages"];
/** Releases before that one may know these only without the underscore. */
const RENAMED_BY_MINOR = 150;
const RENAMED = /^(file_log|tcp_log|fluent_forward|k8s_attributes)(?=\/|$)/;
const USUAL_STORAGE = "/var/lib/otelcol/file_storage";
const MOST_DEPTH = 5;

/** Puts each `${file:...}` in its place. As a whole value, it may be a table. */
function withFiles(data: unknown, reading: Reading, where: string, depth = 0): unknown {
  const { mains, files } = reading;
  return mapTexts(data, (text) => {
    const read = (name: string) => files.read(resolve(dirname(mains[0]), name), where);
    const [whole] = [...text.matchAll(FILE)].filter(([match]) => match === text);
    // A token's file is in a Secret, which Weir is seldom given.
    if (!whole || !/\.(ya?ml|json)$/.test(whole[1] ?? ""))
      return text.replace(FILE, (_, name) => files.find(resolve(dirname(mains[0]), name))?.trim() ?? "weir-token");
    if (depth === MOST_DEPTH)
      throw new UsageError(`${where}: \${file:...} makes a loop, or is nested deeper than ${MOST_DEPTH} files.`);
    return withFiles(yamlData(whole[1] ?? "", read(whole[1] ?? "")), reading, where, depth + 1);
  });
}

/** The copy with each renamed component under its earlier name. */
function withEarlierNames({ service, ...roles }: Table): Table {
  const earlier = (id: string) => id.replace(RENAMED, (type) => type.replace("_", ""));
  const renamed = (table: unknown) =>
    Object.fromEntries(Object.entries(tableOf(table)).map(([id, settings]) => [earlier(id), settings]));
  return {
    ...Object.fromEntries(Object.entries(roles).map(([role, table]) => [role, renamed(table)])),
    service: mapTexts(service, earlier),
  };
}

function read(reading: Reading): Config {
  const { mains, files, variables } = reading;
  const documents = mains.map((path) => ({
    path,
    data: yamlData(files.describe(path), files.read(path, "the command")),
  }));
  const root = merged(...documents.map(({ path, data }) => tableOf(withFiles(data, reading, files.describe(path)))));
  const settingsOf = (role: string, id: string) =>
    mapTexts(valueAt(root, role, id), (text, key) => variables.fill(text, key, VARIABLE));
  const [logs, others] = [pipelinesOf(root, true), pipelinesOf(root, false)];
  const connectors = Object.keys(tableOf(root.connectors));
  const partsOf = (role: keyof Pipeline, pipelines: Record<string, Pipeline>) =>
    idsIn(pipelines, role).filter((id) => !connectors.includes(id) && typeOf(id) !== "nop");
  const listed = (role: keyof Pipeline) =>
    partsOf(role, others)
      .filter((id) => !partsOf(role, logs).includes(id))
      .map((name) => ({ name, kind: typeOf(name), hasNoLogs: true }));

  const outputs = partsOf("exporters", logs).map((name): ConfigOutput => {
    const found = endpointOf(name, settingsOf("exporters", name));
    return {
      name,
      kind: typeOf(name),
      ...servedAt(found),
    };
  });
  const inputs = partsOf("receivers", logs).map((name): ConfigInput => {
    const found = feedsOf(name, settingsOf("receivers", name));
    const ends = pipelinesAfter(logs, name, connectors)
      .flatMap((id) => logs[id]?.exporters ?? [])
      .filter((id) => outputs.some((output) => output.name === id));
    return {
      name,
      kind: typeOf(name),
      ...(typeof found === "string" ? { feeds: [], whyUnchecked: found } : { feeds: found }),
      isRouted: ends.length > 0,
      hasDiskBuffer: ends.length > 0 && ends.every((id) => valueAt(root, "exporters", id, "sending_queue", "storage")),
    };
  });
  const isLeftOut = (id: string) => Object.hasOwn(LEFT_OUT, typeOf(id));
  const kept = pruned(logs, connectors, (role, id) =>
    role === "receivers" ? inputs.some(({ name, feeds }) => name === id && feeds.length > 0) : !isLeftOut(id),
  );

  /** Only what the logs pass through, so that the program needs no more components than that. */
  function copyWith(standIns: Map<string, string>): Table {
    const nameOf = (id: string) => (standIns.has(id) ? `otlphttp/${id.replace("/", "-")}` : id);
    const pick = (role: string, ids: string[]) =>
      Object.fromEntries(
        ids.filter((id) => valueAt(root, role, id) !== undefined).map((id) => [id, valueAt(root, role, id)]),
      );
    const exporters = idsIn(kept, "exporters");
    const parts = {
      receivers: pick("receivers", idsIn(kept, "receivers")),
      processors: pick("processors", idsIn(kept, "processors")),
      connectors: pick("connectors", exporters),
      exporters: {
        ...pick(
          "exporters",
          exporters.filter((id) => !standIns.has(id)),
        ),
        ...Object.fromEntries(
          exporters.filter((id) => standIns.has(id)).map((id) => [nameOf(id), { endpoint: standIns.get(id) }]),
        ),
      },
    };
    const text = JSON.stringify(parts);
    const extensions = textsAt(root, "service", "extensions").filter(
      (id) => WATCHERS.includes(typeOf(id)) || text.includes(JSON.stringify(id)),
    );
    const pipelines = Object.entries(kept).map(([id, pipeline]) => [
      id,
      { ...pipeline, exporters: pipeline.exporters.map(nameOf) },
    ]);
    const telemetry = { metrics: { level: "none" } };
    return {
      ...parts,
      extensions: pick("extensions", extensions),
      service: { extensions, telemetry, pipelines: Object.fromEntries(pipelines) },
    };
  }

  const served = copyWith(new Map(outputs.flatMap(({ name, endpoint }) => (endpoint ? [] : [[name, ""] as const]))));
  const filled = mapTexts(served, (text, key) => variables.fill(text, key, VARIABLE));
  const idsOf = (role: string) => Object.keys(tableOf(served[role]));
  return {
    inputs: [
      ...inputs,
      ...listed("receivers").map((part) => ({ ...part, feeds: [], isRouted: true, hasDiskBuffer: false })),
    ],
    outputs: [...outputs, ...listed("exporters")],
    notes: idsIn(logs, "processors")
      .filter(isLeftOut)
      .map((id) => leftOutNote(`the processor ${id}`, LEFT_OUT[typeOf(id)] ?? "sampling")),
    reloads: true,
    stateFolders: idsOf("extensions")
      .filter((id) => typeOf(id) === "filestorage")
      .flatMap((id) => [
        textAt(filled, "extensions", id, "directory") ?? USUAL_STORAGE,
        ...textsAt(filled, "extensions", id, "compaction", "directory"),
      ]),
    plugins: ["receivers", "processors", "connectors", "exporters", "extensions"].flatMap((role) =>
      idsOf(role).map((id) => `${role}.${typeOf(id)}`),
    ),
    copy(standIns, version) {
      const isEarlier = Number(version?.split(".")[1]) < RENAMED_BY_MINOR && version?.startsWith("0.");
      const data = isEarlier ? withEarlierNames(copyWith(standIns)) : copyWith(standIns);
      return { main: mains[0], texts: { [mains[0]]: stringify(data, { lineWidth: 0, aliasDuplicateObjects: false }) } };
    },
    outage: outageModel(root),
    curesFor: (symptom) => curesFor(symptom, root),
    change({ path, value }) {
      const file = ownerOf(documents as [(typeof documents)[number]], path).path;
      return { [file]: setInYaml(files.texts[file] as string, path, value) };
    },
  };
}

export const format: Format = {
  read,
  mainNames: /^(.*(otel|collector).*|config|relay)(\.ya?ml)?$/,
  usualFolder: "/etc/otelcol-contrib",
  images: /otel|opentelemetry-collector/,
  missingPlugin: /unknown type: \\?"(\w+)\\?" for id/,
  standInSink: "otlp-http",
};
